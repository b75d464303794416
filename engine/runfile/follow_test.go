package runfile

import (
	"context"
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
