package overlay

import (
	"strings"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// help lists the keys and explains the charts.
type help struct{ text viewport.Model }

func (h *help) view(v status.View, width, height int) (string, []string) {
	const widest = 100
	width = min(width, widest)
	lines := append(keyHelp(v, width), explanations(v, width)...)

	h.text.SetWidth(width)
	h.text.SetHeight(min(height, len(lines)))
	h.text.SetContentLines(lines)

	title := "Help"
	if !h.text.AtBottom() {
		title += " (↓ for more)"
	}
	return title, strings.Split(h.text.View(), "\n")
}

// explanations covers the mouse, the run on screen, and each chart.
func explanations(v status.View, width int) []string {
	var lines []string
	paragraph := func(ink theme.Ink, text string) { lines = append(lines, v.Look.Wrap(ink, text, width)...) }
	heading := func(text string) {
		lines = append(lines, "")
		paragraph(theme.Strong, text)
	}

	paragraph(theme.Muted, "Mouse: drag to read values, wheel to zoom, right-drag to pan, "+
		"click a title to fill the screen. The keys in the bottom line and the rows of lists take clicks.")

	if len(v.Times) > 0 {
		heading("This run")
		paragraph(theme.Plain, words.Hamiltonian(v.Hamiltonian))
		for _, line := range explainMethod(v.Settings) {
			paragraph(theme.Plain, line)
		}
		for _, warning := range v.Warnings {
			paragraph(theme.Warning, words.Clean(warning))
		}
	}
	if v.Session != nil && v.Session.Current.Path() != "" {
		paragraph(theme.Plain, "Saved in "+words.Clean(v.Session.Current.Path()))
	}

	for i, p := range pane.All {
		if i >= pane.FirstOfSweep && v.Sweep == nil {
			break
		}
		heading(pane.Key(i) + " " + p.Name)
		paragraph(theme.Plain, p.Explanation)
	}
	return lines
}

// keyHelp sets the groups of shortcuts in two columns where they fit.
func keyHelp(v status.View, width int) []string {
	half := (len(keymap.Groups) + 1) / 2
	first, second := groupLines(v, keymap.Groups[:half]), groupLines(v, keymap.Groups[half:])
	left, right := strings.Join(first, "\n"), strings.Join(second, "\n")
	spare := width - lipgloss.Width(left) - lipgloss.Width(right)
	if spare < 1 {
		return append(first, second...)
	}
	gap := strings.Repeat(" ", (spare+1)/2)
	return strings.Split(lipgloss.JoinHorizontal(lipgloss.Top, left, gap, right), "\n")
}

// groupLines lists the shortcuts that work here, under the titles of their groups.
func groupLines(v status.View, groups []keymap.Group) []string {
	const labelWidth = len("ctrl+z")
	var lines []string
	for _, group := range groups {
		var rows [][]string
		for _, s := range group.Shortcuts {
			if s.Works(v.Session != nil, v.Sweep != nil) {
				label := v.Look.Fit(v.Look.Paint(theme.Accent, s.Label), labelWidth)
				rows = append(rows, []string{label, v.Look.Spell(s.Help)})
			}
		}
		if len(rows) > 0 {
			lines = append(lines, v.Look.Paint(theme.Strong, group.Title))
			lines = append(lines, theme.Columns(rows)...)
			lines = append(lines, "")
		}
	}
	return lines
}

func (h *help) press(_ status.View, key tea.KeyPressMsg) Reply {
	if name := key.String(); name == "?" || name == "enter" {
		return closeWith()
	}
	h.text, _ = h.text.Update(key)
	return Reply{}
}

func (h *help) hints() []keymap.Hint {
	return []keymap.Hint{{Key: "↑/↓", Word: "scroll", Rank: 1}, {Key: "q", Word: "quit", Rank: 1}}
}
