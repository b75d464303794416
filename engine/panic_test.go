package engine

import (
	"slices"
	"strings"
	"testing"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// failing is a real method whose samplers panic in one chunk.
type failing struct {
	method.Method
	method.Sampler
	chunk int64
}

func (f failing) NewSampler(steps sums.Steps) method.Sampler {
	f.Sampler = f.Method.NewSampler(steps)
	return f
}

func (f failing) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	if key.Chunk == f.chunk {
		panic("broken kernel")
	}
	return f.Sampler.Sample(key, trajectories, into, proceed)
}

func TestAWorkersPanicFailsTheRunAndKeepsItsSums(t *testing.T) {
	s := quench.Default()
	s.Lattice, s.Gamma, s.Weiss = []int{4}, quench.Constant(0.5), quench.WeissResolved
	compiled, err := plan.New(s)
	if err != nil {
		t.Fatal(err)
	}
	compiled.Methods[0] = failing{Method: compiled.Methods[0], chunk: 40}
	run, err := launch(t.Context(), compiled, emptyState(compiled), Options{Workers: 3})
	if err != nil {
		t.Fatal(err)
	}
	snapshot, err := run.Wait()
	p := snapshot.Progress
	if err == nil || !strings.Contains(err.Error(), "broken kernel") || p.Status != Failed || p.Samples == 0 ||
		p.Samples > 32*32+8*64 {
		t.Fatalf("%+v, %v", p, err)
	}
	s.Samples = snapshot.Progress.Samples
	sound, err := Start(t.Context(), s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := sound.Wait(); err != nil || !slices.Equal(sound.State().Sums, run.State().Sums) {
		t.Errorf("the failed run's sums are not those of a sound one: %v", err)
	}
}
