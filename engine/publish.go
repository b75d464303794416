package engine

import (
	"context"
	"slices"
	"time"

	"weiss/engine/internal/workers/cputime"
	"weiss/engine/internal/workers/parallel"
)

// announce tells the publisher that there is news, without waiting for it.
func (r *Run) announce() {
	select {
	case r.news <- struct{}{}:
	default:
	}
}

func (r *Run) publishNews(ctx context.Context) error {
	const (
		shortestRest = 50 * time.Millisecond
		restPerWork  = 15 // analysis takes about this part of one core at most
		// But a young run changes fast, and rests no longer than this or a quarter of its age.
		youngRest = time.Second
		// The first error bars are what a user waits for, so for this long there is no rest without them.
		eagerTime = 200 * time.Millisecond
	)
	var copied mirror
	var meter cputime.Meter // on a busy machine, wall time would count the waiting too
	started := time.Now()
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-r.news:
		}
		if time.Since(started) < eagerTime/4 && r.hasTooFewToJudge() {
			continue
		}
		meter.Start()
		err := r.publish(parallel.WithWorkers(ctx, 1), &copied)
		meter.Stop()
		if err != nil {
			return err
		}

		if time.Since(started) < eagerTime && !r.Snapshot().Norm.Trusted[0] {
			continue
		}
		longestRest := max(youngRest, time.Since(started)/4)
		rest := time.NewTimer(max(shortestRest, min(restPerWork*meter.Take(), longestRest)))
		select {
		case <-ctx.Done():
			rest.Stop()
		case <-r.gate.switched:
			rest.Stop()
		case <-rest.C:
		}
	}
}

// hasTooFewToJudge reports whether a snapshot would have no error bars, and only take time from those that will.
func (r *Run) hasTooFewToJudge() bool {
	const fewest = 512 // the sixteen batches that errors need, of the smallest chunks
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.status == Sampling && !r.gate.paused.Load() && r.samples > 0 && r.samples < fewest
}

// publishFirst gives the run a snapshot. Reading saved sums can take seconds, so if the run ends
// meanwhile, its first snapshot is that of no sums.
func (r *Run) publishFirst(ctx context.Context) error {
	if !r.deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, r.deadline)
		defer cancel()
	}
	if err := r.publish(ctx, nil); ctx.Err() == nil {
		return err
	}
	report, err := judge(context.WithoutCancel(ctx), r.compiled, nil, r.progress())
	if err == nil {
		r.snapshot.Store(snapshotOf(r.compiled, report, r.progress()))
	}
	return err
}

// publish stores a snapshot, which it computes without the mutex from a mirror of the sums. The first and
// the last need none.
func (r *Run) publish(ctx context.Context, copied *mirror) error {
	r.mutex.Lock()
	progress := r.progress()
	if progress.Status.Ended() && copied != nil { // only the last snapshot tells of the end
		progress.Status = Sampling
	}
	all, err := r.sumsIn(ctx, copied)
	compiled := r.compiled
	target := r.target
	warnings := slices.Clone(r.warnings)
	r.mutex.Unlock()
	if err != nil {
		return err
	}

	// Until there are samples, only the progress is new.
	if copied != nil && progress.Samples == 0 && compiled == r.published {
		snapshot := *r.Snapshot()
		snapshot.Progress = progress
		r.snapshot.Store(&snapshot)
		return nil
	}

	r.published = compiled
	return parallel.Guard(func() error {
		report, err := judge(ctx, compiled, all, progress)
		if err != nil {
			return err
		}
		if progress.Status == Complete && target != nil {
			if shortfall, _ := target.Shortfall(report); shortfall != "" {
				warnings = append(warnings, shortfall)
			}
		}
		report.Warnings = append(report.Warnings, warnings...)
		r.snapshot.Store(snapshotOf(compiled, report, progress))
		return nil
	})
}

// progress is called with the mutex held.
func (r *Run) progress() Progress {
	p := Progress{
		Status:   r.status,
		Prepared: r.prepared,
		Samples:  r.samples,
		Goal:     r.goal,
		Elapsed:  r.clock.read(),
		CPU:      r.state.CPU,
		Rate:     r.clock.rate,
	}
	if p.Rate == 0 && p.Elapsed > 0 {
		p.Rate = float64(p.Samples) / p.Elapsed.Seconds()
	}
	if !p.Status.Ended() && r.gate.paused.Load() {
		p.Status = Paused
	}
	p.forecastRemaining()
	return p
}

func (p *Progress) forecastRemaining() {
	const century = 100 * 365 * 24 * 3600 // seconds; a Duration holds three
	if p.Rate > 0 && p.Goal > p.Samples {
		p.Remaining = time.Duration(min(century, float64(p.Goal-p.Samples)/p.Rate) * float64(time.Second))
	}
}
