package overlay

import (
	"image"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
)

// The room that a box takes around its lines: a rule on every side, and a space inside those at the left and right.
const borderWidth, borderHeight = 4, 2

// Draw puts the open overlay in the middle of the screen, above its last line.
func (h *Host) Draw(screen []string, v status.View) {
	aboveFooter := len(screen) - 1
	mostWidth := max(v.Width-borderWidth, 1)
	mostHeight := max(aboveFooter-borderHeight, 1)
	title, lines := h.current.view(v, mostWidth, mostHeight)
	title = v.Look.Paint(theme.Accent, " "+title+" ")
	lines = lines[:min(len(lines), mostHeight)]

	neededWidth := max(lipgloss.Width(strings.Join(lines, "\n")), lipgloss.Width(title))
	width := min(neededWidth, mostWidth)
	box := enclose(v.Look, title, lines, width)

	left := max(v.Width-width-borderWidth, 0) / 2
	right := left + width + borderWidth
	top := max(aboveFooter-len(box), 0) / 2
	h.inside = image.Rect(left+1, top+1, right-1, top+1+len(lines))
	for y, line := range box[:min(len(box), len(screen)-top)] {
		// A blank cell on each side sets the box off from the charts.
		under := screen[top+y]
		before := v.Look.Fit(ansi.Truncate(under, max(left-1, 0), "")+ansi.ResetStyle, left)
		after := " " + ansi.TruncateLeft(under, right+1, "")
		screen[top+y] = v.Look.Fit(ansi.Truncate(before+line+after, v.Width, ""), v.Width)
	}
}

// enclose fits lines to a width, and draws a border around them with the title in its top.
func enclose(look *theme.Theme, title string, lines []string, width int) []string {
	rule := func(text string) string { return look.Paint(theme.Data, text) }
	title = ansi.Truncate(title, width, "")
	afterTitle := strings.Repeat("─", width-lipgloss.Width(title))

	box := []string{rule("╭─") + title + rule(afterTitle+"─╮")}
	for _, line := range lines {
		box = append(box, rule("│ ")+look.Fit(line, width)+rule(" │"))
	}
	return append(box, rule("╰─"+strings.Repeat("─", width)+"─╯"))
}
