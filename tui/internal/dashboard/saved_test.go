package dashboard

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/history"
)

func endlessQuench() quench.Settings {
	s := smallQuench()
	s.Samples = 1e11
	s.Dt = 0.1
	return s
}

// saveLongRun puts a run in the history as if it had sampled for an hour, and returns its samples.
func saveLongRun(t *testing.T, s quench.Settings) int64 { return saveRun(t, s, 1<<20) }

func saveRun(t *testing.T, s quench.Settings, samples int64) int64 {
	t.Helper()
	goal := s.Samples
	s.Samples = samples
	run, err := engine.Start(t.Context(), s, engine.Options{})
	must(t, err)
	_, err = run.Wait()
	must(t, err)
	state := run.State()
	state.Elapsed = time.Hour
	state.Settings.Samples = goal
	path, err := history.NewPath(s)
	must(t, err)
	writer, err := runfile.Open(path)
	must(t, err)
	must(t, errors.Join(writer.Save(state), writer.Close()))
	return state.Progress().Samples
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r *driver) awaitTheLongRun(samples int64) {
	r.t.Helper()
	r.until("the saved run", func() bool {
		p := r.session.Current.Snapshot.Progress
		return r.session.Settled() && p.Elapsed >= time.Hour && p.Samples > samples
	})
}

func resumed(t *testing.T) *driver {
	t.Helper()
	path, err := history.ToResume(false)
	must(t, err)
	state, err := runfile.Read(path)
	must(t, err)
	return newDriver(t, Config{Name: filepath.Base(path), Settings: state.Settings, Out: path})
}

func TestResumeRestoresTheTableAndItsRunsCarryOn(t *testing.T) {
	files := useEmptyHistory(t)
	samples := saveLongRun(t, endlessQuench())
	r := newDriver(t, Config{Name: "mine.toml", Settings: endlessQuench()})
	r.awaitTheLongRun(samples)
	wantOnScreen(t, r.model, "Carrying on from a saved run")
	r.keys("t")
	r.see("vs #1 (step 0.1)")
	must(t, r.quit(io.Discard))

	r = resumed(t)
	wantOnScreen(t, r.model, "mine.toml", "step Δ 0.05", "#2   0.05", "#1   0.1", "vs #1 (step 0.1)")
	if r.session.Wanted.Settings.Scheme != "" {
		t.Errorf("the scheme was left open, and is now %s", r.session.Wanted.Settings.Scheme)
	}
	r.keys("T")
	r.awaitTheLongRun(samples)
	must(t, r.quit(io.Discard))
	entries, err := history.List()
	if err != nil || entries[0].Progress.Elapsed < time.Hour || len(files()) > 2 {
		t.Errorf("the long run must go on in its own file: %v, %v", files(), err)
	}
}

func TestTuningAndThePickerCarryOnFromSavedRuns(t *testing.T) {
	useEmptyHistory(t)
	finer := endlessQuench()
	other := endlessQuench()
	finer.Dt = 0.05
	other.Lattice = []int{2}
	samples := saveLongRun(t, finer)
	saveLongRun(t, other)
	r := newDriver(t, Config{Settings: endlessQuench()})
	r.see("Trusted")
	if r.session.Current.Snapshot.Progress.Elapsed >= time.Hour {
		t.Fatal("it carried on from a run with other settings")
	}
	r.keys("t")
	r.awaitTheLongRun(samples)
	r.keys("R")
	r.see("stopped")
	for y, line := range strings.Split(text(r.model), "\n") {
		if strings.Contains(line, " 2        resolved") {
			r.send(tea.MouseClickMsg{X: 60, Y: y, Button: tea.MouseLeft})
		}
	}
	r.awaitTheLongRun(samples)
	if lattice := r.session.Current.Snapshot.Settings.Lattice; !slices.Equal(lattice, []int{2}) {
		t.Errorf("the picker opened the lattice %v", lattice)
	}
}

func TestTheExportsCommandRepeatsItsData(t *testing.T) {
	useEmptyHistory(t)
	t.Chdir(t.TempDir())
	r := newDriver(t, Config{Settings: endlessQuench()})
	r.see("Trusted")
	exported := r.session.Current.Snapshot
	r.keys("x")
	r.see("This repeats these data")
	var overrides []quench.Override
	flags := strings.Fields(strings.TrimPrefix(r.overlays.ExportCommand(), "weiss run"))
	for pair := range slices.Chunk(flags, 2) {
		overrides = append(overrides, quench.Override{Key: strings.TrimPrefix(pair[0], "--"), Text: pair[1]})
	}
	settings, err := quench.Parse("", nil, overrides...)
	must(t, err)
	if settings.Samples != exported.Progress.Samples {
		t.Fatalf(
			"%d samples were written, and the command is %s",
			exported.Progress.Samples,
			r.overlays.ExportCommand(),
		)
	}
	if again := uninterrupted(t, settings); !slices.Equal(again.Observables[0].Value, exported.Observables[0].Value) {
		t.Errorf("it gives %v for %v", again.Observables[0].Value, exported.Observables[0].Value)
	}
}
