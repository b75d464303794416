package runfile

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"weiss/engine"
	"weiss/engine/quench"
)

// madeUp returns a state that is fit to store, though not to compute with.
func madeUp(sums ...float64) *engine.State {
	settings := quench.Default()
	settings.Lattice = []int{3}
	return &engine.State{
		Settings: settings, Shard: engine.Shard{Index: 1, Count: 4},
		Chunks:  []engine.ChunkRange{{Seed: 7, First: 1, Stride: 4, Count: 2}},
		Elapsed: time.Second, CPU: 2 * time.Second,
		WeissField: []float32{0.5, -0.25}, Sums: sums, Layout: `{"batches":1}`,
	}
}

func encoded(t rapid.TB, state *engine.State) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := encode(&file, state); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func decoded(file []byte) (*engine.State, error) {
	return decode(bytes.NewReader(file), int64(len(file)))
}

// resealed repairs the checksums of an edited file.
func resealed(file []byte) []byte {
	file = slices.Clone(file)
	if end := len(file) - checksumSize; end >= headerEnd+checksumSize {
		byteOrder.PutUint32(file[headerEnd:], crc32.ChecksumIEEE(file[:headerEnd]))
		byteOrder.PutUint32(file[end:], crc32.ChecksumIEEE(file[:end]))
	}
	return file
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestStateRoundTripsBitForBit(t *testing.T) {
	special := []float64{
		math.NaN(),
		math.Float64frombits(0xfff0_0000_0000_0001),
		math.Inf(1),
		math.Inf(-1),
		math.Copysign(0, -1),
		5e-324,
	}
	chunk := rapid.Make[engine.ChunkRange]()
	states := rapid.Custom(func(t *rapid.T) *engine.State {
		state := madeUp(slices.Repeat(special, rapid.IntRange(0, pieceLength/2).Draw(t, "repeats"))...)
		for _, bits := range rapid.SliceOf(rapid.Uint64()).Draw(t, "sums") {
			state.Sums = append(state.Sums, math.Float64frombits(bits))
		}
		state.Settings.Seed = rapid.Uint64().Draw(t, "seed")
		state.Chunks = rapid.SliceOf(chunk).Draw(t, "chunks")
		state.WeissField = rapid.SliceOf(rapid.Float32()).Draw(t, "field")
		return state
	})
	for seed := range 50 {
		want := states.Example(seed)
		got, err := decoded(encoded(t, want))
		if err != nil {
			t.Fatal(err)
		}
		sameNumbers := sameBits(got.Sums, want.Sums) && slices.Equal(got.WeissField, want.WeissField)
		sameChunks := slices.Equal(got.Chunks, want.Chunks) && got.Shard == want.Shard
		sameTexts := got.Layout == want.Layout && got.Settings.TOML() == want.Settings.TOML()
		sameTimes := got.Elapsed == want.Elapsed && got.CPU == want.CPU
		if !sameNumbers || !sameChunks || !sameTexts || !sameTimes {
			t.Fatalf("example %d came back changed", seed)
		}
	}
}

func TestEveryTruncationIsCalledOne(t *testing.T) {
	file := encoded(t, madeUp(1, 2, 3))
	for size := 1; size < len(file); size++ {
		if _, err := decoded(file[:size]); !errors.Is(err, errTruncated) {
			t.Fatalf("%d of %d bytes: %v", size, len(file), err)
		}
	}
}

func TestEveryFlippedBitIsFound(t *testing.T) {
	file := encoded(t, madeUp(1, 2, 3))
	for bit := range 8 * len(file) {
		damaged := slices.Clone(file)
		damaged[bit/8] ^= 1 << (bit % 8)
		want := errCorrupt
		if bit/8 < len(magic) {
			want = ErrForeign
		} else if bit/8 < headerStart && bit != 8*len(magic)+1 {
			want = errNewer
		}
		if _, err := decoded(damaged); !errors.Is(err, want) {
			t.Fatalf("bit %d: got %v, want %v", bit, err, want)
		}
	}
}

func TestFilesWithGoodChecksumsAreStillChecked(t *testing.T) {
	good := encoded(t, madeUp(1, 2, 3))
	edited := func(offset int, text string) []byte {
		file := slices.Clone(good)
		copy(file[offset:], text)
		return resealed(file)
	}
	withSums := func(count uint64) []byte { return edited(headerEnd-16, string(byteOrder.AppendUint64(nil, count))) }
	for name, c := range map[string]struct {
		file []byte
		want error
	}{
		"later version":           {edited(len(magic), "\x03"), errNewer},
		"text-mode transfer":      {bytes.ReplaceAll(good, []byte("\r\n"), []byte("\n")), ErrForeign},
		"two files in one":        {slices.Concat(good, good), errCorrupt},
		"unreadable settings":     {edited(headerEnd+checksumSize, "= ["), errCorrupt},
		"more sums than it holds": {withSums(1 << 27), errTruncated},
		"more sums than allowed":  {withSums(1 << 28), errOversized},
		"size that wraps around":  {withSums(1<<61 + 3), errOversized},
	} {
		if _, err := decoded(c.file); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func BenchmarkSave(b *testing.B) {
	for _, megabytes := range []int{1, 32} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			state := madeUp(make([]float64, megabytes<<17)...)
			w := mustOpen(b, b.TempDir()+"/run.weiss")
			b.SetBytes(int64(megabytes << 20))
			for b.Loop() {
				if err := w.Save(state); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
