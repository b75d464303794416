// Package engine simulates quantum spin dynamics exactly, as a mean over stochastic trajectories,
// after Begg, Green and Bhaseen, "Trajectory-Resolved Weiss Fields for Quantum Spin Dynamics"
// (arXiv:2209.09409).
//
// [Start] begins a run in the background. Its [Snapshot] holds the results so far, and its [State]
// the sums from which it can be continued or merged. The same settings give the same results on
// one kind of processor, whatever the number of workers.
//
// To read the source, start at run.go, which has the life of a run. work.go hands chunks to the workers, publish.go
// makes the snapshots, and checkpoint.go lends the sums to be saved.
package engine

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Run is a simulation on background goroutines. Its methods are safe for concurrent use.
type Run struct {
	options   Options
	replaced  *State          // an average that the run samples again, or nil
	deadline  time.Time       // zero without a time limit
	going     context.Context // cancelled when the workers are to stop
	cancel    context.CancelFunc
	gate      gate
	snapshot  atomic.Pointer[Snapshot]
	published *plan.Run // of the snapshot; only publish uses it, and its calls never overlap
	news      chan struct{}
	stopped   chan struct{} // closed once the sums are final
	saving    sync.RWMutex  // read-locked by each Checkpoint, which the last snapshot waits for
	done      chan struct{}
	err       error // set before done closes

	mutex         sync.Mutex // guards the rest
	compiled      *plan.Run
	state         *State // but for its chunks, which work has
	work          *sums.Work
	samples, goal int64
	status        Status // never Paused: the gate knows that
	prepared      float64
	clock         clock
	queue         queue
	target        *trust.Target // nil without one
	warnings      []string      // on the run, rather than its results
}

// Start resolves s and returns at once. Cancelling ctx ends the run, within 100 ms, as Interrupted.
// Bad settings or options, and a Resume with other settings, give a *quench.Error that names them.
func Start(ctx context.Context, s quench.Settings, o Options) (*Run, error) {
	if o.Resume != nil {
		compiled, state, err := o.Resume.resume(s, o.Shard)
		if err != nil {
			return nil, err
		}
		return launch(ctx, compiled, state, o)
	}
	if err := o.checkTargetError(); err != nil {
		return nil, err
	}
	compiled, err := plan.NewForTarget(s, o.TargetError)
	if err != nil {
		return nil, err
	}
	return launch(ctx, compiled, emptyState(compiled), o)
}

func launch(ctx context.Context, compiled *plan.Run, state *State, o Options) (*Run, error) {
	if err := o.check(compiled.Settings); err != nil {
		return nil, err
	}
	replaced := o.Resume
	if replaced != nil && !replaced.IsRedoneBy(compiled.Settings) {
		replaced = nil
	}
	o.Resume = nil
	r := &Run{
		options:  o,
		replaced: replaced,
		news:     make(chan struct{}, 1),
		stopped:  make(chan struct{}),
		done:     make(chan struct{}),
		clock:    clock{elapsed: state.Elapsed},
	}
	if o.TimeLimit > 0 {
		r.deadline = time.Now().Add(o.TimeLimit)
	}
	r.install(compiled, state)
	ctx, r.cancel = context.WithCancel(parallel.WithWorkers(ctx, o.Workers))
	r.going = ctx
	r.gate.open(ctx)
	if err := r.publishFirst(ctx); err != nil {
		r.cancel()
		return nil, err
	}
	go r.supervise(ctx)
	return r, nil
}

// install makes the run that of a compiled plan. Once the run is going, the caller holds the mutex.
func (r *Run) install(compiled *plan.Run, state *State) {
	state.Shard = r.options.Shard
	r.compiled = compiled
	r.state = state
	r.work = state.work()
	r.samples, r.goal = r.work.Progress()

	r.status = cmp.Or(r.status, Sampling)
	lacksField := compiled.WeissFieldLength() > 0 && state.WeissField == nil
	if r.status == Sampling && (compiled.NeedsPilots || lacksField) {
		r.status = Preparing
	}
	if r.options.TargetError > 0 {
		r.target = trust.NewTarget(r.options.TargetError, r.options.TargetTime, compiled.Settings.Every, compiled.Rows)
	}
}

// Snapshot returns the latest results without blocking, never nil. The pointer changes only when
// there is news, at most about 20 times a second.
func (r *Run) Snapshot() *Snapshot { return r.snapshot.Load() }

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

// supervise samples, with a publisher beside it, and ends with the last snapshot.
func (r *Run) supervise(ctx context.Context) {
	defer close(r.done)
	if !r.deadline.IsZero() {
		timer := time.AfterFunc(time.Until(r.deadline), func() {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			r.end(TimeLimitReached)
		})
		defer timer.Stop()
	}

	published := make(chan error, 1)
	go func() {
		defer r.cancel()
		published <- r.publishNews(ctx)
	}()
	err := parallel.Guard(func() error { return r.sample(ctx) })

	r.cancel()
	r.stop()
	r.err = errors.Join(unlessCancelled(err), unlessCancelled(<-published))
	r.settle()

	r.saving.Lock()
	r.saving.Unlock() //nolint:staticcheck // it only waits for the last saves
	if err := r.publish(context.WithoutCancel(ctx), nil); err != nil {
		r.err = errors.Join(r.err, err)
		failed := *r.Snapshot()
		failed.Progress.Status = Failed
		r.snapshot.Store(&failed)
	}
}

func unlessCancelled(err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	return err
}

// stop makes the state final, once the workers have ended.
func (r *Run) stop() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.clock.stop()
	close(r.stopped)
}

// settle decides why the run ended.
func (r *Run) settle() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch {
	case r.err != nil:
		r.status = Failed
	case r.samples >= r.goal && r.status != TargetReached:
		r.status = Complete
	case !r.status.Ended():
		r.status = Interrupted
	}
}

// end stops the run for a reason, unless it has one. The caller holds the mutex.
func (r *Run) end(reason Status) {
	if !r.status.Ended() {
		r.status = reason
	}
	r.cancel()
}
