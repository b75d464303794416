package chart

import (
	"math"
	"slices"
)

// chooseStrokes returns the curves with each Adaptive stroke decided.
func (a plotArea) chooseStrokes(curves []Curve) []Curve {
	curves = slices.Clone(curves)
	for i, curve := range curves {
		if curve.Stroke != Adaptive {
			continue
		}
		curves[i].Stroke = Line
		if a.look.HasBraille() && a.turnsTooFast(a.place(curve)) {
			curves[i].Stroke = Fine
		}
	}
	return curves
}

// turnsTooFast reports whether a trusted peak and the trough beside it are so close that box-drawing
// lines would join them as a square pulse. Swings within the noise do not count.
func (a plotArea) turnsTooFast(c placedCurve) bool {
	const (
		leastSwingRows   = 1.5 // a smaller swing may only be a step from one row to the next
		leastSwingErrors = 5   // lower, and noise would switch the stroke as samples arrive
		closeColumns     = 5
		none             = -1
	)
	turn := none     // the last turning point
	extreme := none  // the furthest point since
	direction := 0.0 // in which that lies: 1 is up, and −1 down
	for i, height := range c.heights {
		if !finite(height) || c.columns[i] < 0 || c.columns[i] > float64(a.width) || !c.trusts(i) {
			continue
		}
		if extreme == none || (height-c.heights[extreme])*direction > 0 {
			extreme = i
		}
		swing := height - c.heights[extreme]
		swingErr := math.Hypot(c.errorHeight(i), c.errorHeight(extreme))
		if !(math.Abs(swing) > max(leastSwingRows, leastSwingErrors*swingErr)) {
			continue
		}

		// The curve has come back from the extreme, which is therefore a turning point.
		if turn != none && c.columns[extreme]-c.columns[turn] < closeColumns {
			return true
		}
		if direction != 0 {
			turn = extreme
		}
		extreme = i
		direction = math.Copysign(1, swing)
	}
	return false
}
