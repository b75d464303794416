package chart

import (
	"math"

	"weiss/tui/internal/dashboard/theme"
)

// plotArea is the inside of the frame, which holds the data.
type plotArea struct {
	canvas
	x, y scale
}

// draw works from the back to the front.
func (a plotArea) draw(p Plot) {
	curves := make([]placedCurve, len(p.Curves))
	for i, curve := range p.Curves {
		curves[len(curves)-1-i] = a.place(curve) // the first lies on top
	}

	if p.Heat != nil {
		a.heat(*p.Heat)
	}
	if p.Map != nil {
		a.valueMap(*p.Map, p.UntrustedFrom)
	}
	for _, c := range curves {
		a.band(c)
	}
	a.rules(p)
	if p.Map != nil && p.UntrustedFrom != nil {
		a.labelUntrusted(*p.UntrustedFrom)
	}

	a.strokes(curves)

	for _, guide := range p.Guides {
		a.labelGuide(guide)
	}
	for _, marker := range p.Markers {
		a.labelMarker(marker)
	}
	a.message(p.Message)
}

// strokes draws bars under all lines, and beads and tags over them.
func (a plotArea) strokes(curves []placedCurve) {
	for _, c := range curves {
		if c.Stroke == Bars {
			a.bars(c)
		}
	}
	for _, c := range curves {
		switch c.Stroke {
		case Line:
			a.line(c)
		case Fine, Beaded:
			a.fine(c)
		case Points:
			a.points(c)
		}
	}
	for _, c := range curves {
		if c.Stroke == Beaded {
			a.beads(c)
		}
		if c.Tag != "" {
			a.tag(c)
		}
	}
}

// row turns a height into a row of the canvas. One that is not a number lands outside it.
func (a plotArea) row(height float64) int {
	if math.IsNaN(height) {
		return -1
	}
	return len(a.rows) - 1 - int(math.Round(height))
}

// band fills the cells whose middles lie within one error of the curve, and whole columns where it is only noise.
func (a plotArea) band(c placedCurve) {
	const thinnest = 0.5 // rows
	if c.lows == nil {
		return
	}
	rows := float64(len(a.rows))
	lastColumn := int(math.Round(c.columns[len(c.columns)-1]))
	for x := range a.width {
		low := c.columns.interpolate(c.lows, float64(x))
		high := c.columns.interpolate(c.highs, float64(x))
		if x >= c.noiseFrom && x <= lastColumn {
			low, high = 0, rows
		}
		if !(high-low >= thinnest) {
			continue
		}

		trusted := c.trustedAt(float64(x))
		for height := max(math.Ceil(low), 0); height <= min(high, rows); height++ {
			target := a.at(x, a.row(height))
			target.tint = a.look.Band(trusted)
			switch {
			case target.tint != 0: // which is enough
			case trusted:
				target.glyph, target.ink = bandGlyph, c.Ink
			case (x+int(height))%2 == 0: // sparser, which needs no colour
				target.glyph, target.ink = bandGlyph, theme.Dim
			}
		}
	}
}

const bandGlyph = '·'

func (a plotArea) points(c placedCurve) {
	for i, column := range c.columns {
		glyph := '●'
		if !c.trusts(i) {
			glyph = '▲'
		}
		if finite(column) {
			a.set(int(math.Round(column)), a.row(c.heights[i]), glyph, c.Ink)
		}
	}
}

// beads marks points of the curve itself, as many as leave some cells between them.
func (a plotArea) beads(c placedCurve) {
	const spacing = 3
	free := 0 // the first column that may have the next
	for i, column := range c.columns {
		if x := int(math.Round(column)); finite(column) && finite(c.heights[i]) && x >= free {
			a.set(x, a.row(c.heights[i]), '•', c.Ink)
			free = x + spacing
		}
		if i+1 < len(c.heights) && math.IsNaN(c.heights[i+1]) { // both sides of a jump get one
			free = int(math.Round(column)) + 1
		}
	}
}

func (a plotArea) bars(c placedCurve) {
	const rounding = 1e-6
	if len(c.columns) < 2 {
		return
	}
	halfBin := (c.columns[1] - c.columns[0]) / 2
	for x := range a.width {
		bin := c.columns.nearest(float64(x))
		outside := math.Abs(c.columns[bin]-float64(x)) > halfBin+rounding
		if !outside && c.Y[bin] > 0 && finite(c.Y[bin]) {
			a.bar(x, c.heights[bin], c.Ink)
		}
	}
}

var eighths = []rune("▁▂▃▄▅▆▇█")

// bar fills one column up to a height. A row's label is the value at its middle, so a bar starts in the middle of the
// bottom row, whose upper half it takes if it fills most of that.
func (a plotArea) bar(x int, top float64, ink theme.Ink) {
	if top > 0.25 {
		a.set(x, a.row(0), '▀', ink)
	}
	for height := 1; height < len(a.rows); height++ {
		share := min(top+0.5-float64(height), 1)
		if filled := int(math.Round(8 * share)); filled > 0 {
			a.set(x, a.row(float64(height)), eighths[filled-1], ink)
		}
	}
}
