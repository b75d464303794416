package dashboard

import (
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

type action func(*model) tea.Cmd

// shortcut is one line of the help, and what its keys do.
type shortcut struct {
	key.Binding
	actions []action // one for each key, or one for all of them
	hint    string   // its word in the bottom line, if it has one
	rank    int      // the bottom line drops the highest ranks first
	steers  bool     // it changes the run, so watching leaves it out
}

type shortcutGroup struct {
	title     string
	shortcuts []shortcut
}

func bind(label, help string, keys []string, actions ...action) shortcut {
	return shortcut{Binding: key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), actions: actions}
}

func bindOne(name, help string, do action) shortcut { return bind(name, help, []string{name}, do) }

func (s shortcut) hinted(rank int, hint string) shortcut {
	s.rank, s.hint = rank, hint
	return s
}

func (s shortcut) steering() shortcut {
	s.steers = true
	return s
}

// change makes an action of something that only alters the view.
func change(alter func(*model)) action {
	return func(m *model) tea.Cmd {
		alter(m)
		return nil
	}
}

// allShortcuts drives the keys, the help and the bottom line.
func allShortcuts() []shortcutGroup {
	var numbers []string
	var enlarge []action
	for i := range paneCount {
		numbers = append(numbers, string(rune('1'+i)))
		enlarge = append(enlarge, change(func(m *model) { m.enlarged, m.focus = !m.enlarged || m.focus != i, i }))
	}
	focusKey := func(by int) action {
		return change(func(m *model) { m.focus = (m.focus + by + paneCount) % paneCount })
	}
	return []shortcutGroup{
		{"Tune", []shortcut{
			bindOne("p", "pick a preset", change(openPresets)).hinted(2, "preset").steering(),
			bind("t/T", "lower, raise the time-step Δ", []string{"t", "T"}, stepKey(false), stepKey(true)).hinted(1, "Δ").steering(),
			bind("d/D", "lower, raise the delay δ", []string{"d", "D"}, delayKey(false), delayKey(true)).hinted(1, "δ").steering(),
			bindOne("w", "next Weiss field", (*model).switchWeiss).hinted(2, "Weiss").steering(),
			bindOne("m", "fast or the paper's method", (*model).switchMethod).hinted(6, "method").steering(),
			bindOne("n", "carry on to 4× the samples", (*model).raiseSamples).hinted(4, "more").steering(),
			bindOne("e", "edit every setting", change(func(m *model) { m.panel = newForm(m, "lattice") })).hinted(3, "edit").steering(),
			bindOne("space", "pause, continue", (*model).togglePause).hinted(3, "pause").steering(),
		}},
		{"Compare", []shortcut{
			bindOne("r", "race the three Weiss fields", (*model).toggleRace).hinted(5, "race").steering(),
			bindOne("s", "scan Δ and δ for the best", (*model).openScan).hinted(5, "scan").steering(),
			bindOne("h", "all runs, or all writers", change(openTable)).hinted(6, "table"),
			bindOne("E", "solve exactly, however slow", (*model).solveAnyway),
			bindOne("x", "export data, image, command", (*model).openExport).hinted(5, "export"),
		}},
		{"Look", []shortcut{
			bind("1-8", "fill the screen with a chart", numbers, enlarge...).hinted(7, "chart"),
			bind("tab", "focus the next chart", []string{"tab", "shift+tab"}, focusKey(1), focusKey(-1)),
			bind("enter", "fill the screen, and back", []string{"enter", "f"}, change(func(m *model) { m.enlarged = !m.enlarged })),
			bindOne("v", "the other four views", focusKey(panesPerPage)).hinted(4, "views"),
			bindOne("o", "pick the observable", change(openObservables)).hinted(8, "observable"),
			bind("←/→", "move the cursor", []string{"left", "right"}, cursorKey(-1), cursorKey(1)).hinted(7, "cursor"),
			bind("+/-", "zoom in, out", []string{"+", "=", "-", "_"}, zoomKey(0.5), zoomKey(0.5), zoomKey(2), zoomKey(2)).hinted(8, "zoom"),
			bind(",/.", "pan left, right", []string{",", ".", "shift+left", "shift+right"}, panKey(-1), panKey(1), panKey(-1), panKey(1)),
			bindOne("l", "log scale on the focused chart", change(func(m *model) { m.logScale[m.focus] = !m.logScale[m.focus] })),
			bindOne("b", "finer lines, in braille dots", change(func(m *model) { m.fine = !m.fine })),
			bind("esc", "reset cursor, zoom and size", []string{"esc", "0"}, change((*model).stepBack)),
		}},
		{"Session", []shortcut{
			bindOne("?", "help", change(openHelp)).hinted(0, "help"),
			bindOne("ctrl+l", "draw the screen again", func(*model) tea.Cmd { return tea.ClearScreen }),
			bindOne("ctrl+z", "suspend", (*model).suspend),
			bind("q", "quit, as does ctrl+c", []string{"q", "ctrl+c"}, func(*model) tea.Cmd { return tea.Quit }).hinted(0, "quit"),
		}},
	}
}

// stepBack undoes one thing at a time, the slightest first.
func (m *model) stepBack() {
	switch {
	case m.window.cursor != nil:
		m.window.cursor = nil
	case m.window != window{}:
		m.window = window{}
	default:
		m.enlarged = false
	}
}

func (m *model) suspend() tea.Cmd {
	if !canSuspend() {
		m.say("There is no shell here to suspend to.")
		return nil
	}
	return tea.Suspend
}
