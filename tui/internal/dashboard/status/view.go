// Package status writes the lines around the charts: the header, the verdict, and the tables of
// runs and of writers. It keeps no state.
//
// A [View] goes in, and painted lines come out, each saying as much as the screen has room for. Start at
// [View.Header] and [View.Status].
package status

import (
	"time"

	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/watch"
)

// View is the dashboard at one moment, to be read and not changed. It has a Session or is Watched.
type View struct {
	pane.Data
	Look          *theme.Theme
	Width, Height int
	Name          string
	Session       *session.Session
	Watched       *watch.View
	Paths         []string // of what is watched
	Notice        notice.Notice
}

// SaveAgeStep is how often the ages of watched files change.
const SaveAgeStep = 5 * time.Second
