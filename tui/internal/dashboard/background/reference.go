package background

import (
	"context"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine/exact"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/words"
)

// briefLimits are those of a stand-in that nobody asked for. It leaves the other cores to the run, and the memory
// ends it at work that takes a few seconds.
var briefLimits = reference.Limits{Workers: 1, Memory: 100 << 20, Time: time.Minute}

// Reference returns the curves to draw the run against, or nil.
func (j *Jobs) Reference() *reference.Curves {
	switch {
	case j.Exact.Result != nil:
		return reference.FromExact(j.Exact.Result)
	case j.standIn != nil:
		return j.standIn.Best()
	}
	return nil
}

// Solving reports whether a reference is being computed, and so may change without a message.
func (j *Jobs) Solving() bool { return j.Exact.Busy() || j.standInJob.Busy() || j.approximation.Busy() }

// Solved returns the per cent done of an exact solution that is Busy.
func (j *Jobs) Solved() int { return int(j.percentSolved.Load()) }

// followReference drops the reference of another quench, and starts a new one if that is quick. It waits for the
// run's first curves, which matter more.
func (j *Jobs) followReference() tea.Cmd {
	if subject := j.seen.Settings.WithoutSampling().TOML(); subject != j.Exact.subject {
		j.Exact.setSubject(subject)
		j.standInJob.setSubject(subject)
		j.standIn = nil
		j.standInFurther = false
	}
	if !j.Exact.Idle() || !session.HasCurves(j.seen) {
		return nil
	}

	cost, err := exact.Estimate(j.seen.Settings)
	if err != nil {
		j.Exact.Err = err
		j.standIn = reference.StandInFor(j.seen.Settings)
		return j.solveStandIn(briefLimits)
	}
	if cost > reference.Quick {
		return nil
	}
	return j.solveExactly()
}

func (j *Jobs) solveExactly() tea.Cmd {
	// The work runs on another goroutine, and so must not read j.
	s := j.seen.Settings
	percent := new(atomic.Int32)
	j.percentSolved = percent
	return j.Exact.start(j.ctx, func(ctx context.Context) (*exact.Table, error) {
		return exact.Solve(ctx, s, func(fraction float64) { percent.Store(int32(100 * fraction)) })
	})
}

func (j *Jobs) solveStandIn(limits reference.Limits) tea.Cmd {
	standIn := j.standIn
	if standIn == nil {
		return nil
	}
	return j.standInJob.start(j.ctx, func(ctx context.Context) (*reference.Curves, error) {
		return standIn.Solve(ctx, limits)
	})
}

// solveAnyway answers a [Solve].
func (j *Jobs) solveAnyway() (tea.Cmd, notice.Notice) {
	switch {
	case j.seen == nil || j.Exact.Busy():
		return nil, notice.Notice{}
	case j.standIn != nil:
		return j.takeStandInFurther()
	case j.Exact.Err != nil:
		return nil, notice.Warn(j.Exact.Err)
	case j.Exact.Result != nil:
		return nil, notice.Say("The exact curve is on chart 1.")
	}

	cost, err := exact.Estimate(j.seen.Settings)
	if err != nil {
		return nil, notice.Warn(err)
	}
	return j.solveExactly(), notice.Say("Solving exactly, which takes about " + words.Duration(cost) + ".")
}

// takeStandInFurther solves the stand-in again without the brief limits, unless that has been done or is needless.
func (j *Jobs) takeStandInFurther() (tea.Cmd, notice.Notice) {
	const tooLarge = "This lattice is too large to solve. "
	job := &j.standInJob
	complete := job.Result != nil && job.Result.Complete()
	switch {
	case j.standInFurther && job.Err != nil:
		return nil, notice.Warn(job.Err)
	case j.standInFurther && job.Busy():
		return nil, notice.Say(tooLarge + reference.StillGoingFurther)
	case j.standInFurther || complete:
		return nil, notice.Say(tooLarge + reference.GoesNoFurther)
	}

	j.standInFurther = true
	job.reset()
	return j.solveStandIn(reference.Limits{}), notice.Say(tooLarge + reference.GoingFurther)
}
