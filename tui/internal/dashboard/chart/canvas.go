package chart

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/theme"
)

// cell is one character of a chart.
type cell struct {
	glyph rune // zero is blank
	ink   theme.Ink
	tint  theme.Tint // the background
	shade theme.Tint // a foreground that replaces the ink's
}

// canvas is a grid of cells that ignores whatever falls outside it.
type canvas struct {
	rows  [][]cell
	width int
	look  *theme.Theme
}

func newCanvas(width, height int, look *theme.Theme) canvas {
	cells := make([]cell, width*height)
	rows := make([][]cell, height)
	for y := range rows {
		rows[y] = cells[y*width : (y+1)*width]
	}
	return canvas{rows: rows, width: width, look: look}
}

// window returns a canvas that shares part of this one's cells.
func (c canvas) window(left, top, width, height int) canvas {
	rows := make([][]cell, height)
	for y := range rows {
		rows[y] = c.rows[top+y][left : left+width]
	}
	return canvas{rows: rows, width: width, look: c.look}
}

func (c canvas) hasRow(y int) bool { return y >= 0 && y < len(c.rows) }

func (c canvas) at(x, y int) *cell {
	if x < 0 || x >= c.width || y < 0 || y >= len(c.rows) {
		return new(cell)
	}
	return &c.rows[y][x]
}

// set keeps the cell's background.
func (c canvas) set(x, y int, glyph rune, ink theme.Ink) {
	target := c.at(x, y)
	*target = cell{glyph: glyph, ink: ink, tint: target.tint}
}

// text writes characters that are each one cell wide, and returns the column after them.
func (c canvas) text(x, y int, text string, ink theme.Ink) int {
	for _, glyph := range c.look.Spell(text) {
		c.set(x, y, glyph, ink)
		x++
	}
	return x
}

func (c canvas) measure(text string) int { return len([]rune(c.look.Spell(text))) }

// pen is the colours of a cell.
type pen struct {
	ink         theme.Ink
	tint, shade theme.Tint
}

func (c cell) pen() pen {
	if c.glyph == 0 {
		c.ink = theme.Dim // the commonest ink, which saves a colour code on each side of most marks
	}
	return pen{ink: c.ink, tint: c.tint, shade: c.shade}
}

// lines writes the cells out, with colour codes only where the pen changes.
func (c canvas) lines() []string {
	lines := make([]string, len(c.rows))
	var line strings.Builder
	for y, row := range c.rows {
		line.Reset()
		var current pen
		for _, cell := range row {
			if next := cell.pen(); next != current {
				c.switchPen(&line, current, next)
				current = next
			}
			line.WriteRune(max(cell.glyph, ' '))
		}
		c.switchPen(&line, current, pen{})
		lines[y] = c.look.Spell(line.String())
	}
	return lines
}

func (c canvas) switchPen(line *strings.Builder, from, to pen) {
	if from != (pen{}) {
		line.WriteString(ansi.ResetStyle)
	}
	line.WriteString(c.look.Code(to.ink))
	if to.shade != 0 {
		line.WriteString(ansi.Style{}.ForegroundColor(ansi.IndexedColor(to.shade)).String())
	}
	if to.tint != 0 {
		line.WriteString(ansi.Style{}.BackgroundColor(ansi.IndexedColor(to.tint)).String())
	}
}
