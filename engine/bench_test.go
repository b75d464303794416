package engine_test

import (
	"testing"

	"weiss/engine"
)

// BenchmarkRun reports whole runs on one worker, measuring included, in time per site and step.
func BenchmarkRun(b *testing.B) {
	const base = "t-max=0.8 dt=0.01 estimator=pairs "
	for _, c := range []struct{ name, changes string }{
		{"split", ""},
		{"heun", "method=paper"},
		{"bond", "noise=bond"},
		{"xyz", "jx=0.6 jy=-0.4"},
		{"xyz-heun", "jx=0.6 jy=-0.4 method=paper"},
		{"3x3", "lattice=3x3"},
		{"10x10x10", "lattice=10x10x10"},
		{"32x32", "lattice=32x32"},
		{"blocks", "dt=0.1 estimator=blocks"},
		{"state", "lattice=3x3 dt=0.1 estimator=state"},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := preset(b, "fig4b", base+c.changes)
			s.Samples = int64(2_000_000 / s.SiteCount())
			plan, err := engine.Resolve(s)
			if err != nil {
				b.Fatal(err)
			}
			siteSteps := 0.0
			for b.Loop() {
				snapshot, _ := finish(b, s, engine.Options{Workers: 1})
				siteSteps += float64(snapshot.Progress.Samples) * float64(plan.Steps*s.SiteCount())
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/siteSteps, "ns/site-step")
		})
	}
}
