package chart

import (
	"math"

	"weiss/tui/internal/dashboard/theme"
)

// The braille dots in a cell.
const dotsAcross, dotsUp = 2, 4

// dotBits are those dots, by column and then from the bottom.
var dotBits = [dotsAcross][dotsUp]rune{{0x40, 0x04, 0x02, 0x01}, {0x80, 0x20, 0x10, 0x08}}

// fine draws a curve in braille dots. Each column of dots covers the whole range of the data in it.
// Untrusted stretches skip every other column.
func (a plotArea) fine(c placedCurve) {
	const dotHeight = 1.0 / dotsUp
	topDot := float64(dotsUp*len(a.rows) - 1)
	point := 0 // the first that no column of dots has passed
	for dotX := range dotsAcross * a.width {
		right := float64(dotX) / dotsAcross
		left := right - 1.0/dotsAcross

		start, end := c.heightAt(left), c.heightAt(right)
		dots := dotRange{low: math.Inf(1), high: math.Inf(-1)}
		dots.include(end)
		if math.Abs(end-start) > dotHeight { // steep: join up with the column before
			dots.include(start + math.Copysign(dotHeight, end-start))
		}
		for ; point < len(c.columns) && !(c.columns[point] > right); point++ {
			if c.columns[point] >= left && c.turnsAt(point) {
				dots.include(c.heights[point])
			}
		}

		skipped := dotX%2 == 1 && !c.trustedAt(right)
		if dots.low > dots.high || skipped || dotX/dotsAcross >= c.noiseFrom {
			continue
		}
		for dotY := int(max(dots.low, 0)); dotY <= int(min(dots.high, topDot)); dotY++ {
			a.dot(dotX, dotY, c.inkAt(right))
		}
	}
}

// dotRange is the dots of one column to draw, counted from the bottom.
type dotRange struct{ low, high float64 }

func (r *dotRange) include(height float64) {
	if !math.IsNaN(height) {
		dotY := math.Floor(dotsUp * (height + 0.5))
		r.low = min(r.low, dotY)
		r.high = max(r.high, dotY)
	}
}

// dot adds a dot to those of its cell.
func (a plotArea) dot(dotX, dotY int, ink theme.Ink) {
	x, y := dotX/dotsAcross, len(a.rows)-1-dotY/dotsUp
	glyph := theme.Braille | dotBits[dotX%dotsAcross][dotY%dotsUp]
	switch old := a.at(x, y); {
	case old.glyph&^0xff == theme.Braille:
		glyph |= old.glyph
	case old.glyph >= '▄' && old.glyph <= '█': // a bar that fills half of the cell or more shows through
		old.tint = a.look.Solid(old.ink)
	}
	a.set(x, y, glyph, ink)
}
