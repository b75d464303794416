package dashboard

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/jobs/watch"
)

// source is where the run on screen comes from: a session, or files that others write.
type source interface {
	group.Member
	// Refresh reports whether there is something new to draw.
	Refresh() bool
	Activity() session.Activity
}

// watchedRun is a run in another process.
type watchedRun struct {
	name      string
	watcher   *watch.Watcher
	view      *watch.View
	refreshed time.Time
}

func (w *watchedRun) Shown() (string, *engine.Snapshot) { return w.name, w.view.Snapshot }

func (w *watchedRun) Activity() session.Activity { return session.Activity{} }

func (w *watchedRun) Refresh() bool {
	if !w.hasNews() {
		return false
	}
	w.view = w.watcher.Latest()
	w.refreshed = time.Now()
	return true
}

func (w *watchedRun) hasNews() bool {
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
