package trust

import (
	"math"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/rounding"
)

// widenErrors makes each error bar hold the step's bias and the rounding, as well as the sampling:
//
//	err² = sampling² + bias² + rounding²
//
// It writes in place, so the report that ignores the step, which shares the errors, gets them too.
func (r *Report) widenErrors() {
	for i, from := range r.Own.Series {
		s := &r.Observables[i]
		for row := 1; row < len(r.Times); row++ {
			sampling := s.Err[row]
			if s.OwnTrust {
				sampling *= 1 + from.Amplitudes[row].Skew
			}
			bias, roundingErr := r.systematicErrors(s, from, row)
			s.Err[row] = math.Sqrt(square(sampling) + square(bias) + square(roundingErr))
		}
	}
	if !r.Own.NormRounds {
		return
	}
	const share = 0.5 // of each site's rounding; tiles without noise showed 0.04 to 1, on 2 to 360 sites
	for row := 1; row < len(r.Times); row++ {
		r.Norm.Err[row] = math.Hypot(r.Norm.Err[row], share*float64(r.Settings.SiteCount())*r.stepRounding(row))
	}
}

// systematicErrors returns the parts of an error bar that more samples do not lower.
func (r *Report) systematicErrors(s *Series, from method.Series, row int) (bias, roundingErr float64) {
	switch {
	case from.ErrorBar == method.SamplingAlone:
		return 0, 0
	case s.OwnTrust:
		likely := r.LikelyRateBias[row]
		if from.HasOperators {
			likely = max(likely, r.LikelyBias[row]/envelopeMargin)
		}
		return s.biasErr(row, from.Scale(row)*likely), from.Scale(row) * r.rateRounding(from, row)
	case from.ErrorBar == method.WithClearBias:
		return s.clearBias(row), r.stepRounding(row)
	}
	likely := from.Scale(row) * r.LikelyBias[row] / envelopeMargin
	if math.IsInf(likely, 1) { // the row is not trusted
		likely = 0
	}
	return s.biasErr(row, likely), r.wholeRounding(from, row)
}

// biasErr returns the error from a bias of some likely size. A clear measurement can only raise it.
func (s *Series) biasErr(row int, likely float64) float64 {
	return max(s.clearBias(row), s.expectedBias(row, likely))
}

// clearBias returns the measured bias, as far as it is clear of its own noise.
func (s *Series) clearBias(row int) float64 {
	shown := square(s.StepBias[row]) - square(s.margin(row).likely*s.StepBiasErr[row])
	if shown > 0 {
		return math.Sqrt(shown)
	}
	return 0
}

// expectedBias returns the root mean square of a bias of some likely size, given its measurement b ± σ if there
// is one. Early rows can be far sharper than the check of the step. With a normal prior it is
//
//	√((w·b)² + w·σ²),    w = likely²/(likely² + σ²)
func (s *Series) expectedBias(row int, likely float64) float64 {
	weight := square(likely) / (square(likely) + square(s.StepBiasErr[row]))
	if math.IsNaN(weight) {
		return likely
	}
	return math.Sqrt(square(weight*s.StepBias[row]) + weight*square(s.StepBiasErr[row]))
}

// stepRounding returns what the steps up to a row leave in a magnetization.
func (r *Report) stepRounding(row int) float64 { return rounding.OfSteps(r.Times[row] / r.Settings.Dt) }

// rateRounding returns the rounding of λ. Each site's rounding turns the phase of a branch of the start, and where
// the branches nearly cancel in the amplitude A, that is magnified by up to 1/|A|. So is their noise, while that of
// the norm is not, so the ratio of those two errors measures the cancellation.
func (r *Report) rateRounding(s method.Series, row int) float64 {
	normErr := r.Own.Weights[row].Norm.Err()
	rates := s.Values
	if s.Rates != nil {
		rates = s.Rates
	}
	inverseAmplitude := math.Exp(rates[row].Value * float64(r.Settings.KeptSites()) / 2)
	magnified := min(s.Amplitudes[row].Err/normErr, inverseAmplitude)
	if !r.IsSuperposition || s.ErrorBar != method.Whole || !(normErr > 0 && magnified > 1) {
		return r.stepRounding(row)
	}
	return magnified * r.stepRounding(row)
}

// wholeRounding returns the largest of the roundings that all trajectories of a value share.
func (r *Report) wholeRounding(s method.Series, row int) float64 {
	scale := s.Scale(row)
	scatter := s.Values[row].NoiseErr() * math.Sqrt(float64(r.Samples))
	ofSum := rounding.OfSum(r.Settings.SiteCount(), scatter/scale)
	ofNorm := r.normRounding(row) / 2 // it multiplies the value, which is up to half of the range
	return scale * max(r.stepRounding(row), ofNorm, ofSum)
}

// normRounding returns the relative error of values that carry the norm, to which every site adds its rounding.
// It is taken from the norm itself, as far as that is clearly off.
func (r *Report) normRounding(row int) float64 {
	const errors = 3
	norm := r.Own.Weights[row].Norm
	shown := math.Abs(norm.Value-1) - errors*norm.Err()
	if !r.Own.CarriesNorm || !(shown > 0) {
		return 0
	}
	return min(shown, float64(r.Settings.SiteCount())*r.stepRounding(row))
}
