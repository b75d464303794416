package runfile

// Format 1 differs from today's in that it stores no layout, so that its header lacks the last field, LayoutBytes.
// Its state is read with an empty Layout, which the engine's package upgrade/format1 works out from the settings.

const layoutBytesSize = 8

// headerEndIn returns where the header's checksum begins in a file of the given version.
func headerEndIn(version uint32) int {
	if version == 1 {
		return headerEnd - layoutBytesSize
	}
	return headerEnd
}

// withAllFields extends the stored fields of a header with zeros, for those that its version lacks.
func withAllFields(stored []byte) []byte {
	fields := make([]byte, headerEnd-headerStart)
	copy(fields, stored)
	return fields
}
