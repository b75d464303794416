// Package parallel is the engine's one pool of workers. [Tasks] runs numbered tasks on as many goroutines as the
// context allows, and [Ranges] does so for the parts of a loop. Unlike errgroup, the pool turns a panic into an error,
// and the caller is one of its workers.
package parallel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

type workersKey struct{}

// WithWorkers limits the pools under the context to this many goroutines each. 0 is all cores.
func WithWorkers(ctx context.Context, workers int) context.Context {
	return context.WithValue(ctx, workersKey{}, workers)
}

// Workers returns how many goroutines a pool under the context may have.
func Workers(ctx context.Context) int {
	workers, _ := ctx.Value(workersKey{}).(int)
	return cmp.Or(workers, runtime.GOMAXPROCS(0))
}

// Tasks does the tasks numbered from 0 to before count, in any order. It starts no more once one
// has failed or panicked, or the context is cancelled, and returns that error.
func Tasks(ctx context.Context, count int, do func(task int) error) error {
	var next atomic.Int64
	var failure atomic.Pointer[error] // the first
	takeTasks := func() error {
		for ctx.Err() == nil && failure.Load() == nil {
			task := int(next.Add(1) - 1)
			if task >= count {
				break
			}
			if err := do(task); err != nil {
				return err
			}
		}
		return nil
	}
	work := func() {
		if err := Guard(takeTasks); err != nil {
			failure.CompareAndSwap(nil, new(err))
		}
	}

	var others sync.WaitGroup
	for range min(count, Workers(ctx)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()

	if err := failure.Load(); err != nil {
		return *err
	}
	return ctx.Err()
}

// Ranges cuts [0, count) into stretches of the given length and calls work on each, in any order.
// Its error is the context's. A panic in work is raised again in the caller.
func Ranges(ctx context.Context, count, length int, work func(first, end int)) error {
	ranges := (count + length - 1) / length
	err := Tasks(ctx, ranges, func(task int) error {
		work(task*length, min((task+1)*length, count))
		return nil
	})
	if caught, ok := errors.AsType[*panicError](err); ok {
		caught.raise()
	}
	return err
}

type panicError struct {
	message string
	raise   func() // panics again, with the same cause
}

func (e *panicError) Error() string { return e.message }

// Guard turns a panic into an error. Unhandled, it would end the program with the terminal raw and
// the run unsaved.
func Guard(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &panicError{
				message: fmt.Sprintf("internal error: %v\n%s", cause, debug.Stack()),
				raise:   func() { panic(cause) },
			}
		}
	}()
	return do()
}
