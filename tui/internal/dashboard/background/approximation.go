package background

import (
	"context"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"

	"weiss/engine/dtwa"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/report/reference"
)

// ToggleApproximation draws the DTWA approximation, or takes it away. It then follows the quench on screen.
type ToggleApproximation struct{}

func (ToggleApproximation) forBackground() {}

// Approximation returns its curves so far, or nil if they are not drawn.
func (j *Jobs) Approximation() *reference.Curves {
	if !j.Approximating() || j.approximatedSoFar == nil {
		return nil
	}
	table := j.approximation.Result
	if table == nil {
		table = j.approximatedSoFar.Load()
	}
	if table == nil {
		return nil
	}
	return reference.FromApproximation(table)
}

// Approximating reports whether the approximation is asked for, and the quench has one.
func (j *Jobs) Approximating() bool { return j.wantsApproximation && j.CanApproximate() }

// CanApproximate reports whether the quench on screen has an approximation.
func (j *Jobs) CanApproximate() bool {
	if j.seen == nil || j.approximation.Err != nil {
		return false
	}
	_, ok := reference.ApproximationBeside(j.seen.Settings)
	return ok
}

func (j *Jobs) toggleApproximation() (tea.Cmd, notice.Notice) {
	switch {
	case j.approximation.Err != nil:
		return nil, notice.Warn(j.approximation.Err)
	case !j.CanApproximate():
		return nil, notice.Say("The DTWA approximation needs a product start, and gives no Loschmidt rate.")
	}
	j.wantsApproximation = !j.wantsApproximation
	if !j.wantsApproximation && j.approximation.Busy() {
		j.approximation.reset()
	}
	return j.followApproximation(), notice.Notice{}
}

func (j *Jobs) followApproximation() tea.Cmd {
	j.approximation.setSubject(j.Exact.subject)
	if !j.approximation.Idle() {
		return nil
	}
	j.approximatedSoFar = nil
	if !j.Approximating() {
		return nil
	}

	// The work runs on another goroutine, and so must not read j.
	s, _ := reference.ApproximationBeside(j.seen.Settings)
	soFar := new(atomic.Pointer[dtwa.Table])
	j.approximatedSoFar = soFar
	return j.approximation.start(j.ctx, func(ctx context.Context) (*dtwa.Table, error) {
		return dtwa.Solve(ctx, s, dtwa.Options{Improved: soFar.Store})
	})
}
