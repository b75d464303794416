package words

import (
	"math"

	"weiss/engine"
)

// LeastBias is the smallest bias of the step that is ever quoted. Without noise, a trajectory and its twin at half
// the step differ by rounding alone, and that difference has no error, so it would pass for a clear bias.
const LeastBias = LeastDifference

// Bias is the step's bias in one value.
type Bias struct {
	Observable  string
	Time        float64
	Size, Err   float64
	SamplingErr float64 // of the value
}

// Clear reports whether the bias, taken alone, stands out from the noise.
func (b Bias) Clear() bool { return b.Size > engine.ClearBiasMargin(1)*b.Err }

// BiasMargin is by how many of its errors a bias of a run must stand out to count as seen, on screen or in a summary.
// It allows for every value being looked at, and for that being done again as the samples grow.
func BiasMargin(s *engine.Snapshot) float64 {
	const looks = 10 // that are independent: one for each doubling, over a thousandfold in samples
	values := 0
	for _, series := range s.IgnoringStep().Observables {
		for _, trusted := range series.Trusted {
			if trusted {
				values++
			}
		}
	}
	return engine.ClearBiasMargin(looks * values)
}

// IsSeen reports whether the bias is more than noise, by a [BiasMargin].
func (b Bias) IsSeen(margin float64) bool { return b.Size > max(LeastBias, margin*b.Err) }

// Text is the bias with its error if it is seen, and else a bound such as "<2e-4".
func (b Bias) Text(margin float64) string {
	if b.IsSeen(margin) {
		return Rounded(b.Size, 2) + " ± " + Rounded(b.Err, 1)
	}
	return "<" + Rounded(max(b.Bound(), LeastBias), 1)
}

// Bound is a size that the bias is unlikely to exceed.
func (b Bias) Bound() float64 { return b.Size + 2*b.Err }

// Biases returns the step's bias in every value after t = 0 that the sampling trusts. Size is NaN
// where it was not measured.
func Biases(s *engine.Snapshot) []Bias {
	var biases []Bias
	for _, series := range s.IgnoringStep().Observables {
		for row, bias := range series.StepBias {
			if row == 0 || !series.Trusted[row] {
				continue
			}
			biases = append(biases, Bias{
				Observable:  series.Name,
				Time:        s.Times[row],
				Size:        math.Abs(bias),
				Err:         series.StepBiasErr[row],
				SamplingErr: series.SamplingErr[row],
			})
		}
	}
	return biases
}

// biasSummary is what matters among the biases of a run.
type biasSummary struct {
	largest    Bias // of those that are clear of the noise; zero if none is
	loosest    Bias // has the highest Bound
	measuredTo float64
	trustedTo  float64
}

func summarize(biases []Bias, margin float64) biasSummary {
	var sum biasSummary
	for _, b := range biases {
		sum.trustedTo = max(sum.trustedTo, b.Time)
		if math.IsNaN(b.Size) {
			continue
		}
		sum.measuredTo = max(sum.measuredTo, b.Time)
		if b.IsSeen(margin) && b.Size > sum.largest.Size {
			sum.largest = b
		}
		if b.Bound() >= sum.loosest.Bound() {
			sum.loosest = b
		}
	}
	return sum
}

// NotMeasured is what [StepBias] says of a run that has no measurement yet.
const NotMeasured = "not measured"

// StepBias gives the largest bias that is clearly measured, and a bound on the others if noise could hide more.
func StepBias(s *engine.Snapshot) string { return stepBias(s, Bias.placeAndError, true) }

// BriefStepBias is [StepBias] with the same figures, and fewer words.
func BriefStepBias(s *engine.Snapshot) string { return stepBias(s, Bias.place, false) }

func stepBias(s *engine.Snapshot, place func(Bias) string, placesBound bool) string {
	margin := BiasMargin(s)
	sum := summarize(Biases(s), margin)
	if sum.measuredTo == 0 {
		return NotMeasured
	}

	var text string
	bound := sum.loosest.Bound()
	switch largest := sum.largest; {
	case bound < LeastBias:
		text = "none above " + Rounded(LeastBias, 1)
	case largest.Size > 0:
		text = largest.Text(margin) + " " + place(largest)
		if bound > 2*largest.Bound() {
			text += "; elsewhere at most " + Rounded(bound, 1)
		}
	default:
		text = "none seen; at most " + Rounded(bound, 1)
		if placesBound {
			text += ", " + place(sum.loosest)
		}
	}

	if sum.measuredTo < sum.trustedTo {
		text += "; not measured past t = " + Time(sum.measuredTo)
	}
	return text
}

func (b Bias) place() string { return "in " + Symbol(b.Observable) + " at t = " + Time(b.Time) }

func (b Bias) placeAndError() string {
	return b.place() + ", where the sampling error is " + Rounded(b.SamplingErr, 2)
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
