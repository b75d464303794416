package words

import (
	"fmt"
	"math"

	"weiss/engine"
)

// Bias is the step's bias in one value.
type Bias struct {
	Observable  string
	Time        float64
	Size, Err   float64
	SamplingErr float64 // of the value
}

// Clear reports whether the bias, taken alone, stands out from the noise.
func (b Bias) Clear() bool { return b.Size > engine.ClearBiasMargin(1)*b.Err }

// Bound is a size that the bias is unlikely to exceed.
func (b Bias) Bound() float64 { return b.Size + 2*b.Err }

// Biases returns the step's bias in every value after t = 0 that the sampling trusts. Size is NaN
// where it was not measured.
func Biases(s *engine.Snapshot) []Bias {
	var biases []Bias
	for _, series := range s.IgnoringStep().Observables {
		for row, bias := range series.StepBias {
			if row > 0 && series.Trusted[row] {
				biases = append(biases, Bias{series.Name, s.Times[row], math.Abs(bias), series.StepBiasErr[row], series.SamplingErr[row]})
			}
		}
	}
	return biases
}

// StepBias gives the largest bias that is clearly measured, and a bound on the others if noise could hide more.
func StepBias(s *engine.Snapshot) string {
	const rounding = 1e-6 // of the spins' single precision, which can pass for a clear bias
	var largest, loosest Bias
	measuredTo, trustedTo := 0.0, 0.0
	biases := Biases(s)
	margin := engine.ClearBiasMargin(len(biases))
	for _, b := range biases {
		trustedTo = max(trustedTo, b.Time)
		if math.IsNaN(b.Size) {
			continue
		}
		measuredTo = max(measuredTo, b.Time)
		if b.Size > max(largest.Size, rounding, margin*b.Err) {
			largest = b
		}
		if b.Bound() >= loosest.Bound() {
			loosest = b
		}
	}
	where := func(b Bias) string {
		return fmt.Sprintf(" in %s at t = %s, where the sampling error is %s", Symbol(b.Observable), Rounded(b.Time, 6), Rounded(b.SamplingErr, 2))
	}
	var text string
	switch {
	case measuredTo == 0:
		return "not measured"
	case loosest.Bound() < rounding:
		text = "none above " + Rounded(rounding, 1)
	case largest.Size > 0:
		text = Rounded(largest.Size, 2) + " ± " + Rounded(largest.Err, 1) + where(largest)
		if loosest.Bound() > 2*largest.Bound() {
			text += "; elsewhere at most " + Rounded(loosest.Bound(), 1)
		}
	default:
		text = "none seen; at most " + Rounded(loosest.Bound(), 1) + "," + where(loosest)
	}
	if measuredTo < trustedTo {
		text += "; not measured past t = " + Rounded(measuredTo, 6)
	}
	return text
}

// blameStep is certain only if a bias from there on is measured to exceed the error bar. Otherwise
// the engine expected the bias from the rates, and could not rule it out.
func blameStep(s *engine.Snapshot, end engine.TrustEnd) string {
	dt := Rounded(end.SuggestedDt, 10)
	for _, b := range Biases(s) {
		if b.Observable == end.Observable && b.Time >= end.Time && b.Clear() && b.Size > b.SamplingErr {
			return "The step is the cause, and --dt " + dt + " would do."
		}
	}
	return "The step may be the cause; --dt " + dt + " would do."
}
