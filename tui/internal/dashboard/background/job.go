package background

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/dtwa"
	"weiss/engine/exact"
	"weiss/tui/internal/report/reference"
)

type result interface {
	exact.Table | dtwa.Table | reference.Curves | engine.Ensemble | engine.Trajectory
}

// Job is a result for one set of settings. Other settings cancel it.
type Job[T result] struct {
	Result *T
	Err    error

	subject string             // the settings that matter to it, as TOML
	cancel  context.CancelFunc // nil until it has been started
}

func (j *Job[T]) started() bool { return j.cancel != nil }

// Idle reports whether the job could be started, and has not been.
func (j *Job[T]) Idle() bool { return !j.started() && j.Err == nil }

// Busy reports whether the job is at work.
func (j *Job[T]) Busy() bool { return j.started() && j.Result == nil && j.Err == nil }

// setSubject resets the job if the subject is a new one.
func (j *Job[T]) setSubject(subject string) {
	if j.subject != subject {
		j.subject = subject
		j.reset()
	}
}

// reset stops the job and forgets its result.
func (j *Job[T]) reset() {
	if j.started() {
		j.cancel()
	}
	*j = Job[T]{subject: j.subject}
}

// finished brings a job's result back to the goroutine that owns the job.
type finished[T result] struct {
	ctx    context.Context // is cancelled if the job has been reset since
	result *T
	err    error
}

func (finished[T]) forBackground() {}

// start returns the command that does the work, or nil if the job has been started already.
func (j *Job[T]) start(ctx context.Context, compute func(context.Context) (*T, error)) tea.Cmd {
	if j.started() {
		return nil
	}
	ctx, j.cancel = context.WithCancel(ctx)
	return func() tea.Msg {
		result, err := compute(ctx)
		return finished[T]{ctx: ctx, result: result, err: err}
	}
}

func (j *Job[T]) take(message finished[T]) {
	if message.ctx.Err() == nil {
		j.Result, j.Err = message.result, message.err
	}
}
