package formula

import "math"

// What counts as [Behaviour.Steep]. These are round values: stricter ones would cost more pieces, and looser
// ones would let a narrow peak hide between the samples of a piece.
const (
	wideArgument = 1 // sin, exp and tanh bend over about this range
	manyFold     = 3 // the ratio of a part's largest size to its smallest
	mildPower    = 4 // powers from 0 to this make no narrow peak of their own

	// negligible is a size below which a tail cannot matter, whatever multiplies it.
	negligible = 1e-30
)

func isWide(a interval) bool { return a.high-a.low > wideArgument }

// isWideForItsSize is for functions such as tanh, which flatten away from zero.
func isWideForItsSize(a interval) bool { return a.high-a.low > wideArgument+a.size().low }

func leavesUnitRange(a interval) bool { return a.low < -1 || a.high > 1 }

// changesManyFold leaves out the far tails of a peak, and of its reciprocal.
func changesManyFold(a interval) bool {
	size := a.size()
	return size.high > manyFold*size.low && size.high > negligible && size.low < 1/negligible
}

func sumBounds(a, b interval, _ *Behaviour) interval { return spanning(a.low+b.low, a.high+b.high) }

func differenceBounds(a, b interval, _ *Behaviour) interval {
	return spanning(a.low-b.high, a.high-b.low)
}

func productBounds(a, b interval, _ *Behaviour) interval { return a.times(b) }

func absoluteBounds(a interval, found *Behaviour) interval {
	changesSign := a.low < 0 && a.high > 0
	found.Switches = found.Switches || changesSign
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

// remainderBounds encloses a − b·⌊a/b⌋.
func remainderBounds(a, b interval, found *Behaviour) interval {
	ratio := quotientBounds(a, b, found)
	whole := math.Floor(ratio.low)
	if whole != math.Floor(ratio.high) {
		found.Switches = true
		return spanning(0, b.low, b.high)
	}
	return differenceBounds(a, b.times(point(whole)), found)
}

func powerBounds(base, exponent interval, found *Behaviour) interval {
	result := spanning(
		math.Pow(base.low, exponent.low),
		math.Pow(base.low, exponent.high),
		math.Pow(base.high, exponent.low),
		math.Pow(base.high, exponent.high),
	)
	if base.holds(0) {
		result = spanning(result.low, result.high, math.Pow(0, exponent.low))
	}

	isWhole := exponent.isPoint() && exponent.low == math.Trunc(exponent.low)
	isMild := exponent.isPoint() && exponent.low >= 0 && exponent.low <= mildPower
	mayBeUndefined := base.low < 0 && !isWhole
	mayPeak := !isMild && changesManyFold(result)
	found.Steep = found.Steep || mayBeUndefined || mayPeak

	if base.holds(0) && exponent.low < 0 {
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
	size := a.size()
	result := spanning(math.Cosh(size.low), math.Cosh(size.high))
	found.Steep = found.Steep || changesManyFold(result)
	return result
}

// waveBounds takes sin or cos, and an argument at which it is 1.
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
		return interval{low: max(result.low, -1), high: min(result.high, 1)}
	}
}

func tangentBounds(a interval, found *Behaviour) interval {
	if a.holdsAny(math.Pi/2, math.Pi) {
		found.Steep = true
		return everything
	}
	return spanning(math.Tan(a.low), math.Tan(a.high))
}
