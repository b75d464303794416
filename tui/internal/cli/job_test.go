package cli

import (
	"context"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
)

func TestASignalDoesNotWaitForASlowTable(t *testing.T) {
	settings, err := quench.Parse("test", []byte("lattice = 4\nweiss = \"resolved\"\nsamples = 1e12"))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	run, err := engine.Start(ctx, settings, engine.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	// The last snapshot waits for a save, which makes it as slow as any.
	signalled := make(chan time.Time, 1)
	signalled <- time.Now().Add(-time.Second)
	err = run.Checkpoint(func(context.Context, *engine.State) error {
		cancel()
		if len(signalled) > 0 && endsInTime(run, signalled) {
			t.Error("the run is taken to have ended")
		}
		return nil
	})
	if err != nil || !endsInTime(run, signalled) {
		t.Errorf("without a signal, it was not waited for: %v", err)
	}
}
