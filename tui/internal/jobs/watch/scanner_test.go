package watch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
)

func TestOnlyWhatChangedIsReadAgain(t *testing.T) {
	settings := smallQuench(t)
	whole := sampled(t, settings, engine.Shard{})
	dir := t.TempDir()
	saveShards(t, dir, settings, 8, 0, 1, 2, 3, 4, 5, 6, 7)
	info, err := os.Stat(filepath.Join(dir, slurm.ShardName(0)))
	must(t, err)

	for _, c := range []struct {
		budget     int64
		held, read int
	}{{memoryBudget, 8, 1}, {5 * info.Size() / 2, 2, 4}} {
		s, err := newScanner(dir)
		must(t, err)
		reads := 0
		s.sums = sumCache{budget: c.budget, read: func(f *file) (*engine.State, error) {
			reads++
			return s.read(f)
		}}
		s.scan(t.Context())
		s.scan(t.Context()) // the first scan learns the files' size only as it goes
		reads = 0
		s.scan(t.Context())
		if reads != 0 {
			t.Errorf("read %d files when none had changed", reads)
		}
		saveShards(t, dir, settings, 8, 5)
		view := s.scan(t.Context())
		if reads != c.read || len(s.sums.parts) != c.held {
			t.Errorf("read %d files and holds %d sums, want %d and %d", reads, len(s.sums.parts), c.read, c.held)
		}
		wantNumbersOf(t, view.Snapshot, whole)
		if view.Finished != 8 || view.Snapshot.Progress.Status != engine.Complete {
			t.Errorf("not complete: %+v", view)
		}
	}
}

func TestBadFilesAreReportedAndLeftOut(t *testing.T) {
	settings := smallQuench(t)
	dir := t.TempDir()
	saveShards(t, dir, settings, 2, 0, 1)
	first, err := os.ReadFile(filepath.Join(dir, slurm.ShardName(0)))
	must(t, err)
	write(t, dir, "notes.txt", "not a run")
	write(t, dir, "x-copy", string(first))
	write(t, dir, "y-cut", string(first[:len(first)/2]))
	other := settings
	other.Gamma = quench.Constant(3)
	other.Seed = 2
	save(t, filepath.Join(dir, "z-other"), sampled(t, other, engine.Shard{}))

	view, err := Look(t.Context(), dir)
	must(t, err)
	wantStates(t, view, Finished, Finished, Failed, Failed, Failed)
	wantNumbersOf(t, view.Snapshot, sampled(t, settings, engine.Shard{}))
	for i, want := range []string{"chunk", "truncated", "gamma"} {
		if w := view.Writers[2+i]; !strings.Contains(w.Problem, want) {
			t.Errorf("%s: got %q, want %q", w.Name, w.Problem, want)
		}
	}
	if !strings.HasPrefix(view.Problem, "3 files are left out") {
		t.Errorf("got %q", view.Problem)
	}

	files, _, err := Files(dir)
	must(t, err)
	if _, err := Load(slices.Delete(files, 2, 4)); err == nil || !strings.Contains(err.Error(), "z-other") {
		t.Errorf("Load does not name the misfit: %v", err)
	}
}

func TestWatcherFollowsAWriter(t *testing.T) {
	settings := smallQuench(t)
	whole := sampled(t, settings, engine.Shard{})
	settings.Samples /= 4
	part := sampled(t, settings, engine.Shard{})
	part.Settings = whole.Settings

	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "run")
		if _, err := Start(t.Context(), path); err == nil {
			t.Fatal("started on a missing file")
		}
		writer, err := runfile.Open(path)
		must(t, err)
		must(t, writer.Save(part))
		watcher, err := Start(t.Context(), path)
		must(t, err)
		later := func() *View {
			time.Sleep(2 * basePause)
			return watcher.Latest()
		}
		running := later()
		wantStates(t, running, Running)
		p := running.Snapshot.Progress
		if p.Status != engine.Sampling || p.Goal != whole.Progress().Goal || running.Writers[0].Saved.IsZero() {
			t.Errorf("got %+v", p)
		}
		if later() != running {
			t.Error("a new view without news")
		}
		must(t, writer.Close())
		wantStates(t, later(), Stopped)
		save(t, path, whole)
		wantStates(t, later(), Finished)
		wantNumbersOf(t, watcher.Latest().Snapshot, whole)
		must(t, os.Remove(path))
		wantStates(t, later(), Failed)
	})
}

// BenchmarkScan times one look at 1000 shards, of which one has been saved since the last.
func BenchmarkScan(b *testing.B) {
	const shards = 1000
	settings := smallQuench(b)
	settings.TMax = 5
	settings.Samples = 1
	state := sampled(b, settings, engine.Shard{})
	dir := b.TempDir()
	for shard := range shards {
		state.Settings.Seed, state.Chunks[0].Seed = uint64(shard), uint64(shard)
		save(b, filepath.Join(dir, slurm.ShardName(shard)), state)
	}
	s, err := newScanner(dir)
	must(b, err)
	s.scan(b.Context())
	for b.Loop() {
		must(b, os.Chtimes(filepath.Join(dir, slurm.ShardName(7)), time.Now(), time.Now()))
		if view := s.scan(b.Context()); view.Finished != shards {
			b.Fatal(view.Problem)
		}
	}
}
