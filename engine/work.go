package engine

import (
	"context"
	"runtime"
	"time"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/estimate"
)

// chunksAhead is how many results each worker may have waiting for an earlier chunk.
const chunksAhead = 4

// A queue hands chunks out in order and takes their sums back in that order, so that the totals do
// not depend on which worker finished first.
type queue struct {
	todo            todo
	buffers         chan []float64 // limits the chunks in flight; nil until first used
	finished        map[int64]result
	issued, summing int64 // tickets
}

type result struct {
	chunk int64
	sums  []float64
}

func newQueue(state *State, workers int) queue {
	q := queue{todo: newTodo(state), buffers: make(chan []float64, chunksAhead*workers), finished: map[int64]result{}}
	for range cap(q.buffers) {
		q.buffers <- nil
	}
	return q
}

func (r *Run) sample(ctx context.Context) error {
	b := r.blueprint
	r.mutex.Lock()
	r.checkTarget()
	workers := int(min(int64(r.options.Workers), r.queue.todo.atMost()))
	idle := r.samples >= r.goal || r.status.Ended()
	r.mutex.Unlock()
	if idle {
		return nil
	}
	err := b.ready(ctx, r.options.Workers, r.gate.proceed, func(fraction float64) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.prepared = fraction
		r.announce()
	})
	if err != nil {
		return err
	}
	partners, ok := b.design.ChoosePartners(b.system, r.gate.proceed)
	if !ok {
		return nil
	}
	r.mutex.Lock()
	if r.status == Preparing {
		r.state.WeissField, r.status, r.prepared = b.system.Averaged, Sampling, 1
		r.announce()
	}
	r.clock.start(workers, r.samples)
	r.mutex.Unlock()
	return inParallel(workers, workers, func(int) error {
		err := guarded(func() error { r.work(ctx, estimate.NewSampler(b.design, b.system, partners)); return nil })
		if err != nil {
			r.cancel()
		}
		return err
	})
}

func (r *Run) work(ctx context.Context, sampler *estimate.Sampler) {
	// Yielding lets other goroutines, a dashboard's above all, in without the scheduler's 10 ms wait.
	const callsPerLook, slice = 32, 2 * time.Millisecond
	calls, yielded := 0, time.Now()
	proceed := func() bool {
		if calls++; calls%callsPerLook == 0 && time.Since(yielded) > slice {
			runtime.Gosched()
			yielded = time.Now()
		}
		return r.gate.proceed()
	}
	for {
		var sums []float64
		select {
		case sums = <-r.queue.buffers:
		case <-ctx.Done():
			return
		}
		if sums == nil {
			sums = make([]float64, r.blueprint.design.Width)
		}
		ticket, chunk, ok := r.take()
		if !ok || !sampler.Sample(chunk, sums, proceed) {
			r.queue.buffers <- sums
			return
		}
		r.hand(ticket, result{chunk, sums})
	}
}

func (r *Run) take() (ticket, chunk int64, ok bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if chunk, ok = r.queue.todo.next(); ok {
		r.queue.issued++
	}
	return r.queue.issued - 1, chunk, ok
}

func (r *Run) hand(ticket int64, finished result) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	q := &r.queue
	q.finished[ticket] = finished
	for next, ok := q.finished[q.summing]; ok && !r.status.Ended(); next, ok = q.finished[q.summing] {
		delete(q.finished, q.summing)
		q.summing++
		batch := estimate.Batch(next.chunk, r.state.Settings.Batches)
		floats.Add(r.state.Sums[batch*len(next.sums):][:len(next.sums)], next.sums)
		r.state.record(next.chunk)
		r.samples += int64(next.sums[0])
		q.buffers <- next.sums
		r.clock.count(r.samples)
		r.checkTarget()
		r.announce()
	}
}
