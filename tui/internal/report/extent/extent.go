// Package extent finds the stretch of an axis that measured values deserve, for the dashboard's charts and for images
// alike. It is the one function [Of].
package extent

import (
	"math"
	"slices"
)

// These are round guesses, which trade showing whole error bars against flattening the curve.
const (
	sureErrors  = 3    // a value surely lies within so many of its errors
	spanMargin  = 0.25 // room beyond the sure range, as a share of it
	errorMargin = 8    // and more room, in usual errors
)

// Of returns the range of finite values with their errors, which are finite too. Where a few errors
// dwarf the rest, as just before an abrupt breakdown, those values widen it only a little. With no
// values, low is above high.
func Of(values, errors []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	if len(values) == 0 {
		return low, high
	}

	// Some value surely lies below sureLow, and some above sureHigh. The two cross if all could be equal.
	sureLow, sureHigh := low, high
	for i, value := range values {
		low = min(low, value-errors[i])
		high = max(high, value+errors[i])
		sureLow = min(sureLow, value+sureErrors*errors[i])
		sureHigh = max(sureHigh, value-sureErrors*errors[i])
	}

	usualError := slices.Sorted(slices.Values(errors))[len(errors)*3/4] // the upper quartile
	room := max(sureHigh-sureLow, 0)*spanMargin + errorMargin*usualError
	if room == 0 {
		return low, high
	}
	low = max(low, min(sureLow, sureHigh)-room)
	high = min(high, max(sureLow, sureHigh)+room)
	return low, high
}
