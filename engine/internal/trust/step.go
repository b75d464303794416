package trust

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// A bias is tolerated up to this many error bars, or up to negligibleBias.
const (
	toleratedErrors = 3
	negligibleBias  = 1e-3
)

// envelopeMargin is about how far the envelope of the bias lies above the bias itself.
const envelopeMargin = 2

// order is the power of the step in its bias.
func (r *Report) order() float64 {
	if r.Settings.Scheme == quench.SchemeSplit {
		return 2
	}
	return 1
}

// measureStepBias extrapolates the change from halving the step to the whole bias. The check has few
// trajectories, so it breaks down before the run does, and says nothing from there on.
func (r *Report) measureStepBias(index int) {
	const laxity = 3 // a difference on the same noise outlasts the norm a little
	s, whole := &r.Observables[index], 1/(1-math.Exp2(-r.order()))
	holds := true
	for row := range r.Times {
		change := estimate.Estimate{Value: math.NaN()}
		if r.Coarse.Series != nil && r.Fine.Series != nil {
			coarse, fine := r.Coarse.Series[index], r.Fine.Series[index]
			change = coarse.Values[row].Minus(fine.Values[row])
			if s.OwnTrust {
				holds = max(coarse.Amplitudes[row].Err, fine.Amplitudes[row].Err) < 2*method.MostAmplitudeErr
			} else {
				norm := r.Fine.Weights[row].Norm
				holds = holds && distrust(norm.Value, norm.Err()) <= laxity
			}
		}
		bias, err := orNaN(whole*change.Value), orNaN(whole*change.Err())
		if r.Settings.CheckStep {
			s.StepErr = append(s.StepErr, math.Abs(bias))
		}
		if !holds || math.IsNaN(err) {
			bias, err = math.NaN(), math.NaN()
		}
		batches := r.Fine.Batches
		if bearing := change.Batches(); bearing > 0 { // a method may leave a row out of some
			batches = min(batches, float64(bearing))
		}
		s.checkBatches = append(s.checkBatches, int(batches))
		s.StepBias, s.StepBiasErr = append(s.StepBias, bias), append(s.StepBiasErr, err)
	}
}

// A margin is how many of its error bars the check's noise stays within: all but once in 10⁴ times,
// and all but once in 20.
type margin struct{ sure, likely float64 }

var margins = sync.OnceValue(func() (byBatches [AmpleBatches + 1]margin) {
	for batches := range byBatches {
		student := distuv.StudentsT{Sigma: 1, Nu: float64(max(1, batches-1))}
		byBatches[batches] = margin{student.Quantile(1 - 1e-4/2), student.Quantile(1 - 0.05/2)}
	}
	return byBatches
})

func (s *Series) margin(row int) margin { return margins()[min(s.checkBatches[row], AmpleBatches)] }

// stepExcess returns, for each row, the bias over what is tolerated, or 0 where the step will do.
//
// A step that the envelope expects to be good must be measured to be bad. One that it expects to be
// bad, or that was bad at an earlier row, must be measured to be good.
func (r *Report) stepExcess(s *Series) []float64 {
	excess, earlier := make([]float64, len(r.Times)), 0.0
	for row := range excess {
		tolerated, bias, err := max(toleratedErrors*s.Err[row], negligibleBias), math.Abs(s.StepBias[row]), s.StepBiasErr[row]
		expected := max(earlier, r.LikelyBias[row]/envelopeMargin)
		switch {
		case !s.Trusted[row]:
		case math.IsInf(expected, 1):
			excess[row] = expected
		case bias > s.margin(row).sure*err && bias-err > tolerated:
			excess[row], earlier = bias/tolerated, max(earlier, bias)
		case expected > tolerated && !(bias+s.margin(row).likely*err < tolerated):
			excess[row] = expected / tolerated
		}
	}
	return excess
}

// applyStepBias takes trust from the rows whose bias is too large. The norm and the series that follow
// it lose it together, and for good.
func (r *Report) applyStepBias() {
	shared, worst := TrustEnd{Time: math.Inf(1)}, 0.0
	for i := range r.Observables {
		s := &r.Observables[i]
		excess := r.stepExcess(s)
		first := slices.IndexFunc(excess, func(x float64) bool { return x > 0 })
		if first < 0 {
			continue
		}
		end := TrustEnd{Cause: StepBias, Time: r.Times[first], Observable: s.Name}
		worst = max(worst, slices.Max(excess))
		if end.Time < shared.Time && (!s.OwnTrust || len(r.Observables) == 1) {
			shared = end
		}
		if s.OwnTrust {
			r.curtail(s, end, func(row int) bool { return excess[row] > 0 })
		}
	}
	for _, s := range r.all() {
		if !s.OwnTrust && shared.Cause == StepBias && shared.Time < s.TrustEnd.orNever() {
			r.curtail(s, shared, func(row int) bool { return r.Times[row] >= shared.Time })
		}
		if s.TrustEnd.Cause == StepBias {
			s.TrustEnd.SuggestedDt = r.betterStep(worst)
		}
	}
}

func (r *Report) curtail(s *Series, end TrustEnd, biased func(row int) bool) {
	if r.IgnoringStep == nil {
		before := *r
		before.Observables = slices.Clone(r.Observables)
		r.IgnoringStep = &before
	}
	s.Trusted, s.TrustEnd = slices.Clone(s.Trusted), end
	for row := range s.Trusted {
		s.Trusted[row] = s.Trusted[row] && !biased(row)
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

// ClearBiasMargin returns by how many of its errors a bias must stand out, among so many values, to be more than
// noise. It allows for the check's errors coming from as few as eight batches.
func ClearBiasMargin(values int) float64 {
	const leastMargin, fewestBatches, falseAlarms = 5, 8, 0.05
	student := distuv.StudentsT{Sigma: 1, Nu: fewestBatches - 1}
	return max(leastMargin, student.Quantile(1-falseAlarms/float64(max(1, values))))
}

// warnOfStep speaks of a bias that is tolerated but shows: to those who asked for the check, and where the error
// bars leave it out.
func (r *Report) warnOfStep() {
	const rounding = 1e-5 // of float32 spinors, which no step cures
	values := 0
	for _, s := range r.Observables {
		for _, trusted := range s.Trusted[1:] {
			if trusted {
				values++
			}
		}
	}
	margin := ClearBiasMargin(values)
	worst, warning := 1.0, ""
	for i, s := range r.Observables {
		isLeftOut := r.OldErrorBars && !r.Own.Series[i].OldErrHoldsBias
		for row := 1; row < len(r.Times) && (r.Settings.CheckStep || isLeftOut); row++ {
			bias := math.Abs(s.StepBias[row])
			excess := bias / max(s.SamplingErr[row], rounding)
			if s.Trusted[row] && bias > margin*s.StepBiasErr[row] && excess > worst {
				worst = excess
				warning = fmt.Sprintf("The step's bias in %s, %.2g at t = %g, exceeds its sampling error, %.2g. Lower dt.",
					s.Name, bias, r.Times[row], s.SamplingErr[row])
			}
		}
	}
	if warning != "" {
		r.Warnings = append(r.Warnings, warning)
	}
}
