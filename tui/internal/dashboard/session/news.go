package session

import (
	"slices"
	"time"

	"weiss/engine"
)

// Activity says how soon there may be news.
type Activity struct {
	Busy      bool          // a run may still publish some
	Age       time.Duration // of the run on screen, since it was last started
	HasCurves bool
	HasErrors bool // its curves have error bars
	Urgent    bool // the next news has the first error bars or far more samples, or is the last for now
}

// Activity describes the runs at this moment.
func (s *Session) Activity() Activity {
	mayPublish := func(r *Run) bool {
		hasPaused := s.Paused && r.Snapshot.Progress.Status == engine.Paused
		return r.live() && !hasPaused
	}
	return Activity{
		Busy:      slices.ContainsFunc(s.Running(), mayPublish),
		Age:       time.Since(s.Current.began),
		HasCurves: HasCurves(s.Current.Snapshot),
		HasErrors: hasErrors(s.Current.Snapshot),
		Urgent:    s.Paused || s.Current.hasUrgentNews(),
	}
}

// hasUrgentNews reports whether the engine has the run's first error bars, far more samples, or its end, before the
// screen does.
func (r *Run) hasUrgentNews() bool {
	if !r.live() {
		return false
	}
	latest := r.engineRun.Snapshot()
	firstErrors := hasErrors(latest) && !hasErrors(r.Snapshot)
	const outdatedBy = 10 // a factor in samples, which moves the verdict well beyond its noise
	isOutdated := hasErrors(latest) && latest.Progress.Samples >= outdatedBy*r.Snapshot.Progress.Samples
	return firstErrors || isOutdated || latest.Progress.Status.Ended()
}

// HasCurves is false until the samples are enough for a first value.
func HasCurves(s *engine.Snapshot) bool {
	return len(s.Forecast.Points) > 0 || s.Draws > 1 || s.Progress.Samples > 0 && s.Progress.Status.Ended()
}

func hasErrors(s *engine.Snapshot) bool { return s.Norm.Trusted[0] }

// Shown returns the name and the results of the run on screen.
func (s *Session) Shown() (string, *engine.Snapshot) { return s.Current.Shown() }

// Refresh takes the latest results of all that is running, and reports whether any are new.
func (s *Session) Refresh() bool {
	news := false
	for _, r := range s.Running() {
		if !r.tooRoughToShow() && r.refresh() {
			news = true
		}
	}
	if news {
		s.noteRuns()
	}
	return news
}

// tooRoughToShow holds back, for a moment after a start, curves that have no error bars yet.
func (r *Run) tooRoughToShow() bool {
	const moment = 60 * time.Millisecond
	if !r.live() || time.Since(r.began) >= moment {
		return false
	}
	latest := r.engineRun.Snapshot()
	return !hasErrors(latest) && !latest.Progress.Status.Ended()
}
