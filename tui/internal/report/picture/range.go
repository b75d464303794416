package picture

import (
	"math"

	"weiss/tui/internal/report/extent"
)

// Range is the extent of an axis.
type Range struct{ Min, Max float64 }

var (
	emptyRange = Range{Min: math.Inf(1), Max: math.Inf(-1)}
	unitRange  = Range{Min: 0, Max: 1}
	// drawable bounds every number drawn, so that differences and pixels stay finite.
	drawable = Range{Min: -1e100, Max: 1e100}
)

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func (r Range) isEmpty() bool { return r.Min > r.Max }

func (r Range) span() float64 { return r.Max - r.Min }

func (r Range) contains(value float64) bool { return value >= r.Min && value <= r.Max }

func (r Range) clamp(value float64) float64 { return max(r.Min, min(r.Max, value)) }

// at returns the value a fraction of the way from Min to Max. fractionOf is its inverse.
func (r Range) at(fraction float64) float64 { return r.Min + fraction*r.span() }

func (r Range) fractionOf(value float64) float64 { return (value - r.Min) / r.span() }

// include grows the range to hold those of the values that are finite.
func (r *Range) include(values ...float64) {
	for _, value := range values {
		if finite(value) {
			r.Min = min(r.Min, drawable.clamp(value))
			r.Max = max(r.Max, drawable.clamp(value))
		}
	}
}

// padded widens the range by a fraction at each end, and gives a point or nothing some room.
func (r Range) padded(fraction float64) Range {
	const (
		nearlyZero     = 1e-12 // below this, values are taken for rounding errors
		nearlyConstant = 1e-6  // a smaller span, over the size of the values, would need very long labels
		pointRoom      = 0.1
	)
	size := max(math.Abs(r.Min), math.Abs(r.Max))
	room := fraction * r.span()
	switch {
	case r.isEmpty():
		return unitRange
	case size < nearlyZero && r.span() < nearlyZero:
		room = pointRoom
	case r.span() < nearlyConstant*size:
		room = pointRoom * size
	}
	return Range{Min: r.Min - room, Max: r.Max + room}
}

// towards grows the range to hold another, by at most a fraction of its span at each end.
func (r Range) towards(other Range, fraction float64) Range {
	if !other.isEmpty() {
		limits := r.padded(fraction)
		r.include(limits.clamp(other.Min), limits.clamp(other.Max))
	}
	return r
}

// edgeRoom is the share of an axis that keeps the data off each of its ends.
const edgeRoom = 0.05

// ranges fits the axes to the data.
func (p Panel) ranges() (x, y Range) {
	if p.Heat != nil {
		return p.Heat.X, p.Heat.Y
	}
	if p.Map != nil {
		return p.Map.ranges()
	}
	var fitted []Curve
	for _, curve := range p.Curves {
		if !curve.Aside {
			fitted = append(fitted, curve)
		}
	}
	return xRange(fitted), p.yRange(fitted)
}

// xRange holds every point. Lines run up to its ends, but markers need room.
func xRange(curves []Curve) Range {
	x := emptyRange
	room := 0.0
	for _, curve := range curves {
		for i := range curve.Y {
			across, _ := curve.errorBar(i)
			x.include(across.Min, across.Max)
		}
		if curve.Style.isMarker() {
			room = edgeRoom
		}
	}
	return x.padded(room)
}

// yRange holds all that is trusted, and grows only a little for the rest, so that a blow-up cannot flatten what
// matters. It grows more for what lies between trusted points, which is where λ has its peaks.
func (p Panel) yRange(curves []Curve) Range {
	const growthForPeaks, growthForRest = 1, 0.25 // at each end, in spans of what is trusted

	y, peaks, all := emptyRange, emptyRange, emptyRange
	for _, curve := range curves {
		y.include(curve.essentialExtent())
		peaks.include(curve.untrustedBetweenTrusted()...)
		all.include(curve.wholeExtent())
	}
	y.include(p.Levels...)
	y.include(p.Holds...)
	if y.isEmpty() {
		y = all
	}
	y = y.padded(0)

	withPeaks := y.towards(peaks, growthForPeaks)
	y = y.towards(all, growthForRest)
	y.include(withPeaks.Min, withPeaks.Max)
	if p.Ceiling > 0 && y.Min < p.Ceiling {
		y = Range{Min: max(y.Min, 0), Max: min(y.Max, p.Ceiling)}
	}
	return y.padded(edgeRoom)
}

// wholeExtent returns the ends of every value of y with its error.
func (c Curve) wholeExtent() (low, high float64) {
	y := emptyRange
	for i := range c.Y {
		_, up := c.errorBar(i)
		y.include(up.Min, up.Max)
	}
	return y.Min, y.Max
}

// essentialExtent returns the ends of what must be in view: every marker, and the trusted part of a line.
func (c Curve) essentialExtent() (low, high float64) {
	if c.Style.isMarker() {
		return c.wholeExtent()
	}
	var values, errors []float64
	for i, value := range c.Y {
		if c.trusted(i) && finite(value) {
			values = append(values, value)
			errors = append(errors, c.err(i))
		}
	}
	return extent.Of(values, errors)
}

// untrustedBetweenTrusted returns the untrusted values before the last trusted one.
func (c Curve) untrustedBetweenTrusted() []float64 {
	var values []float64
	for i, value := range c.Y[:c.trustedEnd()] {
		if !c.trusted(i) {
			values = append(values, value)
		}
	}
	return values
}
