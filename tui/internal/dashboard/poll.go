package dashboard

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/session"
)

const (
	// pollTime is short enough for the curves to look live, and long enough that drawing takes little of a core.
	pollTime = 250 * time.Millisecond
	// For eagerTime after a start, and until it has curves, a run is polled every eagerPollTime.
	eagerPollTime = 5 * time.Millisecond
	eagerTime     = time.Second
	// What is drawn in the firstTime of a run is the doing of the key that started it.
	firstTime = 300 * time.Millisecond
)

// poller decides when to look for news. The engine never waits for the screen, and nothing ticks
// while nothing can change.
type poller struct {
	budget redrawBudget
	serial int // of the one poll that counts
}

type pollMsg struct{ serial int }

// after replaces any poll that is on its way.
func (p *poller) after(delay time.Duration) tea.Cmd {
	p.serial++
	message := pollMsg{serial: p.serial}
	return tea.Tick(delay, func(time.Time) tea.Msg { return message })
}

func (p *poller) soon() tea.Cmd { return p.after(eagerPollTime) }

// poll takes the source's news if the budget allows, and returns the next poll unless all is idle.
func (p *poller) poll(from source, computing bool, cells int) (redraw bool, next tea.Cmd) {
	activity := from.Activity()
	if awaitsErrors(activity) && !activity.Urgent {
		return false, p.soon()
	}

	justStarted := activity.Busy && activity.Age < firstTime
	if justStarted || awaitsCurves(activity) {
		p.budget.reset()
	}
	if !p.budget.affords(time.Now(), cells) && !activity.Urgent {
		return true, p.after(pollTime) // the progress in the header still moves
	}

	redraw = from.Refresh() || computing
	activity = from.Activity()
	switch {
	case awaitsCurves(activity) || awaitsErrors(activity):
		next = p.soon()
	case activity.Busy || computing:
		next = p.after(pollTime)
	}
	return redraw, next
}

func awaitsCurves(a session.Activity) bool { return a.Busy && !a.HasCurves && a.Age < eagerTime }

// awaitsErrors reports whether rough curves are on screen. The first with error bars are drawn at
// once, and those between would only cost bytes.
func awaitsErrors(a session.Activity) bool {
	return a.Busy && a.HasCurves && !a.HasErrors && a.Age < eagerTime
}
