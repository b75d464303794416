package formula

import (
	"math"
	"slices"
)

// An interval holds every value that a part of a formula may take, to within rounding.
type interval struct{ low, high float64 }

var everything = interval{low: math.Inf(-1), high: math.Inf(1)}

func point(x float64) interval { return interval{low: x, high: x} }

// spanning returns the least interval that holds the values, and everything if one is NaN.
func spanning(values ...float64) interval {
	low := slices.Min(values)
	if math.IsNaN(low) {
		return everything
	}
	return interval{low: low, high: slices.Max(values)}
}

func (a interval) isPoint() bool        { return a.low == a.high }
func (a interval) holds(x float64) bool { return a.low <= x && x <= a.high }

// holdsAny reports whether the interval holds x plus some whole number of periods.
func (a interval) holdsAny(x, period float64) bool {
	firstPastLow := x + period*math.Ceil((a.low-x)/period)
	return firstPastLow <= a.high
}

// size bounds the absolute value.
func (a interval) size() interval {
	return interval{low: max(0, a.low, -a.high), high: max(a.high, -a.low)}
}

func (a interval) times(b interval) interval {
	return spanning(a.low*b.low, a.low*b.high, a.high*b.low, a.high*b.high)
}
