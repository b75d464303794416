package plan

import (
	"strings"
	"testing"

	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

func settings(t *testing.T, changes string) quench.Settings {
	t.Helper()
	s := quench.Default()
	for change := range strings.FieldsSeq(changes) {
		key, value, _ := strings.Cut(change, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func compile(t *testing.T, changes string) *Run {
	t.Helper()
	run, err := New(settings(t, changes))
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestSamplingAllocatesNothing(t *testing.T) {
	for _, changes := range []string{
		"estimator=pairs", "estimator=blocks", "estimator=state",
		"estimator=pairs scheme=heun",
		"estimator=blocks scheme=heun",
		"estimator=state scheme=heun",
		"weiss=guided",
		"weiss=paired gauge=1 observe=mx,loschmidt",
	} {
		run := compile(t, "lattice=2x3 jx=0.5 gamma=[[0,1],[1,2]] dt=0.05 block=16 check-step=true "+
			"observe=mx,energy,loschmidt "+changes)
		proceed := func() bool { return true }
		if err := run.Prepare(t.Context(), method.Control{Proceed: proceed, Progress: func(float64) {}}); err != nil {
			t.Fatal(err)
		}
		sampler, sums := run.Set.NewChunkSampler(), make([]float64, run.Layout.Width())
		if count := testing.AllocsPerRun(3, func() { sampler.Sample(0, sums, proceed) }); count > 0 {
			t.Errorf("%s: %g allocations for each chunk", changes, count)
		}
	}
}

func TestLoweringTheWorkersIsSaid(t *testing.T) {
	workers, notice := compile(t, "lattice=64x64 dt=0.001 delay=0.9").FitWorkers(64)
	if workers >= 64 || workers < 1 || !strings.Contains(notice, "of the 64 workers") {
		t.Errorf("%d workers, %q", workers, notice)
	}
	if workers, notice := compile(t, "lattice=7x7").FitWorkers(4096); workers != 4096 || notice != "" {
		t.Errorf("%d workers, %q", workers, notice)
	}
}
