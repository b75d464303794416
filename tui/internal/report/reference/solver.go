package reference

import (
	"context"
	"time"

	"weiss/engine/quench"
)

// Solver computes one kind of curves for a command. If it is stopped and has something to show, it returns both that
// and the error.
type Solver func(ctx context.Context, s quench.Settings, limits Limits, user Listener) (*Curves, error)

// Limits bound the work on some curves. Zero leaves one to the solver.
type Limits struct {
	Workers int
	Time    time.Duration
	Memory  int64 // in bytes
}

// Listener hears from a [Solver] at work, on the goroutine that called it.
type Listener interface {
	Notice(sentence string)
	Progress(fraction float64, remark string)
}
