package engine

import (
	"context"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sample/survey"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Ensemble describes single trajectories rather than the quantum state, at each row.
type Ensemble struct {
	Times             []float64
	LogW              []float64 // γ of every trajectory at the last row
	LogWMean, LogWVar []float64
	SpinDensity       [][]float64 // [row][bin]: probability density of n^z over all sites, in equal bins on [−½, ½]
	MeanSpin          []float64   // ⟨n^z⟩ over sites and trajectories
	MeanWeiss         []float64   // the m^z in use, over sites and trajectories; 0 with no Weiss field
}

// Survey evolves s.Samples trajectories, at most 10⁶, on all cores and describes them. Those of
// the paired field are pairs, whose spins and field are complex, and are given as their real parts.
// With the guided field they are the resolved trajectories that give the norm, and with auto, resolved ones too.
func Survey(ctx context.Context, s quench.Settings) (*Ensemble, error) {
	compiled, err := readyToEvolve(ctx, s)
	if err != nil {
		return nil, err
	}
	surveyor, ok := compiled.Methods[0].(survey.Surveyor)
	if !ok {
		return nil, refuse("weiss", string(s.Weiss), "has no one ensemble that spans all times")
	}
	ensemble, err := survey.Take(ctx, compiled.Setup, surveyor)
	return (*Ensemble)(ensemble), err
}

// Trajectory is one trajectory at each row.
type Trajectory struct {
	Times      []float64
	LogNorm    []float64 // ln|ψˢ|²
	LogFormula []float64 // ∫ Σ ν(¼ − n²) dt, which LogNorm follows for the resolved field as Δ → 0
	// Re ξ⁺ and Re ξᶻ of site 0 in the patch of the down state; nil unless the scheme is heun or
	// euler and the couplings are zz alone.
	XiPlus, XiZ []float64
}

// Trace evolves the first trajectory of s.Seed. Schemes with equal seed, dt and noise share its path.
// It takes the Weiss field as [Survey] does, and refuses the paired one.
func Trace(ctx context.Context, s quench.Settings) (trajectory *Trajectory, err error) {
	compiled, err := readyToEvolve(ctx, s)
	if err != nil {
		return nil, err
	}
	tracer, ok := compiled.Methods[0].(survey.Tracer)
	if !ok {
		return nil, refuse("weiss", string(s.Weiss), "has no formula for the norm of one trajectory")
	}
	err = parallel.Guard(func() error {
		trajectory = (*Trajectory)(tracer.Trace(func() bool { return ctx.Err() == nil }))
		if trajectory == nil {
			return ctx.Err()
		}
		return nil
	})
	return trajectory, err
}

// readyToEvolve prepares as much as single trajectories need.
func readyToEvolve(ctx context.Context, s quench.Settings) (*plan.Run, error) {
	s = s.Draw(s.Realization)
	if s.Weiss == quench.WeissAuto {
		s.Weiss = quench.WeissResolved
	}
	compiled, err := chosen(ctx, s, func(float64) {})
	if err == nil {
		err = compiled.PrepareNoise(ctx)
	}
	if err == nil { // the first method alone, since a search for guides is slow
		err = compiled.Methods[0].Prepare(ctx, controlBy(ctx, func(float64) {}))
	}
	return compiled, err
}
