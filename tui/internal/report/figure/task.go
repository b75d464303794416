package figure

import (
	"cmp"
	"context"
	"time"

	"weiss/engine"
	"weiss/engine/exact"
	"weiss/engine/quench"
)

// task is one call of the engine or the exact solver.
type task struct {
	kind     taskKind
	settings quench.Settings
}

type taskKind int

const (
	sampling  taskKind = iota // an ordinary run, which gives a snapshot
	surveying                 // statistics of single trajectories, which give an ensemble
	tracing                   // one trajectory
	solving                   // the exact solution
)

// outcome holds the result of a task's kind, and its settings with every default filled in.
type outcome struct {
	settings   quench.Settings
	snapshot   *engine.Snapshot
	ensemble   *engine.Ensemble
	trajectory *engine.Trajectory
	exact      *exact.Table
}

// forFields returns the same task for each Weiss field, with successive seeds, so that their
// errors are independent.
func forFields(kind taskKind, s quench.Settings, fields ...quench.Weiss) []task {
	var tasks []task
	for _, field := range fields {
		s.Weiss = field
		tasks = append(tasks, task{kind: kind, settings: s})
		s.Seed++
	}
	return tasks
}

func bothFields(s quench.Settings) []task {
	return forFields(sampling, s, quench.WeissResolved, quench.WeissAveraged)
}

func (t task) String() string {
	switch t.kind {
	case solving:
		return "exact solution"
	case tracing:
		return "one trajectory"
	default:
		return fieldStyles[t.settings.Weiss].Label
	}
}

// work is a rough cost in steps of one site. It only paces the progress bar.
func (t task) work() float64 {
	const (
		nanosecondsPerStep   = 2
		fieldTrajectories    = 4000 // that finding the averaged field takes
		singleTrajectoryCost = 64   // since it leaves the other vector lanes and cores idle
	)
	s := t.settings
	trajectories := float64(s.Samples)
	switch {
	case t.kind == solving:
		cost, _ := exact.Estimate(s) // do reports the error
		return float64(cost) / nanosecondsPerStep
	case t.kind == tracing:
		trajectories = singleTrajectoryCost
	case s.Weiss == quench.WeissAveraged:
		trajectories += fieldTrajectories
	}
	return trajectories * float64(s.SiteCount()) * s.TMax / cmp.Or(s.Dt, s.Paper.Dt)
}

func (t task) do(ctx context.Context, progress func(fraction float64)) (outcome, error) {
	plan, err := engine.Resolve(t.settings)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{settings: plan.Settings}
	switch t.kind {
	case sampling:
		o.snapshot, err = sample(ctx, t.settings, progress)
	case surveying:
		o.ensemble, err = engine.Survey(ctx, t.settings)
	case tracing:
		o.trajectory, err = engine.Trace(ctx, t.settings)
	case solving:
		o.exact, err = exact.Solve(ctx, t.settings, progress)
	}
	return o, cmp.Or(ctx.Err(), err)
}

// sample judges by the sampling alone, as the paper does, whose steps are given.
func sample(ctx context.Context, s quench.Settings, progress func(fraction float64)) (*engine.Snapshot, error) {
	run, err := engine.Start(ctx, s, engine.Options{})
	if err != nil {
		return nil, err
	}
	tick := time.Tick(200 * time.Millisecond)
	for {
		select {
		case <-run.Done():
			last, err := run.Wait()
			return last.IgnoringStep(), err
		case <-tick:
			done := run.Snapshot().Progress
			progress(float64(done.Samples) / float64(max(done.Goal, 1)))
		}
	}
}
