package engine

import (
	"context"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

// Plan is settings with every default filled in. Resolving Plan.Settings again changes nothing.
type Plan struct {
	Settings    quench.Settings
	Notices     []string // on settings that were rounded or have no effect, one sentence each
	Hamiltonian string   // written out on one line, in ASCII
	Rows, Steps int
	Memory      int64 // bytes, estimated for one worker
}

// Resolve validates s, fills in its defaults and checks the limits that depend on them. Its errors are
// of type *quench.Error. It takes milliseconds, unless the Weiss field or the gauge is left to pilot
// runs, which take up to seconds on the largest lattices.
func Resolve(s quench.Settings) (Plan, error) {
	return planOf(chosen(context.Background(), s, func(float64) {}))
}

// Preview is [Resolve] without the choices that take pilot runs, and so always returns at once. Where
// it leaves Weiss or Gauge open, its Dt and Estimator only stand in. Start the run from s itself.
func Preview(s quench.Settings) (Plan, error) { return planOf(plan.New(s)) }

func planOf(compiled *plan.Run, err error) (Plan, error) {
	if err != nil {
		return Plan{}, err
	}
	return Plan{
		Settings:    compiled.Shown(),
		Notices:     compiled.Notices,
		Hamiltonian: compiled.Hamiltonian,
		Rows:        compiled.Rows,
		Steps:       compiled.Grid.Steps(),
		Memory:      compiled.Memory(),
	}, nil
}

// Prepare returns a State with no chunks done, whose Settings hold what pilot runs chose and whose
// averaged Weiss field, if it uses one, is found. Shards that start from it, each with its own Shard
// set in it, share these. progress may be nil.
func Prepare(ctx context.Context, s quench.Settings, progress func(fraction float64)) (*State, error) {
	if progress == nil {
		progress = func(float64) {}
	}
	compiled, err := chosen(ctx, s, progress)
	if err == nil && compiled.WeissFieldLength() > 0 {
		err = compiled.Prepare(ctx, controlBy(ctx, progress))
	}
	if err != nil {
		return nil, err
	}
	return emptyState(compiled), nil
}

func chosen(ctx context.Context, s quench.Settings, progress func(float64)) (*plan.Run, error) {
	compiled, err := plan.New(s)
	if err != nil {
		return nil, err
	}
	return compiled.Choose(ctx, controlBy(ctx, progress))
}

// controlBy is for work outside a Run, which only ctx can stop.
func controlBy(ctx context.Context, progress func(float64)) method.Control {
	return method.Control{Proceed: func() bool { return ctx.Err() == nil }, Progress: progress}
}
