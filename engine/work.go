package engine

import (
	"context"
	"runtime"
	"time"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/workers/cputime"
	"weiss/engine/internal/workers/parallel"
)

// A queue hands chunks out in order and takes their sums back in that order, so that the totals do
// not depend on which worker finished first.
type queue struct {
	todo            sums.Todo
	buffers         chan []float64 // limits the chunks in flight; nil until first used
	finished        map[int64]sampledChunk
	issued, summing int64 // places in the order
	judging         bool  // a worker is reading the totals without the mutex, so none may add to them
}

type sampledChunk struct {
	number int64
	sums   []float64
	cpu    time.Duration
}

func newQueue(todo sums.Todo, workers int) queue {
	q := queue{
		todo:     todo,
		buffers:  make(chan []float64, plan.ChunksAhead*workers),
		finished: map[int64]sampledChunk{},
	}
	for range cap(q.buffers) {
		q.buffers <- nil
	}
	return q
}

// sample runs the pilots, prepares the methods, and then keeps the workers going until the run ends.
func (r *Run) sample(ctx context.Context) error {
	control := method.Control{Proceed: r.gate.proceed, Progress: r.setPrepared}
	if r.compiled.NeedsPilots {
		compiled, err := r.compiled.Choose(ctx, control)
		if err != nil {
			return err
		}
		r.mutex.Lock()
		r.install(compiled, emptyState(compiled))
		r.mutex.Unlock()
	}

	// A run that is continued may have nothing left to do.
	r.mutex.Lock()
	err := r.checkTarget(ctx)
	idle := r.samples >= r.goal || r.status.Ended()
	r.mutex.Unlock()
	if idle || err != nil {
		return err
	}

	if err := r.compiled.Prepare(ctx, control); err != nil {
		return err
	}
	workers := r.beginSampling(parallel.Workers(ctx))
	return parallel.Tasks(parallel.WithWorkers(ctx, workers), workers, func(int) error {
		err := parallel.Guard(func() error { return r.sampleChunks(ctx) })
		if err != nil {
			r.cancel()
		}
		return err
	})
}

func (r *Run) setPrepared(fraction float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.prepared = fraction
	if r.status == Sampling {
		r.status = Preparing
	}
	r.announce()
}

// beginSampling returns how many of the workers fit in memory and have work.
func (r *Run) beginSampling(wanted int) int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	todo := r.work.Todo()
	workers, notice := r.compiled.FitWorkers(int(min(int64(wanted), todo.AtMost())))
	if notice != "" {
		r.warnings = append(r.warnings, notice)
	}
	r.state.WeissField = r.compiled.WeissField
	if r.status == Preparing {
		r.status = Sampling
		r.prepared = 1
		r.announce()
	}
	r.queue = newQueue(todo, workers)
	r.clock.start(r.samples)
	return workers
}

// newProceed returns what a worker's sampler asks whether to go on. Now and then it also yields, which lets other
// goroutines, a dashboard's above all, in without the scheduler's 10 ms wait.
func (r *Run) newProceed(meter *cputime.Meter) func() bool {
	const callsPerLook, slice = 32, 2 * time.Millisecond
	calls := 0
	yielded := time.Now()
	return func() bool {
		calls++
		if calls%callsPerLook == 0 && time.Since(yielded) > slice {
			meter.Stop()
			runtime.Gosched()
			meter.Start()
			yielded = time.Now()
		}
		return r.gate.proceed()
	}
}

// sampleChunks is the loop of one worker.
func (r *Run) sampleChunks(ctx context.Context) error {
	var meter cputime.Meter
	proceed := r.newProceed(&meter)
	sample := r.compiled.NewChunkSampler(ctx)
	for {
		var buffer []float64
		select {
		case buffer = <-r.queue.buffers:
		case <-ctx.Done():
			return nil
		}
		if buffer == nil {
			buffer = make([]float64, r.compiled.Layout.Width())
		}

		place, chunk, ok := r.takeChunk()
		err := context.Canceled
		if ok {
			meter.Start()
			err = sample(chunk, buffer, proceed)
			meter.Stop()
		}
		if err != nil {
			r.queue.buffers <- buffer
			return unlessCancelled(err)
		}
		sampled := sampledChunk{number: chunk, sums: buffer, cpu: meter.Take()}
		if err := r.commitChunk(ctx, place, sampled); err != nil {
			return err
		}
	}
}

func (r *Run) takeChunk() (place, chunk int64, ok bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	chunk, ok = r.queue.todo.Next()
	if ok {
		r.queue.issued++
	}
	return r.queue.issued - 1, chunk, ok
}

// commitChunk adds a chunk to the totals once those before it are, and then any that waited for it.
func (r *Run) commitChunk(ctx context.Context, place int64, sampled sampledChunk) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	q := &r.queue
	q.finished[place] = sampled
	for !q.judging && !r.status.Ended() {
		next, ok := q.finished[q.summing]
		if !ok {
			break
		}
		delete(q.finished, q.summing)
		q.summing++
		r.addChunk(next)
		q.buffers <- next.sums
		if err := r.checkTarget(ctx); err != nil {
			return err
		}
	}
	return nil
}

// addChunk is called with the mutex held.
func (r *Run) addChunk(chunk sampledChunk) {
	batch := r.work.Batch(r.work.Seed, chunk.number, r.compiled.Layout.Batches)
	width := len(chunk.sums)
	floats.Add(r.state.Sums[batch*width:][:width], chunk.sums)

	r.work.Record(chunk.number)
	r.state.CPU += chunk.cpu
	r.samples += r.work.Size(chunk.number)
	r.clock.count(r.samples)
	r.announce()
}

// checkTarget is called with the mutex held, and lets go of it while it reads the totals.
func (r *Run) checkTarget(ctx context.Context) error {
	if r.target == nil || !r.target.Due(r.samples) && r.samples < r.goal {
		return nil
	}

	var report *trust.Report
	progress := r.progress()
	r.queue.judging = true
	r.mutex.Unlock()
	err := parallel.Guard(func() (err error) {
		report, err = judge(ctx, r.compiled, r.state.Sums, progress)
		return err
	})
	r.mutex.Lock()
	r.queue.judging = false
	if err != nil {
		return err
	}

	var patience time.Duration
	if !r.deadline.IsZero() {
		patience = time.Until(r.deadline) + r.options.TimeLimit/2
	}
	switch met, outOfReach := r.target.Decide(report, r.goal, patience); {
	case met:
		r.end(TargetReached)
	case outOfReach != "":
		r.warnings = append(r.warnings, outOfReach)
		r.end(TargetUnreachable)
	}
	return nil
}
