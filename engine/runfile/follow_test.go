package runfile

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"weiss/engine"
)

func TestFollowSavesDuringTheRunAndAtItsEnd(t *testing.T) {
	settings := sampleSettings(t, "blocks")
	settings.Samples = 1e11
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	run, err := engine.Start(ctx, settings, engine.Options{Workers: 1})
	must(t, err)
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	followed := make(chan error)
	go func() { followed <- w.Follow(run) }()

	for {
		if state, err := Read(path); err == nil && state.Progress().Samples > 0 {
			break
		}
		must(t, ctx.Err())
		time.Sleep(5 * time.Millisecond)
	}
	cancel()
	must(t, <-followed)
	saved, err := Read(path)
	must(t, err)
	if !sameBits(saved.Sums, run.State().Sums) {
		t.Error("the file does not hold the sums that the run ended with")
	}
}

func TestAnOvertakenSaveLeavesTheFileAsItWas(t *testing.T) {
	path := copyOfSample(t, "blocks")
	w := mustOpen(t, path)
	ctx, cancel := context.WithCancel(t.Context())
	w.system.openFile = func(name string, flag int, mode fs.FileMode) (*os.File, error) {
		if name == tempPath(w.path) {
			cancel()
		}
		return os.OpenFile(name, flag, mode)
	}
	if err := w.save(ctx, readSample(t, "pairs")); !errors.Is(err, context.Canceled) || exists(tempPath(w.path)) {
		t.Errorf("the save gave %v", err)
	}
	state, err := Read(path)
	must(t, err)
	if !sameBits(state.Sums, w.Existing().Sums) {
		t.Error("the file changed")
	}
}
