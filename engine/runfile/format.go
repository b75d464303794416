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
	"weiss/engine/quench"
)

// A file is magic, version, header, the header's CRC-32, the five parts that the header counts, and
// the CRC-32 of all that went before. Numbers are little-endian. docs/run-files.md is the reference.
const (
	magic   = "\x89WEISS\r\n" // the first and last bytes show up a transfer in text mode
	version = 2

	headerStart  = len(magic) + 4
	headerEnd    = headerStart + 9*8
	headerEnd1   = headerEnd - 8 // in version 1, which has no layout
	checksumSize = 4
	maxFileSize  = 2 << 30

	// pieceLength is how many values are converted at a time, so that no second copy of the sums is held.
	pieceLength = 8192
)

var byteOrder = binary.LittleEndian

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

func (h header) fileSize(headerEnd int) (int64, error) {
	size := uint64(headerEnd+2*checksumSize) + h.SettingsBytes + h.LayoutBytes + 32*h.ChunkRanges + 4*h.FieldValues + 8*h.SumValues
	// The counts are checked too, because their sum can wrap around.
	if max(size, h.SettingsBytes, h.LayoutBytes, h.ChunkRanges, h.FieldValues, h.SumValues) > maxFileSize {
		return 0, fmt.Errorf("%w: the limit is %d GiB; fewer rows or batches take less", errOversized, maxFileSize>>30)
	}
	return int64(size), nil
}

func encode(w io.Writer, state *engine.State) error {
	settings := state.Settings.TOML()
	head := header{
		ShardIndex: int64(state.Shard.Index), ShardCount: int64(state.Shard.Count),
		Elapsed: state.Elapsed, CPU: state.CPU,
		SettingsBytes: uint64(len(settings)), ChunkRanges: uint64(len(state.Chunks)),
		FieldValues: uint64(len(state.WeissField)), SumValues: uint64(len(state.Sums)), LayoutBytes: uint64(len(state.Layout)),
	}
	if _, err := head.fileSize(headerEnd); err != nil {
		return err
	}
	start, err := binary.Append(byteOrder.AppendUint32([]byte(magic), version), byteOrder, head)
	if err != nil {
		return err
	}
	start = append(byteOrder.AppendUint32(start, crc32.ChecksumIEEE(start)), settings...)
	chunks := make([]chunkRange, len(state.Chunks))
	for i, chunk := range state.Chunks {
		chunks[i] = chunkRange(chunk)
	}

	checksum := crc32.NewIEEE()
	// A bufio.Writer keeps its first error for Flush.
	out := bufio.NewWriterSize(io.MultiWriter(w, checksum), 1<<18)
	_, _ = out.Write(append(start, state.Layout...))
	writeValues(out, chunks)
	writeValues(out, state.WeissField)
	writeValues(out, state.Sums)
	if err := out.Flush(); err != nil {
		return err
	}
	return binary.Write(w, byteOrder, checksum.Sum32())
}

type stored interface {
	byte | chunkRange | float32 | float64
}

// writeValues stops at an error, which out keeps.
func writeValues[T stored](out *bufio.Writer, values []T) {
	var bytes []byte
	for piece := range slices.Chunk(values, pieceLength) {
		bytes, _ = binary.Append(bytes[:0], byteOrder, piece) // which takes every stored type
		if _, err := out.Write(bytes); err != nil {
			return
		}
	}
}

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
		Elapsed: head.Elapsed, CPU: head.CPU,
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

func decodeHeader(in *valueReader, size int64) (header, error) {
	var head header
	start := readValues[byte](in, uint64(min(size, int64(headerStart))))
	if in.err != nil {
		return head, in.err
	}
	if size == 0 {
		return head, fmt.Errorf("%w: it is empty", ErrForeign)
	}
	if seen := min(len(start), len(magic)); string(start[:seen]) != magic[:seen] {
		return head, ErrForeign
	}
	// Magic and version are all that a later format must keep.
	end := headerEnd
	if len(start) == headerStart {
		switch found := byteOrder.Uint32(start[len(magic):]); {
		case found > version:
			return head, fmt.Errorf("%w: it has format version %d, and this one reads up to version %d", errNewer, found, version)
		case found == 1:
			end = headerEnd1
		}
	}
	if size < int64(end+checksumSize) {
		return head, fmt.Errorf("%w: it ends inside its header, after %d bytes", errTruncated, size)
	}
	start = append(start, readValues[byte](in, uint64(end+checksumSize-headerStart))...)
	if in.err != nil {
		return head, in.err
	}
	if crc32.ChecksumIEEE(start[:end]) != byteOrder.Uint32(start[end:]) {
		return head, fmt.Errorf("%w: the checksum of its header does not match", errCorrupt)
	}
	if _, err := binary.Decode(append(start[headerStart:end], make([]byte, headerEnd-end)...), byteOrder, &head); err != nil {
		return head, err
	}
	switch want, err := head.fileSize(end); {
	case err != nil:
		return head, err
	case size < want:
		return head, fmt.Errorf("%w: it has %d of %d bytes", errTruncated, size, want)
	case size > want:
		return head, fmt.Errorf("%w: %d bytes follow its end", errCorrupt, size-want)
	}
	return head, nil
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
	size := binary.Size(values[0])
	bytes := make([]byte, size*min(len(values), pieceLength))
	for piece := range slices.Chunk(values, pieceLength) {
		if in.err != nil {
			break
		}
		_, err := io.ReadFull(in.r, bytes[:size*len(piece)])
		in.err = reason(err)
		_, _ = binary.Decode(bytes, byteOrder, piece) // which takes every stored type
	}
	return values
}
