package trust

import (
	"fmt"
	"math"
	"time"
)

// A Target decides when a run is precise enough, or never will be. It looks at fixed numbers of
// samples, so that where a run stops does not depend on its workers.
type Target struct {
	err         float64
	first, last int // rows
	nextLook    int64
}

const (
	samplesBeforeLooking  = 1024 // fill the default batches
	samplesBeforeGivingUp = 16 * samplesBeforeLooking
	lookGrowth            = 1.1
	// A target is out of reach once it needs this many times what is allowed, at the least.
	hopeless = 2
)

// NewTarget applies an error to the row nearest to a time, or to all rows if that is 0.
func NewTarget(err, at, every float64, rows int) *Target {
	t := &Target{err: err, last: rows - 1, nextLook: samplesBeforeLooking}
	if at > 0 {
		t.first = min(t.last, max(1, int(math.Round(at/every))))
		t.last = t.first
	}
	return t
}

// Due reports whether it is time for another look.
func (t *Target) Due(samples int64) bool {
	due := samples >= t.nextLook
	for t.nextLook <= samples {
		t.nextLook = int64(float64(t.nextLook) * lookGrowth)
	}
	return due
}

// Decide says whether the target is met, or else why it is out of reach, if it is. The run may take
// goal samples in all, and patience from now unless that is 0.
func (t *Target) Decide(r *Report, goal int64, patience time.Duration) (met bool, outOfReach string) {
	switch shortfall, needed := t.Shortfall(r); {
	case shortfall == "":
		return true, ""
	case r.Samples < samplesBeforeGivingUp || r.Samples >= goal:
	case math.IsInf(needed, 1):
		return false, shortfall
	case needed > hopeless*float64(goal):
		return false, fmt.Sprintf("%s The run may take %d; raise samples or the target.", shortfall, goal)
	case patience != 0 && r.Rate > 0 && (needed-float64(r.Samples))/r.Rate > hopeless*patience.Seconds():
		return false, fmt.Sprintf("%s That takes %.2g s or more, far past the time limit.", shortfall, needed/r.Rate)
	}
	return false, ""
}

// Shortfall describes the value furthest from the target, if there is one, and gives a low
// estimate of the samples that it needs.
func (t *Target) Shortfall(r *Report) (sentence string, needed float64) {
	samples := float64(r.Samples)
	// Until chunks reach their full size, and for the whole state always, pairs multiply faster than
	// samples, and the error can fall as fast as 1/𝒩.
	fastUntil := 64 * 2 * float64(r.Settings.Block)
	for i, series := range r.Observables {
		for row := t.first; row <= t.last; row++ {
			need, problem := samples, "is not trusted"
			switch excess := series.Err[row] / t.err; {
			case series.Trusted[row] && excess <= 1:
				continue
			case series.Trusted[row] && r.isLimitedByRounding(i, row, t.err):
				return fmt.Sprintf("The target error %g is too near the rounding of single precision in %s at t = %g, which a shorter dt only adds to; raise the target.",
					t.err, series.Name, r.Times[row]), math.Inf(1)
			case series.Trusted[row] && math.Abs(series.StepBias[row])-3*series.StepBiasErr[row] > t.err:
				return fmt.Sprintf("The target error %g is below the step's bias in %s, %.2g at t = %g; lower dt.", t.err, series.Name, math.Abs(series.StepBias[row]), r.Times[row]), math.Inf(1)
			case series.Trusted[row]:
				fast := min(excess, max(1, fastUntil/samples))
				need, problem = samples*fast*square(excess/fast), fmt.Sprintf("has error %.2g", series.Err[row])
				if r.Own.Weights[1].NormSums.IsCrossed() {
					need /= math.Sqrt(min(excess/fast, 16))
				}
			case series.TrustEnd.Cause == StepBias && r.Times[row] >= series.TrustEnd.Time:
				return fmt.Sprintf("The target error is out of reach: the step's bias is too large at t = %g.", r.Times[row]), math.Inf(1)
			case r.Times[row] > r.OldStepsFailAt*(1+1e-9):
				return fmt.Sprintf("The target error is out of reach: an earlier weiss took some of the samples, which may be wrong at t = %g.", r.Times[row]), math.Inf(1)
			case r.NonFinite[row] > 0:
				return fmt.Sprintf("The target error is out of reach: trajectories are not finite at t = %g.", r.Times[row]), math.Inf(1)
			default:
				cost := series.Forecast.CostToReach(r.Times[row])
				if cost.SamplesLow > 0 {
					need = cost.SamplesLow
				}
			}
			if need > needed {
				needed, sentence = need, fmt.Sprintf("The target error %g is not met: %s %s at t = %g", t.err, series.Name, problem, r.Times[row])
			}
		}
	}
	switch {
	case needed > 1e30:
		return sentence + ", which no number of samples would reach.", math.Inf(1)
	case needed > samples:
		return fmt.Sprintf("%s, and needs %.2g samples or more.", sentence, needed), needed
	case sentence != "":
		return sentence + ".", needed
	}
	return "", 0
}

// isLimitedByRounding reports whether a value's rounding rules a target out, or may be what the check takes for a
// bias that does. The halved step of the check has twice the rounding.
func (r *Report) isLimitedByRounding(observable, row int, target float64) bool {
	const mostApparentBias = 3 // roundings
	s := &r.Observables[observable]
	_, rounding := r.systematicErrors(s, r.Own.Series[observable], row)
	bias := s.clearBias(row)
	return rounding > target || math.Hypot(bias, rounding) > target && bias < mostApparentBias*rounding
}
