package overlay

import (
	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/theme"
)

// selection is the chosen row of a list that may be longer than its room.
type selection struct {
	index      int
	first, end int // the rows last shown
	linesAbove int // of the overlay, above those rows
}

// selectLine reports whether a line of the overlay holds a row, and then chooses it.
func (s *selection) selectLine(line int) bool {
	row := s.first + line - s.linesAbove
	if row < s.first || row >= s.end {
		return false
	}
	s.index = row
	return true
}

// move reports whether the key was one that moves.
func (s *selection) move(key string, count int) bool {
	const page = 10
	distances := map[string]int{
		"up": -1, "k": -1, "shift+tab": -1,
		"down": 1, "j": 1, "tab": 1,
		"pgup": -page, "pgdown": page,
		"home": -count, "end": count,
	}
	by, moves := distances[key]
	s.index = max(min(s.index+by, count-1), 0)
	return moves
}

// visible returns the range of rows to show, which includes the chosen one.
func (s *selection) visible(count, room int) (first, end int) {
	room = max(room, 1)
	s.index = max(min(s.index, count-1), 0)

	s.first = min(s.first, s.index, count-room) // scroll up to the chosen row, or to fill the room
	s.first = max(s.first, s.index-room+1, 0)   // or down to it
	s.end = min(s.first+room, count)
	return s.first, s.end
}

// blankMargin stands before a heading, and before each row that has no mark.
const blankMargin = "  "

// margin returns the mark before a visible row: a pointer to the chosen one, or an arrow towards rows out of view.
func (s *selection) margin(row, count int) string {
	switch {
	case row == s.index:
		return "▸ "
	case row == s.first && row > 0:
		return "↑ "
	case row == s.end-1 && s.end < count:
		return "↓ "
	}
	return blankMargin
}

// show returns the visible lines, each after its margin.
func (s *selection) show(look *theme.Theme, lines []string, room int) []string {
	first, end := s.visible(len(lines), room)
	var shown []string
	for i := first; i < end; i++ {
		margin := s.margin(i, len(lines))
		switch {
		case i == s.index:
			shown = append(shown, look.Paint(theme.Accent, margin)+look.Paint(theme.Selected, ansi.Strip(lines[i])))
		case margin == blankMargin:
			shown = append(shown, margin+lines[i])
		default:
			shown = append(shown, look.Paint(theme.Muted, margin)+lines[i])
		}
	}
	return shown
}

func listHints(enter string) []keymap.Hint {
	return []keymap.Hint{{Key: "↑/↓", Word: "move", Rank: 1}, {Key: "enter", Word: enter}}
}
