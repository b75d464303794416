package keymap

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"weiss/tui/internal/dashboard/theme"
)

// Hint is a key and its word in the bottom line, which drops the highest ranks first.
type Hint struct {
	Key, Word string
	Rank      int
}

// Hints returns those of the shortcuts.
func Hints(steering, inSweep bool) []Hint {
	var hints []Hint
	for _, group := range Groups {
		for _, s := range group.Shortcuts {
			if s.hint != "" && s.Works(steering, inSweep) {
				hints = append(hints, Hint{Key: s.Label, Word: s.hint, Rank: s.rank})
			}
		}
	}
	return hints
}

// Footer is one of the bottom lines.
type Footer []Hint

// essentialRank is the highest of the hints that are worth a second line.
const essentialRank = 4

// NewFooters drops hints until the rest fit in one line, or in two if that is allowed and the essential ones need it.
func NewFooters(look *theme.Theme, hints []Hint, width int, mayWrap bool) []Footer {
	mostLines := 1
	essential := slices.DeleteFunc(slices.Clone(hints), func(h Hint) bool { return h.Rank > essentialRank })
	if mayWrap && len(wrap(look, essential, width)) > 1 {
		mostLines = 2
	}
	for len(hints) > 1 && len(wrap(look, hints, width)) > mostLines {
		leastNeeded := slices.MaxFunc(hints, func(a, b Hint) int { return cmp.Compare(a.Rank, b.Rank) })
		i := slices.Index(hints, leastNeeded)
		hints = slices.Delete(hints, i, i+1)
	}
	return wrap(look, hints, width)
}

func wrap(look *theme.Theme, hints []Hint, width int) []Footer {
	var lines []Footer
	used := 0
	for _, h := range hints {
		cells := h.width(look)
		if len(lines) == 0 || used+cells > width+1 { // the last of a line needs no space after it
			lines = append(lines, nil)
			used = 0
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], h)
		used += cells
	}
	return lines
}

func (h Hint) width(look *theme.Theme) int {
	const spaces = 3 // that Draw gives each hint
	return utf8.RuneCountInString(look.Spell(h.Key+h.Word)) + spaces
}

// Draw returns the line.
func (f Footer) Draw(look *theme.Theme) string {
	line := ""
	for _, h := range f {
		line += " " + look.Paint(theme.Accent, h.Key) + " " + look.Paint(theme.Muted, h.Word) + " "
	}
	return strings.TrimSuffix(line, " ")
}

// KeyAt returns the key that a click on a column stands for. Of a pair such as t/T, it is the
// first up to the stroke, and else the second.
func (f Footer) KeyAt(look *theme.Theme, column int) (tea.KeyPressMsg, bool) {
	for _, h := range f {
		if width := h.width(look); column >= width {
			column -= width
			continue
		}
		name, second, isPair := strings.Cut(h.Key, "/")
		if isPair && column > 1+lipgloss.Width(look.Spell(name)) {
			name = second
		}
		return Key(name), true
	}
	return tea.KeyPressMsg{}, false
}

var specialKeys = map[string]rune{
	"esc": tea.KeyEscape, "enter": tea.KeyEnter, "tab": tea.KeyTab, "space": tea.KeySpace,
	"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
	"←": tea.KeyLeft, "→": tea.KeyRight, "↑": tea.KeyUp, "↓": tea.KeyDown,
}

// Key returns the press of the key with this label, or of its first character.
func Key(label string) tea.KeyPressMsg {
	if code, special := specialKeys[label]; special {
		return tea.KeyPressMsg{Code: code}
	}
	first, _ := utf8.DecodeRuneInString(label)
	return tea.KeyPressMsg{Code: first, Text: string(first)}
}
