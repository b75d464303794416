package background

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
)

// followSurvey drops the trajectories of other settings, and starts new ones if they are on screen.
func (j *Jobs) followSurvey(onScreen bool) tea.Cmd {
	s := j.seen.Settings
	s.Samples = surveySamples(s)
	subject := s.TOML()
	j.Ensemble.setSubject(subject)
	j.Trajectory.setSubject(subject)

	methodMayChange := j.seen.Progress.Status == engine.Preparing
	if !onScreen || methodMayChange {
		return nil
	}
	survey := func(ctx context.Context) (*engine.Ensemble, error) { return engine.Survey(ctx, s) }
	trace := func(ctx context.Context) (*engine.Trajectory, error) { return engine.Trace(ctx, s) }
	return tea.Batch(j.Ensemble.start(j.ctx, survey), j.Trajectory.start(j.ctx, trace))
}

// surveySamples returns as many trajectories as take about a second.
func surveySamples(s quench.Settings) int64 {
	const (
		siteStepsPerSecond = 2e8
		fewest             = 256  // or a histogram has no shape
		most               = 8192 // a terminal could not show the gain from more
	)
	siteSteps := float64(s.SiteCount()) * s.TMax / s.Dt
	return int64(max(min(siteStepsPerSecond/siteSteps, most), fewest))
}
