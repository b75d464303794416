package pane

import (
	"cmp"
	"math"
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/extent"
)

// point is a value in view, and its error where that is known and the axis is linear.
type point struct{ y, err float64 }

// fitY sets the y axis to what matters in view: the trusted values with their errors, and on a linear axis some that
// are always in view. The untrusted values and other runs widen it only a little, so that a blow-up flattens nothing.
func fitY(plot *chart.Plot, always ...float64) {
	const (
		fewestTrusted = 3
		logRange      = 1e-6 // the least ratio of the ends of a log axis
	)
	trusted, untrusted, others := pointsInView(plot)
	if len(trusted) < fewestTrusted {
		trusted = append(trusted, withoutLargestFifth(untrusted)...)
	}
	if len(trusted) == 0 {
		return
	}

	low, high := extentOf(trusted)
	if plot.Y.Log {
		plot.Y.Min, plot.Y.Max = max(low, high*logRange), high
		return
	}
	for _, y := range always {
		low, high = min(low, y), max(high, y)
	}
	plot.Y.Min, plot.Y.Max = widened(low, high, append(untrusted, others...))
}

// withoutLargestFifth reorders the points.
func withoutLargestFifth(points []point) []point {
	size := func(p point) float64 { return math.Abs(p.y) + p.err }
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(size(a), size(b)) })
	return points[:len(points)-len(points)/5]
}

func extentOf(points []point) (low, high float64) {
	var values, errors []float64
	for _, p := range points {
		values = append(values, p.y)
		errors = append(errors, p.err)
	}
	return extent.Of(values, errors)
}

// widened returns a range that also holds those of the points that are precise and near.
func widened(low, high float64, points []point) (newLow, newHigh float64) {
	// Both are shares of the span.
	const (
		precise = 0.1
		near    = 0.5
	)
	span := high - low
	newLow, newHigh = low, high
	for _, p := range points {
		if p.err < precise*span && p.y > low-near*span && p.y < high+near*span {
			newLow, newHigh = min(newLow, p.y), max(newHigh, p.y)
		}
	}
	return newLow, newHigh
}

// pointsInView sorts the points of a plot into the run's own, trusted or not, and those of other runs.
func pointsInView(plot *chart.Plot) (trusted, untrusted, others []point) {
	for _, curve := range plot.Curves {
		lastTrusted := lastTrue(curve.Trusted)
		for i := range curve.Y {
			p, inView := pointAt(plot, curve, i)
			if !inView {
				continue
			}
			switch {
			case curve.Tag != "" && curve.Ink != theme.Approximation:
				others = append(others, p)
			case curve.Trusted == nil || curve.Trusted[i]:
				trusted = append(trusted, p)
			case i < lastTrusted && p.err < math.Abs(p.y): // a gap in trust, as at a peak of λ
				trusted = append(trusted, point{y: p.y})
			default:
				untrusted = append(untrusted, p)
			}
		}
	}
	return trusted, untrusted, others
}

// valuesInView returns those of every curve, for an axis that is to hold them all.
func valuesInView(plot *chart.Plot) []float64 {
	trusted, untrusted, others := pointsInView(plot)
	return valuesOf(slices.Concat(trusted, untrusted, others))
}

func valuesOf(points []point) []float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = p.y
	}
	return values
}

// pointAt returns a point of a curve, and whether the x axis holds it and the y axis could.
func pointAt(plot *chart.Plot, curve chart.Curve, i int) (p point, inView bool) {
	x, y := curve.X[i], curve.Y[i]
	outside := x < plot.X.Min-timeRounding || x > plot.X.Max+timeRounding
	if outside || !finite(y) || plot.Y.Log && y <= 0 {
		return point{}, false
	}
	if curve.Err != nil && !plot.Y.Log && finite(curve.Err[i]) {
		return point{y: y, err: curve.Err[i]}, true
	}
	return point{y: y}, true
}

// lastTrue returns an index, or −1.
func lastTrue(flags []bool) int {
	for i, set := range slices.Backward(flags) {
		if set {
			return i
		}
	}
	return -1
}

func finite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// takeSizes makes a chart with a log axis show absolute values.
func takeSizes(plot *chart.Plot) {
	if !plot.Y.Log {
		return
	}
	plot.Title = "|" + plot.Title + "|"
	plot.LongTitle = ""
	for i, curve := range plot.Curves {
		plot.Curves[i].Y = mapped(curve.Y, math.Abs)
	}
}

func mapped(values []float64, f func(float64) float64) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = f(value)
	}
	return result
}
