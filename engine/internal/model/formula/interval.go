package formula

import (
	"math"
	"slices"
)

// An interval holds every value that a part of a formula may take, to within rounding.
type interval struct{ low, high float64 }

var everything = interval{math.Inf(-1), math.Inf(1)}

// negligible is a size below which a tail cannot matter, whatever multiplies it.
const negligible = 1e-30

func spanning(values ...float64) interval {
	if low := slices.Min(values); !math.IsNaN(low) {
		return interval{low, slices.Max(values)}
	}
	return everything
}

func (a interval) isPoint() bool        { return a.low == a.high }
func (a interval) holds(x float64) bool { return a.low <= x && x <= a.high }

// holdsAny reports whether the interval holds x plus some whole number of periods.
func (a interval) holdsAny(x, period float64) bool {
	return x+period*math.Ceil((a.low-x)/period) <= a.high
}

// size bounds the absolute value.
func (a interval) size() interval {
	return interval{max(0, a.low, -a.high), max(a.high, -a.low)}
}

func (a interval) times(b interval) interval {
	return spanning(a.low*b.low, a.low*b.high, a.high*b.low, a.high*b.high)
}

func isWide(a interval) bool           { return a.high-a.low > 1 }
func isWideForItsSize(a interval) bool { return a.high-a.low > 1+a.size().low }
func leavesUnitRange(a interval) bool  { return a.low < -1 || a.high > 1 }

// changesManyFold leaves out the far tails of a peak, and of its reciprocal.
func changesManyFold(a interval) bool {
	a = a.size()
	return a.high > 3*a.low && a.high > negligible && a.low < 1/negligible
}

func sumBounds(a, b interval, _ *Behaviour) interval { return spanning(a.low+b.low, a.high+b.high) }

func differenceBounds(a, b interval, _ *Behaviour) interval {
	return spanning(a.low-b.high, a.high-b.low)
}

func productBounds(a, b interval, _ *Behaviour) interval { return a.times(b) }

func absoluteBounds(a interval, found *Behaviour) interval {
	found.Switches = found.Switches || a.low < 0 && a.high > 0
	return a.size()
}

func quotientBounds(a, b interval, found *Behaviour) interval {
	if b.holds(0) {
		found.Steep = true
		return everything
	}
	found.Steep = found.Steep || changesManyFold(b)
	return a.times(spanning(1/b.low, 1/b.high))
}

func remainderBounds(a, b interval, found *Behaviour) interval {
	ratio := quotientBounds(a, b, found)
	if whole := math.Floor(ratio.low); whole == math.Floor(ratio.high) {
		taken := b.times(interval{whole, whole})
		return spanning(a.low-taken.high, a.high-taken.low)
	}
	found.Switches = true
	return spanning(0, b.low, b.high)
}

func powerBounds(a, b interval, found *Behaviour) interval {
	result := spanning(math.Pow(a.low, b.low), math.Pow(a.low, b.high), math.Pow(a.high, b.low), math.Pow(a.high, b.high))
	if a.holds(0) {
		result = spanning(result.low, result.high, math.Pow(0, b.low))
	}
	isWhole, isMild := b.isPoint() && b.low == math.Trunc(b.low), b.isPoint() && b.low >= 0 && b.low <= 4
	found.Steep = found.Steep || a.low < 0 && !isWhole || !isMild && changesManyFold(result)
	if a.holds(0) && b.low < 0 {
		return everything
	}
	return result
}

func exponentialBounds(a interval, found *Behaviour) interval {
	result := spanning(math.Exp(a.low), math.Exp(a.high))
	found.Steep = found.Steep || changesManyFold(result)
	return result
}

func coshBounds(a interval, found *Behaviour) interval {
	result := spanning(math.Cosh(a.size().low), math.Cosh(a.size().high))
	found.Steep = found.Steep || changesManyFold(result)
	return result
}

func waveBounds(wave func(float64) float64, crest float64) func(interval, *Behaviour) interval {
	return func(a interval, found *Behaviour) interval {
		found.Steep = found.Steep || isWide(a)
		result := spanning(wave(a.low), wave(a.high))
		if a.holdsAny(crest, 2*math.Pi) {
			result.high = 1
		}
		if a.holdsAny(crest+math.Pi, 2*math.Pi) {
			result.low = -1
		}
		return interval{max(result.low, -1), min(result.high, 1)}
	}
}

func tangentBounds(a interval, found *Behaviour) interval {
	if a.holdsAny(math.Pi/2, math.Pi) {
		found.Steep = true
		return everything
	}
	return spanning(math.Tan(a.low), math.Tan(a.high))
}
