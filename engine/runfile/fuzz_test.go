package runfile

import (
	"os"
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// use does with a state all that commands do with one from a file. Any of it may fail, but not panic.
func use(t *testing.T, state *engine.State) {
	state.Progress()
	_ = state.Continues(state.Settings, state.Shard)
	if merged, err := engine.Merge(state); err == nil {
		_, _ = merged.Snapshot()
	}
	snapshot, err := state.Snapshot()
	if err != nil {
		return
	}
	if p := snapshot.Progress; p.Samples < 0 || p.Goal < 0 {
		t.Errorf("accepted with %d of %d samples", p.Samples, p.Goal)
	}
	for _, series := range append([]engine.Series{snapshot.Norm}, snapshot.Observables...) {
		rows := len(snapshot.Times)
		if len(series.Value) != rows || len(series.Err) != rows || len(series.Trusted) != rows {
			t.Errorf("%s does not have %d rows", series.Name, rows)
		}
	}
	if _, err := engine.Merge(state, state); err == nil && snapshot.Progress.Samples > 0 {
		t.Error("merged with itself")
	}
}

func FuzzRead(f *testing.F) {
	for name := range samples {
		file, err := os.ReadFile(samplePath(name, ".weiss"))
		must(f, err)
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		// Without the repair, no mutation would get past the checksums.
		state, err := decoded(resealed(file))
		if err != nil {
			if !isBadInput(blame("run", err)) {
				t.Errorf("not reported as bad input: %v", err)
			}
			return
		}
		again, err := decoded(encoded(t, state))
		must(t, err)
		sameSettings := again.Settings.TOML() == state.Settings.TOML()
		if !sameBits(again.Sums, state.Sums) || !slices.Equal(again.Chunks, state.Chunks) || !sameSettings {
			t.Error("saving it again changes it")
		}
		use(t, state)
	})
}

// FuzzParts varies the parts of a file one by one, which random bytes seldom do while keeping its lengths right.
func FuzzParts(f *testing.F) {
	for name := range samples {
		s, err := Read(samplePath(name, ".weiss"))
		must(f, err)
		c := s.Chunks[0]
		f.Add(s.Settings.TOML(), s.Shard.Index, s.Shard.Count, c.First, c.Stride, c.Count,
			uint16(len(s.WeissField)), uint16(len(s.Sums)), 1.0, 2.0)
	}
	f.Fuzz(func(
		t *testing.T, text string, index, shards int, first, stride, count int64, field, sums uint16, even, odd float64,
	) {
		settings, err := quench.Parse("run", []byte(text))
		if err != nil {
			return
		}
		use(t, &engine.State{
			Settings: settings, Shard: engine.Shard{Index: index, Count: shards},
			Chunks:     []engine.ChunkRange{{Seed: settings.Seed, First: first, Stride: stride, Count: count}},
			WeissField: make([]float32, field), Sums: slices.Repeat([]float64{even, odd}, int(sums))[:sums],
		})
	})
}
