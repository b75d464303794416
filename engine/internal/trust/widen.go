package trust

import (
	"math"

	"weiss/engine/internal/sample/method"
)

// widenErrors makes each error bar hold the step's bias and the rounding, as well as the sampling:
//
//	err² = sampling² + bias² + rounding²
func (r *Report) widenErrors() {
	for i, from := range r.Own.Series {
		s := &r.Observables[i]
		for row := 1; row < len(r.Times); row++ {
			sampling := s.Err[row]
			if s.OwnTrust {
				sampling *= 1 + from.Amplitudes[row].Skew
			}
			bias, rounding := r.systematicErrors(s, from, row)
			s.Err[row] = math.Sqrt(square(sampling) + square(bias) + square(rounding)) // IgnoringStep shares the slice
		}
	}
}

func (r *Report) systematicErrors(s *Series, from method.Series, row int) (bias, rounding float64) {
	rounding = r.rounding(row)
	switch {
	case r.OldErrorBars && !from.OldErrHoldsBias:
		return 0, 0
	case s.OwnTrust:
		return max(s.clearBias(row), s.expectedBias(row, r.LikelyRateBias[row])), rounding
	case r.OldErrorBars:
		return s.clearBias(row), rounding
	}
	scale := from.Scale(row)
	likely := scale * r.LikelyBias[row] / envelopeMargin
	if math.IsInf(likely, 1) { // the row is not trusted
		likely = 0
	}
	return max(s.clearBias(row), s.expectedBias(row, likely)), r.roundingOf(from, row)
}

// clearBias returns the measured bias, as far as it is clear of its own noise.
func (s *Series) clearBias(row int) float64 {
	shown := square(s.StepBias[row]) - square(s.margin(row).likely*s.StepBiasErr[row])
	if shown > 0 {
		return math.Sqrt(shown)
	}
	return 0
}

// expectedBias returns the root mean square of a bias of some likely size, given the measurement if there
// is one. Early rows can be far sharper than the check of the step.
func (s *Series) expectedBias(row int, likely float64) float64 {
	weight := square(likely) / (square(likely) + square(s.StepBiasErr[row]))
	if math.IsNaN(weight) {
		return likely
	}
	return math.Sqrt(square(weight*s.StepBias[row]) + weight*square(s.StepBiasErr[row]))
}
