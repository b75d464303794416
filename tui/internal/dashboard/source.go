package dashboard

import (
	"context"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/jobs/watch"
)

// source is where the run on screen comes from: a session, or files that others write.
type source interface {
	group.Member
	// Refresh reports whether there is something new to draw.
	Refresh() bool
	Activity() session.Activity
}

// watchedRun is runs that the keys do not steer: those of other processes, or a sweep.
type watchedRun struct {
	name  string
	paths []string

	watcher *watch.Watcher // one of these two is nil
	live    *liveSweep

	view      *watch.View
	refreshed time.Time
	chosen    *int // the member of a family that the user has put on screen
}

func (w *watchedRun) Shown() (string, *engine.Snapshot) {
	if w.hasFamily() {
		return w.name, w.view.Family.Members[w.member()].Snapshot
	}
	return w.name, w.view.Snapshot
}

func (w *watchedRun) hasFamily() bool { return w.view.Family != nil && len(w.view.Family.Members) > 0 }

// member returns the one on screen. Until the user chooses, that is the first with results.
func (w *watchedRun) member() int {
	sampled := w.view.Family.Sampled()
	switch {
	case w.chosen != nil && slices.Contains(sampled, *w.chosen):
		return *w.chosen
	case len(sampled) > 0:
		return sampled[0]
	}
	return 0
}

// family lays the members out for the charts. It is nil for a single run.
func (w *watchedRun) family() *pane.Sweep {
	if !w.hasFamily() {
		return nil
	}
	return pane.NewSweep(w.view.Family, w.member())
}

// chooseNext goes round the members that have results, forwards or backwards.
func (w *watchedRun) chooseNext(direction int) {
	if sampled := w.view.Family.Sampled(); len(sampled) > 0 {
		next := slices.Index(sampled, w.member()) + direction
		w.chosen = &sampled[(next+len(sampled))%len(sampled)]
	}
}

func (w *watchedRun) awaitsFirstRound() bool {
	isToCome := func(m sweep.Member) bool { return m.Snapshot == nil && (m.Waiting || m.Running) }
	return w.live != nil && slices.ContainsFunc(w.view.Family.Members, isToCome)
}

func (w *watchedRun) Activity() session.Activity { return session.Activity{} }

func (w *watchedRun) Refresh() bool {
	if !w.hasNews() {
		return false
	}
	if w.live != nil {
		w.view = watch.ViewOf(w.live.runner.Family())
	} else {
		w.view = w.watcher.Latest()
	}
	w.refreshed = time.Now()
	return true
}

func (w *watchedRun) hasNews() bool {
	if w.live != nil {
		return w.live.runner.Family() != w.view.Family
	}
	agesAreStale := w.view.Running > 0 && time.Since(w.refreshed) >= status.SaveAgeStep
	return agesAreStale || w.watcher.Latest() != w.view
}

// awaitNews polls without messages, each of which would wake the renderer for half a second.
func (w watchedRun) awaitNews(ctx context.Context, message pollMsg) tea.Cmd {
	return func() tea.Msg {
		for {
			time.Sleep(pollTime)
			if ctx.Err() != nil || w.hasNews() {
				return message
			}
		}
	}
}
