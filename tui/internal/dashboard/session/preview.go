package session

import (
	"cmp"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/jobs/field"
	"weiss/tui/internal/jobs/group"
)

// Choosing reports whether the wanted run's field, gauge or step still waits for the engine's pilot runs.
func (s *Session) Choosing() bool { return leftToPilots(s.Plan.Settings) }

// StillChoosing is the answer to a key that needs that choice.
var StillChoosing = notice.Say("The method is still being chosen. Try again in a moment.")

func leftToPilots(s quench.Settings) bool {
	return s.Weiss == quench.WeissAuto || s.Dt == 0 || len(s.Gauge) == 0 && field.HasGauge(s.Weiss)
}

// Preview returns at once the plan that d would run by, as a change from the wanted run. What pilot
// runs choose is filled in if a run of the session has shown it, and else left open.
func (s *Session) Preview(d Draft) (engine.Plan, error) {
	return s.preview(d.unsettingStaleChoices(s.Wanted).Settings)
}

func (s *Session) preview(asked quench.Settings) (engine.Plan, error) {
	plan, err := engine.Preview(asked)
	if err != nil {
		return plan, err
	}
	if asked.Dt == 0 && field.HasGauge(plan.Settings.Weiss) {
		plan.Settings.Dt = 0 // it only stood in for the step that the pilots choose with the gauge
	}
	if !leftToPilots(plan.Settings) {
		return plan, nil
	}

	for _, r := range s.Runs() {
		if chosen, same := r.choiceFor(asked); same {
			known, err := engine.Preview(chosen)
			known.Notices = plan.Notices
			return known, err
		}
	}
	plan.Settings.Estimator = asked.Estimator
	return plan, nil
}

// choiceFor fills in what was chosen for this run, if the pilots would choose the same for these
// settings. They depend on neither the step, the seed nor the samples.
func (r *Run) choiceFor(asked quench.Settings) (chosen quench.Settings, same bool) {
	if r.Snapshot == nil || r.Snapshot.Progress.Samples == 0 {
		return asked, false
	}
	if asked.Dt == 0 && r.Settings.Dt != 0 { // this run was given its step, so it has not shown the pilots'
		return asked, false
	}
	used := r.Snapshot.Settings

	own := r.Settings
	own.Dt = asked.Dt
	own.Seed = asked.Seed
	if own.Weiss == quench.WeissAuto && asked.Weiss == used.Weiss {
		own.Weiss = asked.Weiss
	}

	chosen = asked
	chosen.Weiss = used.Weiss
	chosen.Gauge = used.Gauge
	chosen.Tile = used.Tile
	chosen.Estimator = used.Estimator
	chosen.Dt = cmp.Or(asked.Dt, used.Dt)
	return chosen, group.SameRun(own, asked)
}

// Follow takes note of what the engine has chosen for the run on screen. Only then can the history
// be searched for that run, which the command does.
func (s *Session) Follow() tea.Cmd {
	r := s.Current
	if s.Choosing() && r.Snapshot.Progress.Samples > 0 && r.Snapshot != s.followed {
		s.followed = r.Snapshot
		_ = s.want(s.Wanted) // it has been checked
	}
	if r.search == searchDone || r.Snapshot.Progress.Samples == 0 {
		return nil
	}
	return s.lookForSaved(r)
}
