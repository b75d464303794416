// Package engine simulates quantum spin dynamics exactly, as a mean over stochastic trajectories,
// after Begg, Green and Bhaseen, "Trajectory-Resolved Weiss Fields for Quantum Spin Dynamics"
// (arXiv:2209.09409).
//
// [Start] begins a run in the background. Its [Snapshot] holds the results so far, and its [State]
// the sums from which it can be continued or merged. The same settings give the same results on
// one kind of processor, whatever the number of workers.
package engine

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"weiss/engine/quench"
)

// Run is a simulation on background goroutines. Its methods are safe for concurrent use.
type Run struct {
	blueprint *blueprint
	options   Options
	cancel    context.CancelFunc
	gate      gate
	snapshot  atomic.Pointer[Snapshot]
	news      chan struct{}
	done      chan struct{}
	err       error // set before done closes

	mutex    sync.Mutex // guards the rest
	state    *State
	samples  int64
	goal     int64
	status   Status // never Paused: the gate knows that
	prepared float64
	clock    clock
	queue    queue
	target   target
}

// Start resolves s and returns at once. Cancelling ctx ends the run, within 100 ms, as Interrupted.
// Bad settings or options, and a Resume with other settings, give a *quench.Error that names them.
func Start(ctx context.Context, s quench.Settings, o Options) (*Run, error) {
	b, err := newBlueprint(s)
	if err != nil {
		return nil, err
	}
	if err := o.check(b.Settings); err != nil {
		return nil, err
	}
	state, err := b.startingState(o)
	if err != nil {
		return nil, err
	}
	b.system.Averaged = state.WeissField
	o.Workers, o.Resume = b.fittingWorkers(orAllCores(o.Workers)), nil
	progress := state.Progress()
	r := &Run{
		blueprint: b, options: o, news: make(chan struct{}, 1), done: make(chan struct{}),
		state: state, samples: progress.Samples, goal: progress.Goal, status: Sampling,
		clock: clock{elapsed: state.Elapsed, cpu: state.CPU}, queue: newQueue(state, o.Workers),
	}
	if b.fieldLength() > 0 && state.WeissField == nil {
		r.status = Preparing
	}
	ctx, r.cancel = context.WithCancel(ctx)
	r.gate.open(ctx)
	r.target = newTarget(b, o, time.Now())
	reporter := newReporter(b)
	r.publish(reporter)
	go r.conduct(ctx, reporter)
	return r, nil
}

// Snapshot returns the latest results without blocking, never nil. The pointer changes only when
// there is news, at most about 20 times a second.
func (r *Run) Snapshot() *Snapshot { return r.snapshot.Load() }

// State returns a copy of the sums so far, during the run or after it.
func (r *Run) State() *State {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	state := r.state.clone()
	state.Elapsed, state.CPU = r.clock.read()
	return state
}

// SetPaused pauses or continues the run. A paused run uses no CPU.
func (r *Run) SetPaused(paused bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.gate.set(paused)
	r.clock.pause(paused)
	r.announce()
}

// Done is closed once the run has ended and its last snapshot is published.
func (r *Run) Done() <-chan struct{} { return r.done }

// Wait returns the last snapshot. The error is non-nil only for Failed, a worker's panic included.
func (r *Run) Wait() (*Snapshot, error) {
	<-r.done
	return r.Snapshot(), r.err
}

func (r *Run) conduct(ctx context.Context, reporter *reporter) {
	defer close(r.done)
	if r.options.TimeLimit > 0 {
		timer := time.AfterFunc(r.options.TimeLimit, func() {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			r.end(TimeLimitReached)
		})
		defer timer.Stop()
	}
	published := make(chan error, 1)
	go func() {
		defer r.cancel()
		published <- guarded(func() error { r.publishNews(ctx, reporter); return nil })
	}()
	err := guarded(func() error { return r.sample(ctx) })
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	r.cancel()
	r.err = errors.Join(err, <-published)

	r.mutex.Lock()
	r.clock.stop()
	switch {
	case r.err != nil:
		r.status = Failed
	case r.samples >= r.goal && r.status != TargetReached:
		r.status = Complete
	case !r.status.Ended():
		r.status = Interrupted
	}
	r.mutex.Unlock()
	if err := guarded(func() error { r.publish(reporter); return nil }); err != nil {
		failed := *r.Snapshot()
		failed.Progress.Status, r.err = Failed, errors.Join(r.err, err)
		r.snapshot.Store(&failed)
	}
}

// end stops the run for a reason, unless it has one. The caller holds the mutex.
func (r *Run) end(reason Status) {
	if !r.status.Ended() {
		r.status = reason
	}
	r.cancel()
}
