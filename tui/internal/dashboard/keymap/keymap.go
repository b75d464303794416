// Package keymap holds the one table that drives the keys, the help and the bottom line.
//
// The name of a key goes into [Lookup], and a message for one part of the dashboard comes out. Start at [Groups].
package keymap

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/background"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
)

// Command is a key's message for the root of the dashboard.
type Command uint8

// The commands.
const (
	Redraw Command = iota
	Suspend
	Quit
	PreviousPoint
	NextPoint
)

// Open is a key's request for an overlay.
type Open uint8

// The overlays.
const (
	Help Open = iota
	Presets
	Observables
	Form
	Table
	SavedRuns
	Scan
	Export
)

// Shortcut is one line of the help, and what its keys do.
type Shortcut struct {
	Label, Help string
	Keys        []string
	Steers      bool // it changes the run, so watching leaves it out
	OfSweep     bool // it is for sweeps alone

	messages []tea.Msg // one for each key
	hint     string    // its word in the bottom line, if it has one
	rank     int       // of that Hint
}

// Group is the shortcuts under one heading.
type Group struct {
	Title     string
	Shortcuts []Shortcut
}

func shortcut(label, help string) Shortcut { return Shortcut{Label: label, Help: help} }

// single returns a shortcut that is labelled with its key.
func single(key, help string, message tea.Msg) Shortcut { return shortcut(key, help).on(key, message) }

// on adds a key.
func (s Shortcut) on(key string, message tea.Msg) Shortcut {
	s.Keys = append(s.Keys, key)
	s.messages = append(s.messages, message)
	return s
}

func (s Shortcut) hinted(rank int, hint string) Shortcut {
	s.rank = rank
	s.hint = hint
	return s
}

func (s Shortcut) steering() Shortcut {
	s.Steers = true
	return s
}

func chartNumbers() Shortcut {
	s := shortcut("1-9,0", "fill the screen with a chart")
	for i := range pane.All[:pane.FirstOfSweep] {
		s = s.on(pane.Key(i), pane.Enlarge(i))
	}
	return s
}

func sweepCharts() Shortcut {
	s := shortcut("C,M,B", "a sweep's cut, map, breakdown")
	for i := pane.FirstOfSweep; i < len(pane.All); i++ {
		s = s.on(pane.Key(i), pane.Enlarge(i))
	}
	return s.ofSweep()
}

func (s Shortcut) ofSweep() Shortcut {
	s.OfSweep = true
	return s
}

// Works reports whether the shortcut does anything on a screen that steers a run, or shows a sweep.
func (s Shortcut) Works(steering, inSweep bool) bool {
	return (steering || !s.Steers) && (inSweep || !s.OfSweep)
}

// Groups holds every shortcut.
var Groups = []Group{
	{Title: "Tune", Shortcuts: []Shortcut{
		single("p", "pick a preset", Presets).hinted(3, "preset").steering(),
		shortcut("t/T", "lower, raise the time-step Δ").
			on("t", session.LowerStep).
			on("T", session.RaiseStep).
			hinted(1, "step").steering(),
		shortcut("d/D", "lower, raise the delay δ").
			on("d", session.LowerDelay).
			on("D", session.RaiseDelay).
			hinted(1, "delay").steering(),
		single("w", "next Weiss field", session.NextWeiss).hinted(2, "Weiss").steering(),
		single("u", "undo the last change", session.Undo).hinted(2, "undo").steering(),
		single("m", "fast or the paper's method", session.SwitchMethod).hinted(6, "method").steering(),
		single("n", "carry on to 4× the samples", session.MoreSamples).hinted(5, "more").steering(),
		single("e", "edit every setting", Form).hinted(3, "edit").steering(),
		single("space", "pause, continue", session.TogglePause).hinted(4, "pause").steering(),
	}},
	{Title: "Compare", Shortcuts: []Shortcut{
		single("r", "race the Weiss fields", session.ToggleRace).hinted(4, "race").steering(),
		single("s", "scan Δ and δ for the best", Scan).hinted(2, "scan").steering(),
		shortcut("[/]", "previous, next point of a sweep").
			on("[", PreviousPoint).
			on("]", NextPoint).
			hinted(1, "point").ofSweep(),
		single("h", "all runs, or all writers", Table).hinted(5, "table"),
		single("R", "open a saved run", SavedRuns).hinted(6, "saved").steering(),
		single("E", "solve exactly, however slow", background.Solve{}),
		single("A", "DTWA approximation, to t-max", background.ToggleApproximation{}),
		single("x", "export data, image, command", Export).hinted(4, "export"),
	}},
	{Title: "Look", Shortcuts: []Shortcut{
		chartNumbers().hinted(7, "chart"),
		sweepCharts(),
		shortcut("tab", "focus the next chart").
			on("tab", pane.FocusNext).
			on("shift+tab", pane.FocusPrevious),
		shortcut("enter", "fill the screen, and back").
			on("enter", pane.ToggleSize).
			on("f", pane.ToggleSize),
		single("v", "the next page of charts", pane.NextPage).hinted(4, "views"),
		single("o", "pick the observable", Observables).hinted(8, "observable"),
		shortcut("↑/↓", "next observable, site, distance").
			on("up", pane.NextColumn).
			on("down", pane.PreviousColumn),
		shortcut("←/→", "move the cursor").
			on("left", pane.CursorLeft).
			on("right", pane.CursorRight).
			hinted(7, "cursor"),
		single("a", "all times, or the trusted ones", pane.ToggleAllTimes).hinted(7, "all times"),
		shortcut("+/-", "zoom in, out").
			on("+", pane.ZoomIn).
			on("-", pane.ZoomOut).
			on("=", pane.ZoomIn).
			on("_", pane.ZoomOut).
			hinted(8, "zoom"),
		shortcut(",/.", "pan left, right").
			on(",", pane.PanLeft).
			on(".", pane.PanRight).
			on("shift+left", pane.PanLeft).
			on("shift+right", pane.PanRight),
		single("l", "log scale on the focused chart", pane.ToggleLog),
		single("b", "braille dots, lines, or either", pane.NextStroke),
		single("esc", "reset cursor, zoom and size", pane.StepBack),
	}},
	{Title: "Session", Shortcuts: []Shortcut{
		single("?", "help", Help).hinted(0, "help"),
		single("ctrl+l", "draw the screen again", Redraw),
		single("ctrl+z", "suspend", Suspend),
		shortcut("q", "quit, as does ctrl+c").
			on("q", Quit).
			on("ctrl+c", Quit).
			hinted(0, "quit"),
	}},
}

// Lookup returns a key's message, or nil, and whether it changes the run.
func Lookup(key string) (message tea.Msg, steers bool) {
	for _, group := range Groups {
		for _, s := range group.Shortcuts {
			if index := slices.Index(s.Keys, key); index >= 0 {
				return s.messages[index], s.Steers
			}
		}
	}
	return nil, false
}
