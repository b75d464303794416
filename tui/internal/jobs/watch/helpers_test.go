package watch

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func smallQuench(t testing.TB) quench.Settings {
	settings, err := quench.Parse("test", []byte("lattice = 3\ngamma = 0.5\nt-max = 0.2\nsamples = 1e5"))
	must(t, err)
	return settings
}

func sampled(t testing.TB, settings quench.Settings, shard engine.Shard) *engine.State {
	run, err := engine.Start(t.Context(), settings, engine.Options{Shard: shard})
	must(t, err)
	_, err = run.Wait()
	must(t, err)
	return run.State()
}

func save(t testing.TB, path string, state *engine.State) {
	writer, err := runfile.Open(path)
	must(t, err)
	must(t, errors.Join(writer.Save(state), writer.Close()))
}

// saveShards runs some of count shards into dir.
func saveShards(t testing.TB, dir string, settings quench.Settings, count int, shards ...int) {
	for _, shard := range shards {
		state := sampled(t, settings, engine.Shard{Index: shard, Count: count})
		save(t, filepath.Join(dir, slurm.ShardName(shard)), state)
	}
}

func write(t testing.TB, dir, name, text string) {
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
}

func wantStates(t *testing.T, view *View, want ...TaskState) {
	t.Helper()
	var got []TaskState
	for _, w := range view.Writers {
		got = append(got, w.Task)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got states %v, want %v: %+v", got, want, view.Writers)
	}
}

// wantNumbersOf allows for sums added in another order.
func wantNumbersOf(t *testing.T, got *engine.Snapshot, state *engine.State) {
	t.Helper()
	want, err := state.Snapshot()
	must(t, err)
	near := func(x, y float64) bool { return math.Abs(x-y) < 1e-12 }
	if got == nil || got.Progress.Samples != want.Progress.Samples ||
		!slices.EqualFunc(got.Observables[1].Value, want.Observables[1].Value, near) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}
