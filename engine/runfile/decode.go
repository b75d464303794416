package runfile

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
)

// decode reads a file of the given size. It allocates no more than that size warrants.
func decode(r io.Reader, size int64) (*engine.State, error) {
	checksum := crc32.NewIEEE()
	in := &valueReader{r: io.TeeReader(r, checksum)}
	head, err := decodeHeader(in, size)
	if err != nil {
		return nil, err
	}

	state := &engine.State{
		Shard:   engine.Shard{Index: int(head.ShardIndex), Count: int(head.ShardCount)},
		Elapsed: head.Elapsed,
		CPU:     head.CPU,
	}
	settings := readValues[byte](in, head.SettingsBytes)
	state.Layout = string(readValues[byte](in, head.LayoutBytes))
	for _, chunk := range readValues[chunkRange](in, head.ChunkRanges) {
		state.Chunks = append(state.Chunks, engine.ChunkRange(chunk))
	}
	state.WeissField = readValues[float32](in, head.FieldValues)
	state.Sums = readValues[float64](in, head.SumValues)

	computed := checksum.Sum32()
	recorded := readValues[byte](in, checksumSize)
	if in.err != nil {
		return nil, in.err
	}
	if byteOrder.Uint32(recorded) != computed {
		return nil, fmt.Errorf("%w: its checksum does not match its contents", errCorrupt)
	}

	state.Settings, err = quench.ParseSaved("its settings", settings)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errCorrupt, err)
	}
	return state, nil
}

// decodeHeader reads all that comes before the parts, and checks that those fill the rest of the file.
func decodeHeader(in *valueReader, size int64) (header, error) {
	start := readValues[byte](in, uint64(min(size, int64(headerStart))))
	if in.err != nil {
		return header{}, in.err
	}
	version, err := versionOf(start)
	if err != nil {
		return header{}, err
	}

	end := headerEndIn(version)
	if size < int64(end+checksumSize) {
		return header{}, endsInHeader(size)
	}
	fields := readValues[byte](in, uint64(end-headerStart))
	recorded := readValues[byte](in, checksumSize)
	if in.err != nil {
		return header{}, in.err
	}
	if byteOrder.Uint32(recorded) != crc32.ChecksumIEEE(slices.Concat(start, fields)) {
		return header{}, fmt.Errorf("%w: the checksum of its header does not match", errCorrupt)
	}

	var head header
	if _, err := binary.Decode(withAllFields(fields), byteOrder, &head); err != nil {
		return header{}, err
	}
	return head, head.checkFileSize(end, size)
}

// versionOf takes the first headerStart bytes of a file, or all if it has fewer.
// Magic and version are all that a later format must keep.
func versionOf(start []byte) (uint32, error) {
	foundMagic := string(start[:min(len(start), len(magic))])
	switch {
	case len(start) == 0:
		return 0, fmt.Errorf("%w: it is empty", ErrForeign)
	case !strings.HasPrefix(magic, foundMagic):
		return 0, ErrForeign
	case len(start) < headerStart:
		return 0, endsInHeader(int64(len(start)))
	}

	version := byteOrder.Uint32(start[len(magic):])
	if version > currentVersion {
		return 0, fmt.Errorf("%w: it has format version %d, and this one reads up to version %d",
			errNewer, version, currentVersion)
	}
	return version, nil
}

func endsInHeader(size int64) error {
	return fmt.Errorf("%w: it ends inside its header, after %d bytes", errTruncated, size)
}

// checkFileSize takes where the header ends, and the size that the file has.
func (h header) checkFileSize(end int, size int64) error {
	want, err := h.fileSize(end)
	switch {
	case err != nil:
		return err
	case size < want:
		return fmt.Errorf("%w: it has %d of %d bytes", errTruncated, size, want)
	case size > want:
		return fmt.Errorf("%w: %d bytes follow its end", errCorrupt, size-want)
	}
	return nil
}

// valueReader keeps the first error, after which it reads nothing.
type valueReader struct {
	r   io.Reader
	err error
}

func readValues[T stored](in *valueReader, count uint64) []T {
	if count == 0 {
		return nil
	}
	values := make([]T, count)
	valueSize := binary.Size(values[0])
	bytes := make([]byte, valueSize*min(len(values), pieceLength))
	for piece := range slices.Chunk(values, pieceLength) {
		if in.err != nil {
			break
		}
		_, err := io.ReadFull(in.r, bytes[:valueSize*len(piece)])
		in.err = reason(err)
		_, _ = binary.Decode(bytes, byteOrder, piece)
	}
	return values
}
