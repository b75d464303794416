package dashboard

import (
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
)

// press gives a key to the open panel, or else looks it up among the shortcuts.
func (m *model) press(message tea.KeyPressMsg) tea.Cmd {
	message, whole := m.escape.join(message, time.Now())
	if !whole {
		return nil
	}
	m.notice = notice{}
	name := message.String()
	_, typing := m.panel.(*form)
	switch {
	case m.panel == nil, name == "q" && !typing, name == "ctrl+c", name == "ctrl+z", name == "ctrl+l":
	case name == "esc":
		return m.closePanel()
	default:
		return m.panel.press(m, message)
	}
	for _, group := range allShortcuts() {
		for _, shortcut := range group.shortcuts {
			index := slices.Index(shortcut.Keys(), name)
			switch {
			case index < 0:
			case shortcut.steers && m.session == nil:
				m.say("Watching is read-only.")
			default:
				return shortcut.actions[index%len(shortcut.actions)](m)
			}
		}
	}
	return nil
}

// escapeJoiner mends the sequences that a slow link delivers as Esc and then letters. Unmended,
// the D of a left arrow would raise the delay, and the m of a mouse click switch the method.
type escapeJoiner struct {
	escaped time.Time
	inside  bool
}

var arrows = map[string]rune{"A": tea.KeyUp, "B": tea.KeyDown, "C": tea.KeyRight, "D": tea.KeyLeft}

// join returns the key to act on, and false for the parts of a sequence.
func (e *escapeJoiner) join(message tea.KeyPressMsg, now time.Time) (tea.KeyPressMsg, bool) {
	const patience = 2 * time.Second
	name := message.String()
	recent := now.Sub(e.escaped) < patience
	switch {
	case name == "esc":
		*e = escapeJoiner{escaped: now}
		return message, true
	case name == "alt+[", name == "alt+O", name == "alt+shift+o", recent && !e.inside && (name == "[" || name == "O"):
		*e = escapeJoiner{escaped: now, inside: true}
		return message, false
	case recent && e.inside && len(name) == 1 && name[0] < '@': // a parameter
		return message, false
	case recent && e.inside && len(name) == 1:
		*e = escapeJoiner{}
		arrow, known := arrows[name]
		return tea.KeyPressMsg{Code: arrow}, known
	}
	*e = escapeJoiner{}
	return message, true
}

// point handles the mouse: the left button reads values, the right one pans, the wheel zooms.
func (m *model) point(message tea.MouseMsg) tea.Cmd {
	mouse := message.Mouse()
	if m.panel != nil {
		if code, wheel := map[tea.MouseButton]rune{tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown}[mouse.Button]; wheel {
			return m.panel.press(m, tea.KeyPressMsg{Code: code})
		}
		return nil
	}
	index := slices.IndexFunc(m.placed, func(p placement) bool { return p.contains(mouse.X, mouse.Y) })
	if _, released := message.(tea.MouseReleaseMsg); released || index < 0 {
		return nil
	}
	under, times := m.placed[index], m.times()
	if _, clicked := message.(tea.MouseClickMsg); clicked {
		m.focus, m.dragFrom = under.pane, mouse.X
		if mouse.Button == tea.MouseLeft && mouse.Y == under.top {
			m.enlarged = !m.enlarged
			return nil
		}
	}
	if !panes[under.pane].timed || under.area.Width == 0 || len(times) == 0 {
		return nil
	}
	t := under.area.XAt(mouse.X - under.left)
	switch mouse.Button {
	case tea.MouseLeft:
		m.window.place(times, nearestRow(times, t))
	case tea.MouseRight, tea.MouseMiddle:
		m.window.pan(times, under.area.XAt(m.dragFrom-under.left)-t)
		m.dragFrom = mouse.X
	case tea.MouseWheelUp:
		m.window.zoom(times, t, 0.8)
	case tea.MouseWheelDown:
		m.window.zoom(times, t, 1.25)
	case tea.MouseWheelLeft:
		return panKey(-0.25)(m)
	case tea.MouseWheelRight:
		return panKey(0.25)(m)
	}
	return nil
}
