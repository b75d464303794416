package keymap

import (
	"time"

	tea "charm.land/bubbletea/v2"
)

// EscapeJoiner mends the sequences that a slow link delivers as Esc and then letters. Unmended,
// the D of a left arrow would raise the delay, and the m of a mouse click switch the method.
type EscapeJoiner struct {
	escaped time.Time // when the last Esc came
	inside  bool      // the [ or O that opens a sequence has followed it
}

var arrows = map[string]rune{"A": tea.KeyUp, "B": tea.KeyDown, "C": tea.KeyRight, "D": tea.KeyLeft}

// Join returns the key to act on, and false for the parts of a sequence. A sequence is Esc, then [ or O, then any
// characters before @ as parameters, and then a final character.
func (e *EscapeJoiner) Join(message tea.KeyPressMsg, now time.Time) (tea.KeyPressMsg, bool) {
	const patience = 2 * time.Second // it can be long, since neither [ nor O is a shortcut
	name := message.String()
	recent := now.Sub(e.escaped) < patience
	opensWithEscape := name == "alt+[" || name == "alt+O" || name == "alt+shift+o"
	opensAfterEscape := recent && !e.inside && (name == "[" || name == "O")
	continues := recent && e.inside && len(name) == 1

	switch {
	case name == "esc":
		*e = EscapeJoiner{escaped: now}
		return message, true
	case opensWithEscape || opensAfterEscape:
		*e = EscapeJoiner{escaped: now, inside: true}
		return message, false
	case continues && name[0] < '@':
		return message, false
	case continues:
		*e = EscapeJoiner{}
		arrow, known := arrows[name]
		return tea.KeyPressMsg{Code: arrow}, known
	}
	*e = EscapeJoiner{}
	return message, true
}
