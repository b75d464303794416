package trust

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// A bias is tolerated up to this many errors of the sampling, or up to negligibleBias. It then goes into the
// error bar.
const (
	toleratedErrors = 3
	negligibleBias  = 1e-3
)

// envelopeMargin is about how far the envelope of the bias lies above the bias itself. The study `step` compares them.
const envelopeMargin = 2

// order is the power of the step in its bias.
func (r *Report) order() float64 {
	if r.Settings.Scheme == quench.SchemeSplit {
		return 2
	}
	return 1
}

// measureStepBias reads the check of the step for the observable with an index. The check evolves a small share of
// the trajectories with the run's steps and with halved ones, on the same noise. By Richardson's extrapolation,
//
//	bias = (coarse − fine)/(1 − 2^−order)
func (r *Report) measureStepBias(index int) {
	s := &r.Observables[index]
	toWholeBias := 1 / (1 - math.Exp2(-r.order()))
	hasCheck := r.Coarse.Series != nil && r.Fine.Series != nil
	checkHolds := true
	for row := range r.Times {
		change := estimate.Estimate{Value: math.NaN()}
		if hasCheck {
			change = r.Coarse.Series[index].Values[row].Minus(r.Fine.Series[index].Values[row])
			mayHold := checkHolds || s.OwnTrust // only λ comes back after a breakdown
			checkHolds = mayHold && r.checkHoldsAt(index, row)
		}

		bias := orNaN(toWholeBias * change.Value)
		err := orNaN(toWholeBias * change.Err())
		if r.Settings.CheckStep {
			s.StepErr = append(s.StepErr, math.Abs(bias))
		}
		if !checkHolds || math.IsNaN(err) {
			bias, err = math.NaN(), math.NaN()
		}
		s.StepBias = append(s.StepBias, bias)
		s.StepBiasErr = append(s.StepBiasErr, err)

		batches := int(r.Fine.Batches)
		if bearing := change.Batches(); bearing > 0 { // a method may leave a row out of some
			batches = min(batches, bearing)
		}
		s.checkBatches = append(s.checkBatches, batches)
	}
}

// checkHoldsAt reports whether the check still means something. It has few trajectories, so it breaks down before
// the run does. But a difference on the same noise outlasts the values a little, so its limits are wider.
func (r *Report) checkHoldsAt(index, row int) bool {
	const (
		mostAmplitudeErr = 2 * method.MostAmplitudeErr
		mostNormExcess   = 3
	)
	if r.Observables[index].OwnTrust {
		coarse := r.Coarse.Series[index].Amplitudes[row]
		fine := r.Fine.Series[index].Amplitudes[row]
		return max(coarse.Err, fine.Err) < mostAmplitudeErr
	}
	norm := r.Fine.Weights[row].Norm
	return normExcess(norm.Value, norm.Err()) <= mostNormExcess
}

// A margin is how many of its error bars the check's noise stays within.
type margin struct {
	sure   float64 // all but once in 10⁴ times
	likely float64 // all but once in 20
}

var margins = sync.OnceValue(func() (byBatches [AmpleBatches + 1]margin) {
	for batches := range byBatches {
		student := distuv.StudentsT{Sigma: 1, Nu: float64(max(1, batches-1))}
		byBatches[batches] = margin{sure: student.Quantile(1 - 1e-4/2), likely: student.Quantile(1 - 0.05/2)}
	}
	return byBatches
})

func (s *Series) margin(row int) margin { return margins()[min(s.checkBatches[row], AmpleBatches)] }

// stepExcess returns, for each row, the bias over what is tolerated, or 0 where the step will do.
//
// A step that the envelope expects to be good must be measured to be bad. One that it expects to be
// bad, or that was bad at an earlier row, must be measured to be good.
func (r *Report) stepExcess(s *Series) []float64 {
	excess := make([]float64, len(r.Times))
	earlierBias := 0.0 // the largest that was measured to be bad
	for row := range excess {
		if !s.Trusted[row] {
			continue
		}
		tolerated := max(toleratedErrors*s.Err[row], negligibleBias)
		expected := max(earlierBias, r.LikelyBias[row]/envelopeMargin)
		bias := math.Abs(s.StepBias[row])
		err := s.StepBiasErr[row]
		measuredBad := bias > s.margin(row).sure*err && bias-err > tolerated
		measuredGood := bias+s.margin(row).likely*err < tolerated

		switch {
		case math.IsInf(expected, 1): // no measurement could tell
			excess[row] = expected
		case measuredBad:
			excess[row] = bias / tolerated
			earlierBias = max(earlierBias, bias)
		case expected > tolerated && !measuredGood:
			excess[row] = expected / tolerated
		}
	}
	return excess
}

// distrustBiased takes trust from the rows whose bias is too large. λ loses just those rows. The shared trust ends
// at the first that any other observable has, or that λ has if nothing else is observed.
func (r *Report) distrustBiased() {
	var sharedEnd TrustEnd
	worst := 0.0
	for i := range r.Observables {
		s := &r.Observables[i]
		excess := r.stepExcess(s)
		first := slices.IndexFunc(excess, func(x float64) bool { return x > 0 })
		if first < 0 {
			continue
		}
		end := TrustEnd{Cause: StepBias, Time: r.Times[first], Observable: s.Name}
		worst = max(worst, slices.Max(excess))
		bearsOnShared := !s.OwnTrust || len(r.Observables) == 1
		if bearsOnShared && end.Time < sharedEnd.when() {
			sharedEnd = end
		}
		if s.OwnTrust {
			r.distrustRows(s, end, func(row int) bool { return excess[row] > 0 })
		}
	}

	for _, s := range r.all() {
		if !s.OwnTrust && sharedEnd.when() < s.TrustEnd.when() {
			r.distrustRows(s, sharedEnd, func(row int) bool { return r.Times[row] >= sharedEnd.Time })
		}
		if s.TrustEnd.Cause == StepBias {
			s.TrustEnd.SuggestedDt = r.betterStep(worst)
		}
	}
}

// distrustRows first keeps the report as it was, in IgnoringStep.
func (r *Report) distrustRows(s *Series, end TrustEnd, isBiased func(row int) bool) {
	if r.IgnoringStep == nil {
		before := *r
		before.Observables = slices.Clone(r.Observables)
		r.IgnoringStep = &before
	}
	s.TrustEnd = end
	s.Trusted = slices.Clone(s.Trusted)
	for row := range s.Trusted {
		s.Trusted[row] = s.Trusted[row] && !isBiased(row)
	}
	s.Forecast.limitTo(r.Times, s.Trusted)
}

// betterStep aims at half the tolerated bias, and at no more than the default step where a bias is
// too large to extrapolate from.
func (r *Report) betterStep(excess float64) float64 {
	dt := r.Settings.Dt
	longest := dt / math.Pow(2*excess, 1/r.order())
	if r.DefaultDt < dt {
		longest = max(longest, min(r.DefaultDt, dt/2))
	} else if math.IsInf(excess, 1) {
		longest = dt / 2
	}
	return model.StepDividing(r.Settings.Every, longest)
}
