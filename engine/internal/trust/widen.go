package trust

import "math"

// widenErrors adds to the error bars that are to hold it the step's bias, and the rounding of float32
// rotations, which is the same in every trajectory.
func (r *Report) widenErrors() {
	const roundingPerStep = 3e-8
	for i, from := range r.Own.Series {
		s := &r.Observables[i]
		for row := 1; from.ErrHoldsBias && row < len(r.Times); row++ {
			sampling, bias := s.Err[row], s.clearBias(row)
			if s.OwnTrust {
				bias = max(bias, s.expectedBias(row, r.LikelyRateBias[row]))
				sampling *= 1 + from.Amplitudes[row].Skew
			}
			rounding := roundingPerStep * (10 + r.Times[row]/r.Settings.Dt)
			s.Err[row] = math.Sqrt(square(sampling) + square(bias) + square(rounding)) // IgnoringStep shares the slice
		}
	}
}

// clearBias returns the measured bias, as far as it is clear of its own noise.
func (s *Series) clearBias(row int) float64 {
	if shown := square(s.StepBias[row]) - square(s.margin(row).likely*s.StepBiasErr[row]); shown > 0 {
		return math.Sqrt(shown)
	}
	return 0
}

// expectedBias returns the root mean square of a bias of some likely size, given the measurement if there
// is one. Early rows of the guided field are far sharper than the check of the step.
func (s *Series) expectedBias(row int, likely float64) float64 {
	weight := square(likely) / (square(likely) + square(s.StepBiasErr[row]))
	if math.IsNaN(weight) {
		return likely
	}
	return math.Sqrt(square(weight*s.StepBias[row]) + weight*square(s.StepBiasErr[row]))
}
