package theme

import (
	"strings"

	"charm.land/lipgloss/v2"
)

// Columns lines up rows of painted cells.
func Columns(rows [][]string) []string {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], lipgloss.Width(cell))
		}
	}

	lines := make([]string, len(rows))
	for y, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if i > 0 && widths[i] > 0 {
				line.WriteString("  ")
			}
			line.WriteString(cell + strings.Repeat(" ", widths[i]-lipgloss.Width(cell)))
		}
		lines[y] = line.String()
	}
	return lines
}

// PaintAll returns the cells, each painted.
func (t *Theme) PaintAll(ink Ink, cells ...string) []string {
	painted := make([]string, len(cells))
	for i, cell := range cells {
		painted[i] = t.Paint(ink, cell)
	}
	return painted
}

// Spread puts left and right at the two ends of a line. Left gives way if they do not fit.
func (t *Theme) Spread(left, right string, width int) string {
	if right == "" {
		return t.Fit(left, width)
	}
	room := width - lipgloss.Width(right) - 2 // for a space on each side of right
	return t.Fit(t.Fit(left, room)+" "+right, width)
}

// ProgressBar draws a fraction of a line.
func (t *Theme) ProgressBar(fraction float64, width int) string {
	filled := int(max(min(fraction, 1), 0) * float64(width))
	return t.Paint(Data, strings.Repeat("━", filled)) + t.Paint(Dim, strings.Repeat("─", width-filled))
}
