package trust

import (
	"math"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
)

const (
	// mostErrOfRange is the error, as a share of the range that an observable can have, at which a value says
	// next to nothing.
	mostErrOfRange = 0.1
	// sharpErrOfRange is the share that the verdict calls small, before rounding to a power of ten.
	sharpErrOfRange = 0.01
	// mostTailFactor is as far as an error bar can be widened for heavy tails and still hold. With 4, products of
	// five spins from 500 pairs were up to seven errors off.
	mostTailFactor = 3
)

// distrustUnusable ends the shared trust at the first row where some observable is useless or impossible.
func (r *Report) distrustUnusable() {
	end := r.Norm.firstUntrusted()
	for _, series := range r.Own.Series {
		if series.Amplitudes != nil { // it has a trust of its own, and only its operators count
			series = method.Series{Name: series.Name, Values: make([]estimate.Estimate, end), Parts: series.Parts}
		}
		for row := 1; row < end; row++ {
			if cause := r.valueFault(series, row); cause != "" {
				end = row
				r.Norm.TrustEnd = TrustEnd{Cause: cause, Time: r.Times[row], Observable: series.Name}
			}
		}
	}
	clear(r.Norm.Trusted[end:])
}

// valueFault judges one value, and the moments that it is made of if it has no range of its own.
func (r *Report) valueFault(s method.Series, row int) Cause {
	switch {
	case errExcess(s, row) > 1:
		return ObservableError
	case r.tailExcess(s, row) > 1:
		return HeavyTails
	case isClearlyOutside(s, row):
		return Impossible
	}
	for _, part := range s.Parts {
		if cause := r.valueFault(part, row); cause != "" {
			return cause
		}
	}
	return ""
}

// errExcess returns a value's error over the largest that is usable. It falls as the error does.
func errExcess(s method.Series, row int) float64 {
	err := s.Err(row)
	if !(err > 0) {
		return 0
	}
	return err / (mostErrOfRange * s.Range.Width())
}

// tailExcess is the same for the widening by heavy tails. Those of the rounding itself do not count.
func (r *Report) tailExcess(s method.Series, row int) float64 {
	if s.TailFactors == nil || !(s.Values[row].Err() > r.stepRounding(row)*s.Scale(row)) {
		return 0
	}
	return (s.TailFactors[row] - 1) / (mostTailFactor - 1)
}

// largestExcess is the larger of the two, in a series or any of its parts.
func (r *Report) largestExcess(s method.Series, row int) float64 {
	excess := max(errExcess(s, row), r.tailExcess(s, row))
	for _, part := range s.Parts {
		excess = max(excess, r.largestExcess(part, row))
	}
	return excess
}

// isClearlyOutside leaves room for the noise and the step's bias of a value that lies at the end of its range.
func isClearlyOutside(s method.Series, row int) bool {
	const errors = 4
	const forBias = 0.01 // of the range; a smaller excess is left to the check of the step
	slack := errors*s.Err(row) + forBias*s.Scale(row)
	value := s.Values[row].Value
	return value < s.Range.Low-slack || value > s.Range.High+slack
}

// leastSamplesFactors returns, for each row, by what factor the samples must grow at the least, for the errors
// that are seen there and before to pass the rules.
func (r *Report) leastSamplesFactors() []float64 {
	// Errors fall as 1/√𝒩. But one rare trajectory sets the norm's, and its share falls as 1/𝒩. So can all errors
	// of the whole state, whose pairs grow as 𝒩².
	power := 2.0
	if r.isWholeState() {
		power = 1
	}
	factors := make([]float64, len(r.Times))
	if !r.hasEnoughBatches() {
		return factors
	}
	for row := 1; row < len(factors); row++ {
		norm := r.Own.Weights[row].Norm
		factor := norm.Err() / mostNormErr
		for _, series := range r.Own.Series {
			// Division by a norm that has broken down gives errors that say nothing.
			if series.Amplitudes == nil && normExcess(norm.Value, norm.Err()) <= 1 {
				factor = max(factor, math.Pow(r.largestExcess(series, row), power))
			}
		}
		if math.IsNaN(factor) { // the weights overflow
			factor = math.Inf(1)
		}
		factors[row] = max(factors[row-1], factor)
	}
	return factors
}

// measureSharpness finds how far each observable with a range is both trusted and precise.
func (r *Report) measureSharpness() {
	for i, from := range r.Own.Series {
		s := &r.Observables[i]
		width := from.Range.Width()
		if math.IsInf(width, 1) || width == 0 {
			continue
		}
		s.SharpErr = math.Pow(10, math.Round(math.Log10(sharpErrOfRange*width)))
		for row, t := range r.Times {
			if !s.Trusted[row] || s.Err[row] > s.SharpErr {
				break
			}
			s.SharpTo = t
		}
	}
}
