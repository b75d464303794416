package cli

import (
	"context"
	"errors"
	"time"
)

// unlessCancelled waits for work that cannot be cancelled, such as reading a blocked pipe, until
// ctx is. It then leaves the work to end with the process, so that must write no file. At worst it
// leaves a run file's lock, which the next writer clears.
func unlessCancelled[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}

// A timeLimit counts from the start of a command. A length of 0 is no limit.
type timeLimit struct {
	started time.Time
	length  time.Duration
}

func startTimeLimit(length time.Duration) timeLimit {
	return timeLimit{started: time.Now(), length: length}
}

// left is for the engine, and so is 0 only without a limit.
func (l timeLimit) left() time.Duration {
	if l.length == 0 {
		return 0
	}
	return max(l.length-time.Since(l.started), time.Nanosecond)
}

// setUp is [unlessCancelled] that also gives up soon after the limit. The grace lets even the
// shortest limit print what a run file already holds.
func setUp[T any](ctx context.Context, l timeLimit, work func() (T, error)) (T, error) {
	const grace = 500 * time.Millisecond
	if l.length > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadlineCause(ctx, l.started.Add(l.length).Add(grace),
			errors.New("no table: the time limit was up while the settings were still being read and set up"))
		defer cancel()
	}
	return unlessCancelled(ctx, work)
}
