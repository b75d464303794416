package history

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/group"
)

// saveRun saves a small run, finished or not, and returns it as a dashboard would show it.
func saveRun(t *testing.T, path string, seed uint64, finished bool) Shown {
	t.Helper()
	s := quench.Default()
	s.Lattice = []int{2}
	s.Samples = 64
	s.Seed = seed
	run, err := engine.Start(t.Context(), s, engine.Options{})
	must(t, err)
	snapshot, err := run.Wait()
	must(t, err)
	state := run.State()
	if !finished {
		state.Settings.Samples = 1e6
	}
	writer, err := runfile.Open(path)
	must(t, err)
	must(t, errors.Join(writer.Save(state), writer.Close()))
	return Shown{Number: 1, Name: "mine", Asked: s, Path: path, Snapshot: snapshot}
}

func TestResumeTakesTheLastOnScreenUnlessAJobHasStoppedSince(t *testing.T) {
	dir := freshHistory(t)
	elsewhere := Canonical(t.TempDir())
	first := filepath.Join(elsewhere, "first")
	second := filepath.Join(elsewhere, "second")
	job := filepath.Join(elsewhere, "job")
	want := func(want string, evenFinished bool, when string) {
		t.Helper()
		if got, err := ToResume(evenFinished); got != want {
			t.Errorf("%s: got %q, %v", when, got, err)
		}
	}
	Remember(job)
	NoteScreen(saveRun(t, second, 1, false), false)
	NoteScreen(saveRun(t, first, 1, false), false)
	saveRun(t, second, 1, false)
	saveRun(t, job, 1, false)
	want(first, false, "with a job that was started before and saved after")

	later := time.Now().Add(time.Minute)
	must(t, os.Chtimes(filepath.Join(dir, pointerName), later, later))
	want(job, false, "with a later job that has stopped")
	writer, err := runfile.Open(job)
	must(t, err)
	want(first, true, "with a later job going")
	must(t, writer.Close())
	saveRun(t, job, 1, true)
	want(first, false, "with a later job that is done")
	want(job, true, "extending a later job that is done")
	must(t, os.Remove(first))
	want(second, false, "once the file is gone")
}

func TestNotesHoldForTheRunThatTheyWereMadeOf(t *testing.T) {
	freshHistory(t)
	path, err := NewPath(quench.Default())
	must(t, err)
	shown := saveRun(t, path, 1, true)
	earlier := saveRun(t, filepath.Join(t.TempDir(), "earlier"), 2, true)
	NoteScreen(shown, false)
	NoteTable(path, []Shown{earlier})
	compared := ComparedWith(path, shown.Snapshot.Settings)
	if len(compared) != 1 || !group.SameRun(compared[0].Settings, earlier.Snapshot.Settings) ||
		fmt.Sprint(compared[0].Norm.Value) != fmt.Sprint(earlier.Snapshot.Norm.Value) {
		t.Errorf("the table came back as %v", compared)
	}
	entries, err := List()
	if err != nil || len(entries) != 1 || entries[0].Name != "mine" || entries[0].Asked.Dt != 0 ||
		PathOf(entries[0].ID) != path {
		t.Errorf("the list is %+v, %v", entries, err)
	}

	other := saveRun(t, path, 30, false)
	entries, _ = List()
	if entries[0].Settings.Seed != 30 || entries[0].Name == "mine" || Table(path, other.Snapshot.Settings) != nil {
		t.Errorf("another run in the same file is listed as %+v", entries[0])
	}
	must(t, os.WriteFile(screenNote.file(path), []byte("damaged"), 0o600))
	must(t, os.WriteFile(summaryNote.file(path), []byte("damaged"), 0o600))
	if entries, err := List(); len(entries) != 1 || err != nil {
		t.Errorf("damaged notes give %v, %v", entries, err)
	}
	must(t, os.Remove(path))
	pruneNotes()
	if exists(tableNote.file(path)) {
		t.Error("a note has outlived its run")
	}
}
