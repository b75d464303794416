package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"weiss/engine/internal/kernel"
	"weiss/engine/internal/noise"
	"weiss/engine/internal/sde"
	"weiss/engine/quench"
)

// Prepare returns a State with no chunks done and, for the averaged Weiss field, that field found.
// Shards that start from it, each with its own Shard set in it, share the field. progress may be nil.
func Prepare(ctx context.Context, s quench.Settings, progress func(fraction float64)) (*State, error) {
	b, _, err := readyBlueprint(ctx, s, progress)
	if err != nil {
		return nil, err
	}
	state := b.emptyState()
	state.WeissField = b.system.Averaged
	return state, nil
}

// readyBlueprint is for work outside a Run, which only ctx can stop.
func readyBlueprint(ctx context.Context, s quench.Settings, progress func(float64)) (b *blueprint, proceed func() bool, err error) {
	if b, err = newBlueprint(s); err != nil {
		return nil, nil, err
	}
	proceed = func() bool { return ctx.Err() == nil }
	return b, proceed, b.ready(ctx, 0, proceed, progress)
}

// ready chooses the kernels, factors the noise and finds the averaged field unless it is known.
func (b *blueprint) ready(ctx context.Context, workers int, proceed func() bool, progress func(float64)) (err error) {
	if b.system.Tier, err = kernel.Choose(); err != nil {
		return err
	}
	// A diagonalisation cannot be interrupted, so a cancelled one is left to finish unheard.
	factored := make(chan error, 1)
	go func() { factored <- guarded(b.factorNoise) }()
	select {
	case err = <-factored:
	case <-ctx.Done():
		return ctx.Err()
	}
	if err == nil && b.Settings.Weiss == quench.WeissAveraged && b.system.Averaged == nil {
		err = b.findAveragedField(workers, proceed, progress)
	}
	return errors.Join(err, ctx.Err())
}

func (b *blueprint) factorNoise() error {
	for _, channel := range b.system.Channels {
		if err := channel.Factor(b.Settings.Noise); err != nil {
			return err
		}
	}
	return nil
}

// The paper's four iterations of about 10³ trajectories, in parts that can run side by side.
const (
	pilotIterations = 4
	pilotParts      = 4
	pilotGroups     = 16 // in each part
)

// findAveragedField iterates m = ⟨n⟩ from m = 0. Any m leaves the mean exact, so its trajectories
// need not depend on the seed, and runs that differ in their seed share one field.
func (b *blueprint) findAveragedField(workers int, proceed func() bool, progress func(float64)) error {
	width := len(b.system.WeissAxes())
	var reporting sync.Mutex
	steps := 0
	report := func() {
		reporting.Lock()
		defer reporting.Unlock()
		if steps++; progress != nil && steps%64 == 0 {
			progress(float64(steps) / float64(pilotIterations*pilotParts*(b.Steps+1)))
		}
	}
	system := b.system
	for iteration := range pilotIterations {
		var sums [pilotParts][]float32
		err := inParallel(workers, pilotParts, func(part int) error {
			sums[part] = make([]float32, b.fieldLength())
			pilot := sde.NewEnsemble(system)
			pilot.Reset(noise.Key{Chunk: int64(1 + iteration*pilotParts + part), Use: noise.Pilot}, pilotGroups)
			for step := 0; step <= b.Steps; step++ {
				if !pilot.Advance(step, proceed) {
					return context.Canceled
				}
				pilot.AddMeans(sums[part][step*width:][:width])
				report()
			}
			return nil
		})
		if err != nil {
			return err
		}
		for i := range sums[0] {
			for _, part := range sums[1:] {
				sums[0][i] += part[i]
			}
			sums[0][i] /= pilotParts * pilotGroups * kernel.Lanes
		}
		system.Averaged = sums[0]
	}
	b.system.Averaged = system.Averaged
	return nil
}

// inParallel does tasks numbered from 0 on some goroutines, and returns the first task's error.
func inParallel(workers, tasks int, do func(task int) error) error {
	var next atomic.Int64
	var group sync.WaitGroup
	errs := make([]error, tasks)
	for range min(tasks, orAllCores(workers)) {
		group.Go(func() {
			for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
				errs[task] = guarded(func() error { return do(task) })
			}
		})
	}
	group.Wait()
	if first := slices.IndexFunc(errs, func(err error) bool { return err != nil }); first >= 0 {
		return errs[first]
	}
	return nil
}

// guarded turns a panic into an error. Unhandled, it would end the program with the terminal raw
// and the run unsaved.
func guarded(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return do()
}
