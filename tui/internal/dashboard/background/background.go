// Package background computes what the charts show beside a run's own results: a reference curve (reference.go),
// the approximation (approximation.go), and a few trajectories looked at one by one (survey.go).
//
// Start with [Jobs.Follow], which takes each snapshot and returns the commands that do the work. Their results come
// back as messages to [Jobs.Update], and wait in a [Job] for the panes to read.
package background

import (
	"context"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/dtwa"
	"weiss/engine/exact"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/report/reference"
)

// Jobs belongs to the run on screen.
type Jobs struct {
	Exact      Job[exact.Table]
	Ensemble   Job[engine.Ensemble]
	Trajectory Job[engine.Trajectory]

	ctx      context.Context
	seen     *engine.Snapshot // the last that was followed
	surveyed bool             // the survey was on screen then

	percentSolved *atomic.Int32 // of Exact

	standIn        *reference.StandIn // nil unless the quench has one, and no exact solution
	standInJob     Job[reference.Curves]
	standInFurther bool // the user has asked for more than the brief limits give

	approximation      Job[dtwa.Table]
	approximatedSoFar  *atomic.Pointer[dtwa.Table]
	wantsApproximation bool
}

// New returns jobs that end with ctx.
func New(ctx context.Context) *Jobs { return &Jobs{ctx: ctx} }

// Msg is a request for a job, or its result.
type Msg interface{ forBackground() }

// Solve asks for a reference that is too slow to start unasked.
type Solve struct{}

func (Solve) forBackground() {}

// Update handles a message.
func (j *Jobs) Update(message Msg) (tea.Cmd, notice.Notice) {
	switch message := message.(type) {
	case Solve:
		return j.solveAnyway()
	case ToggleApproximation:
		return j.toggleApproximation()
	case finished[dtwa.Table]:
		j.approximation.take(message)
		return nil, notice.Warn(j.approximation.Err)
	case finished[exact.Table]:
		j.Exact.take(message)
	case finished[reference.Curves]:
		j.standInJob.take(message)
	case finished[engine.Ensemble]:
		j.Ensemble.take(message)
	case finished[engine.Trajectory]:
		j.Trajectory.take(message)
	}
	return nil, notice.Notice{}
}

// Follow starts what the screen now needs. surveying says that it has a chart of single trajectories.
func (j *Jobs) Follow(snapshot *engine.Snapshot, surveying bool) tea.Cmd {
	surveyIsNew := surveying && !j.surveyed
	if snapshot == nil || snapshot == j.seen && !surveyIsNew {
		return nil
	}
	j.seen = snapshot
	j.surveyed = surveying
	return tea.Batch(j.followReference(), j.followApproximation(), j.followSurvey(surveying))
}
