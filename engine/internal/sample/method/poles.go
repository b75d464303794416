package method

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/sums/rounding"
)

// leastErrors is how far from a pole, jump or corner a function must be for its error to mean something.
// Normal noise strays that far once in 16,000 times.
const leastErrors = 4

// isClearOfPoles reports whether a function has no pole, jump or corner within the errors of its moments. The
// jackknife sees only its slope, which there says nothing of how far off the value may be.
func isClearOfPoles(f model.Function, t, roundingErr float64, moments []estimate.Estimate) bool {
	for _, first := range f.Directions {
		if !isClearOfZero(roundingErr, moments[first:][:3]) {
			return false
		}
	}
	if f.Margins == nil {
		return true
	}

	values := make([]float64, len(moments))
	rounded := make([]float64, len(moments))
	for i, moment := range moments {
		values[i] = moment.Value
		// Unequally, or a difference would not move.
		rounded[i] = moment.Value + roundingErr*(1+sums.EvenlySpread(uint64(i)))
	}
	margins := f.Margins(t, values)
	roundedMargins := f.Margins(t, rounded)
	quantities := estimate.Function(moments, len(margins), func(in, out []float64) {
		for i, margin := range f.Margins(t, in) {
			out[i] = margin.Quantity
		}
	})

	for i, margin := range margins {
		movedByRounding := math.Abs(roundedMargins[i].Quantity - margin.Quantity)
		if margin.Distance < leastErrors*quantities[i].Err()+movedByRounding {
			return false
		}
	}
	return true
}

// isClearOfZero reports whether a vector is long enough, beside its error and rounding, to divide by its square.
func isClearOfZero(roundingErr float64, vector []estimate.Estimate) bool {
	// At five errors from zero, a length that is 3.3 errors too great puts 1/length² off by twelve of its own errors.
	// At eight, that is five.
	const leastErrors = 8
	var length, err float64
	for _, part := range vector {
		length = math.Hypot(length, part.Value)
		err = math.Hypot(err, part.Err())
	}
	return !(length < leastErrors*err+roundingErr)
}

// roundingOfZero bounds what float32 leaves of a moment that is zero.
func (s *Setup) roundingOfZero(row int) float64 {
	if row == 0 {
		return 0
	}
	bound := rounding.BoundOfSteps(float64(s.Grid.StepsBefore(row * s.Stride)))
	if len(s.Model.Start) > 1 { // the weights of the branches drift apart by the rounding of every site
		bound *= float64(s.Model.Sites)
	}
	return bound
}

// widenedForCurvature takes the value of a function that can have a pole. Such a function has one column.
func widenedForCurvature(
	f model.Function, t float64, moments []estimate.Estimate, value estimate.Estimate,
) estimate.Estimate {
	column := make([]float64, 1)
	return value.WidenedForCurvature(moments, func(in []float64) float64 {
		f.At(t, in, column)
		return column[0]
	})
}
