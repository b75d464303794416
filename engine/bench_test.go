package engine_test

import (
	"context"
	"testing"
	"time"

	"weiss/engine"
)

// BenchmarkCancel reports the longest wait for a run to end, cancelled at moments through its start.
func BenchmarkCancel(b *testing.B) {
	for _, changes := range []string{
		"", "method=paper", "weiss=averaged", "lattice=16x16x16", "lattice=4x4 estimator=state t-max=0.4",
	} {
		b.Run(changes, func(b *testing.B) {
			var longest, wait time.Duration
			for b.Loop() {
				ctx, cancel := context.WithCancel(b.Context())
				run := start(b, ctx, preset(b, "fig3", changes), engine.Options{})
				wait = (wait + 70*time.Millisecond) % (600 * time.Millisecond)
				time.Sleep(wait)
				began := time.Now()
				cancel()
				<-run.Done()
				longest = max(longest, time.Since(began))
			}
			b.ReportMetric(longest.Seconds()*1000, "ms-longest")
		})
	}
}
