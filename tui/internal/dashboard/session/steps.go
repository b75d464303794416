package session

import (
	"math"
	"slices"
	"strconv"

	"weiss/engine/quench"
)

// nextRound returns the neighbour of x, above or below, in the series 1, 2, 5, 10, 20, …, 0.5, 0.2, …
func nextRound(x float64, up bool) float64 {
	const margin = 1 + 1e-6 // so that an x which is in the series but for rounding still moves
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	factors := []float64{0.5, 1, 2, 5, 10, 20}

	isBeyond := func(factor float64) bool { return factor*decade > x*margin }
	if !up {
		slices.Reverse(factors)
		isBeyond = func(factor float64) bool { return factor*decade < x/margin }
	}
	return decade * factors[slices.IndexFunc(factors, isBeyond)]
}

// nextStep walks through the steps that divide every, and above it through its multiples.
func nextStep(dt, every float64, up bool) float64 {
	return tidy(every / nextRound(every/dt, !up))
}

// nextDelay walks through 0, 1, 2, 5, 10, … steps.
func nextDelay(delay, dt float64, up bool) float64 {
	steps := math.Round(delay / dt)
	switch {
	case up && steps == 0:
		return dt
	case !up && steps <= 1:
		return 0
	}
	return tidy(dt * nextRound(steps, up))
}

// tidy rounds away the last bits of a product, so that 3 × 0.1 is 0.3.
func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return rounded
}

// DelayOf returns the delay, which is zero if unset.
func DelayOf(s quench.Settings) float64 {
	if s.Delay == nil {
		return 0
	}
	return *s.Delay
}
