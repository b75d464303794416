package runfile

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"time"

	"weiss/engine"
)

// A file is magic, version, header, the header's CRC-32, the five parts that the header counts, and the CRC-32 of all
// that went before. The parts are the settings, the layout, the chunks, the Weiss field and the sums.
// Numbers are little-endian. The doc comment of the package is the reference.
const (
	magic          = "\x89WEISS\r\n" // the first and last bytes show up a transfer in text mode
	currentVersion = 2

	versionSize    = 4
	headerSize     = 9 * 8
	checksumSize   = 4
	chunkRangeSize = 4 * 8
	fieldValueSize = 4
	sumValueSize   = 8

	headerStart = len(magic) + versionSize
	headerEnd   = headerStart + headerSize

	// maxFileSize bounds the memory that reading a file can ask for.
	maxFileSize = 2 << 30
	// pieceLength is how many values are converted at a time, so that no second copy of the sums is held.
	pieceLength = 8192
)

var byteOrder = binary.LittleEndian

// header is stored in the order of its fields.
type header struct {
	ShardIndex, ShardCount int64
	Elapsed, CPU           time.Duration

	SettingsBytes, ChunkRanges, FieldValues, SumValues, LayoutBytes uint64
}

// chunkRange fixes the stored order of the fields of engine.ChunkRange.
type chunkRange struct {
	Seed                 uint64
	First, Stride, Count int64
}

// stored is what the parts of a file consist of. encoding/binary takes all of them without an error.
type stored interface {
	byte | chunkRange | float32 | float64
}

// fileSize takes where the header ends.
func (h header) fileSize(end int) (int64, error) {
	texts := h.SettingsBytes + h.LayoutBytes
	numbers := chunkRangeSize*h.ChunkRanges + fieldValueSize*h.FieldValues + sumValueSize*h.SumValues
	size := uint64(end+2*checksumSize) + texts + numbers

	// The counts are checked too, because their sum can wrap around.
	if max(size, h.SettingsBytes, h.LayoutBytes, h.ChunkRanges, h.FieldValues, h.SumValues) > maxFileSize {
		return 0, fmt.Errorf("%w: the limit is %d GiB; fewer rows or batches take less", errOversized, maxFileSize>>30)
	}
	return int64(size), nil
}

func encode(w io.Writer, state *engine.State) error {
	const bufferSize = 256 << 10

	settings := state.Settings.TOML()
	start, err := encodeHeader(header{
		ShardIndex:    int64(state.Shard.Index),
		ShardCount:    int64(state.Shard.Count),
		Elapsed:       state.Elapsed,
		CPU:           state.CPU,
		SettingsBytes: uint64(len(settings)),
		ChunkRanges:   uint64(len(state.Chunks)),
		FieldValues:   uint64(len(state.WeissField)),
		SumValues:     uint64(len(state.Sums)),
		LayoutBytes:   uint64(len(state.Layout)),
	})
	if err != nil {
		return err
	}
	chunks := make([]chunkRange, len(state.Chunks))
	for i, chunk := range state.Chunks {
		chunks[i] = chunkRange(chunk)
	}

	// A bufio.Writer keeps its first error for Flush.
	checksum := crc32.NewIEEE()
	out := bufio.NewWriterSize(io.MultiWriter(w, checksum), bufferSize)
	_, _ = out.Write(start)
	_, _ = out.WriteString(settings)
	_, _ = out.WriteString(state.Layout)
	writeValues(out, chunks)
	writeValues(out, state.WeissField)
	writeValues(out, state.Sums)
	if err := out.Flush(); err != nil {
		return err
	}
	return binary.Write(w, byteOrder, checksum.Sum32())
}

// encodeHeader returns all that comes before the parts.
func encodeHeader(head header) ([]byte, error) {
	if _, err := head.fileSize(headerEnd); err != nil {
		return nil, err
	}
	start := byteOrder.AppendUint32([]byte(magic), currentVersion)
	start, err := binary.Append(start, byteOrder, head)
	if err != nil {
		return nil, err
	}
	return byteOrder.AppendUint32(start, crc32.ChecksumIEEE(start)), nil
}

// writeValues stops at an error, which out keeps.
func writeValues[T stored](out *bufio.Writer, values []T) {
	var bytes []byte
	for piece := range slices.Chunk(values, pieceLength) {
		bytes, _ = binary.Append(bytes[:0], byteOrder, piece)
		if _, err := out.Write(bytes); err != nil {
			return
		}
	}
}
