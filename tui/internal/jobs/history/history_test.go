package history

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/presets"
)

var noon = time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func freshHistory(t *testing.T) string {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	dir, err := makeFolder()
	must(t, err)
	return dir
}

// addRun adds a file that was started and last saved so many minutes after noon.
func addRun(t *testing.T, dir string, started, saved time.Duration, size int) string {
	name := fmt.Sprint(noon.Add(started*time.Minute).Format(stampLayout), "-9spins-1", extension)
	return addFile(t, filepath.Join(dir, name), saved, size)
}

func addFile(t *testing.T, path string, saved time.Duration, size int) string {
	must(t, os.WriteFile(path, make([]byte, size), 0o600))
	must(t, os.Chtimes(path, noon, noon.Add(saved*time.Minute)))
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestHistoryIsBoundedButKeepsWhatMatters(t *testing.T) {
	dir := freshHistory(t)
	overnight := addRun(t, dir, -900, -300, 10)
	ownFile := addFile(t, filepath.Join(dir, "thesis.weiss"), -999, 10)
	inUse := addRun(t, dir, -200, -200, 0)
	writer, err := runfile.Open(inUse)
	must(t, err)
	defer writer.Close()
	var tuning []string
	for minute := range time.Duration(2 * maxFiles) {
		tuning = append(tuning, addRun(t, dir, minute, minute, 10))
	}

	fresh, err := NewPath(quench.Default())
	must(t, err)
	for _, path := range append([]string{overnight, ownFile, inUse, fresh}, tuning[len(tuning)-maxFiles+2:]...) {
		if !exists(path) {
			t.Errorf("%s is gone", path)
		}
	}
	if runs, _ := list(dir); len(runs) != maxFiles+1 {
		t.Errorf("%d runs are left, want %d and the one in use", len(runs), maxFiles)
	}
}

func TestPruningCountsBytesAndKeepsTheNewestAnyway(t *testing.T) {
	dir := freshHistory(t)
	paths := []string{addRun(t, dir, 0, 0, 40), addRun(t, dir, 1, 1, 40), addRun(t, dir, 2, 2, 50)}
	for _, c := range []struct {
		bytes int64
		want  []bool
	}{{100, []bool{false, true, true}}, {10, []bool{false, false, true}}} {
		prune(dir, maxFiles, c.bytes)
		if got := []bool{exists(paths[0]), exists(paths[1]), exists(paths[2])}; !slices.Equal(got, c.want) {
			t.Errorf("within %d bytes, kept %v, want %v", c.bytes, got, c.want)
		}
	}
}

func TestLatestIsTheRunSavedLast(t *testing.T) {
	dir := freshHistory(t)
	if _, err := Latest(); !errors.As(err, new(*quench.Error)) {
		t.Errorf("with no runs: %v", err)
	}
	wantLatest := func(want string) {
		t.Helper()
		if got, err := Latest(); got != want {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	}
	resumed := addRun(t, dir, 0, 30, 10)
	addRun(t, dir, 10, 20, 10)
	_, err := NewPath(quench.Default())
	must(t, err)
	wantLatest(resumed)

	elsewhere := addFile(t, filepath.Join(t.TempDir(), "out"), 40, 10)
	Remember(elsewhere)
	wantLatest(elsewhere)
	must(t, os.Remove(elsewhere))
	wantLatest(resumed)
}

func TestAListedRunSaysHowItDepartsFromItsPreset(t *testing.T) {
	s, err := presets.Load("fig5")
	if err != nil {
		t.Fatal(err)
	}
	s.Seed = 7
	s.Dt = 0.02
	cells := Entry{Name: "fig5", Asked: s, Settings: s, Trusted: 5.6}.cells()
	if cells[0] != "fig5 seed=7" || cells[slices.Index(Headings, "trusted")] != "5.6" {
		t.Errorf("got %q", cells)
	}
}

func TestRunsThatDifferNeverReadTheSame(t *testing.T) {
	var entries []Entry
	for _, last := range []string{"seed=1", "seed=2", "lattice=4x4", "hz=sin(1000000.1*t)", "hz=sin(1000000.2*t)"} {
		s, _ := presets.Load("fig5")
		for _, setting := range []string{"jx=0.123456789", "jy=0.123456789", last} {
			key, text, _ := strings.Cut(setting, "=")
			if err := s.Set(key, text); err != nil {
				t.Fatal(err)
			}
		}
		entries = append(entries, Entry{Name: "fig5", Asked: s, Settings: s})
	}
	seen := map[string]bool{}
	for _, row := range Rows(entries) {
		if seen[row[0]] || len(row[0]) > 40 {
			t.Errorf("a run reads %q", row[0])
		}
		seen[row[0]] = true
	}
}
