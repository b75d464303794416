package chart

import (
	"math"
	"slices"
)

// chooseStrokes returns the curves with each Adaptive stroke decided.
func (f plotArea) chooseStrokes(curves []Curve) []Curve {
	curves = slices.Clone(curves)
	for i, curve := range curves {
		if curve.Stroke != Adaptive {
			continue
		}
		curves[i].Stroke = Line
		if f.look.HasBraille() && f.turnsTooFast(f.place(curve)) {
			curves[i].Stroke = Fine
		}
	}
	return curves
}

// turnsTooFast reports whether a trusted peak and the trough beside it are so close that box-drawing
// lines would join them as a square pulse. Swings within the noise do not count.
func (f plotArea) turnsTooFast(t placedCurve) bool {
	const leastRows, leastErrors, mostColumns = 1.5, 5, 5
	errorOf := func(i int) float64 {
		if t.highs == nil {
			return 0
		}
		return t.highs[i] - t.heights[i]
	}
	// turn is the last turning point, and extreme the furthest point since, in that direction.
	turn, extreme, direction := -1, -1, 0.0
	for i, height := range t.heights {
		if !finite(height) || t.columns[i] < 0 || t.columns[i] > float64(f.width) || len(t.Trusted) > 0 && !t.Trusted[i] {
			continue
		}
		if extreme < 0 || (height-t.heights[extreme])*direction > 0 {
			extreme = i
		}
		swing := height - t.heights[extreme]
		if !(math.Abs(swing) > max(leastRows, leastErrors*math.Hypot(errorOf(i), errorOf(extreme)))) {
			continue
		}
		if turn >= 0 && t.columns[extreme]-t.columns[turn] < mostColumns {
			return true
		}
		if direction != 0 {
			turn = extreme
		}
		extreme, direction = i, math.Copysign(1, swing)
	}
	return false
}
