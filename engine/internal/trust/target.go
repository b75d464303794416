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
	// samplesToFillBatches puts one of the smallest chunks in each of the default batches.
	samplesToFillBatches = 32 * AmpleBatches
	// samplesBeforeGivingUp give the forecast some sizes of run to fit.
	samplesBeforeGivingUp = 16 * samplesToFillBatches
	// lookGrowth lets a run pass its target by a tenth of the samples at most.
	lookGrowth = 1.1
	// A target is out of reach once it needs this many times what is allowed, at the least.
	hopeless = 2
)

// NewTarget applies an error to the row nearest to a time, or to all rows if that is 0.
func NewTarget(err, at, every float64, rows int) *Target {
	t := &Target{err: err, last: rows - 1, nextLook: samplesToFillBatches}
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
	shortfall, needed := t.Shortfall(r)
	if shortfall == "" {
		return true, ""
	}
	if r.Samples < samplesBeforeGivingUp || r.Samples >= goal {
		return false, ""
	}

	secondsLeft := (needed - float64(r.Samples)) / r.Rate
	switch {
	case math.IsInf(needed, 1):
		return false, shortfall
	case needed > hopeless*float64(goal):
		return false, fmt.Sprintf("%s The run may take %d; raise samples or the target.", shortfall, goal)
	case patience != 0 && r.Rate > 0 && secondsLeft > hopeless*patience.Seconds():
		return false, fmt.Sprintf("%s That takes %.2g s or more, far past the time limit.", shortfall, needed/r.Rate)
	}
	return false, ""
}

// Shortfall describes the value furthest from the target, if there is one, and gives a low
// estimate of the samples that it needs.
func (t *Target) Shortfall(r *Report) (sentence string, needed float64) {
	for i := range r.Observables {
		s := &r.Observables[i]
		for row := t.first; row <= t.last; row++ {
			if s.Trusted[row] && s.Err[row] <= t.err {
				continue
			}
			if obstacle := t.obstacle(r, i, row); obstacle != "" {
				return obstacle, math.Inf(1)
			}
			if need, problem := t.samplesNeeded(r, s, row); need > needed {
				needed = need
				sentence = fmt.Sprintf("The target error %g is not met: %s %s at t = %g",
					t.err, s.Name, problem, r.Times[row])
			}
		}
	}

	const beyondAnyMachine = 1e30
	switch {
	case needed > beyondAnyMachine:
		return sentence + ", which no number of samples would reach.", math.Inf(1)
	case needed > float64(r.Samples):
		return fmt.Sprintf("%s, and needs %.2g samples or more.", sentence, needed), needed
	case sentence != "":
		return sentence + ".", needed
	}
	return "", 0
}

// obstacle says why no number of samples would bring a value to the target, or is "".
func (t *Target) obstacle(r *Report, observable, row int) string {
	s := &r.Observables[observable]
	at := r.Times[row]
	if s.Trusted[row] {
		const errors = 3
		bias := math.Abs(s.StepBias[row])
		switch {
		case r.isLimitedByRounding(observable, row, t.err):
			return fmt.Sprintf("The target error %g is too near the rounding of single precision in %s at t = %g, "+
				"which a shorter dt only adds to; raise the target.", t.err, s.Name, at)
		case bias-errors*s.StepBiasErr[row] > t.err:
			return fmt.Sprintf("The target error %g is below the step's bias in %s, %.2g at t = %g; lower dt.",
				t.err, s.Name, bias, at)
		}
		return ""
	}

	var reason string
	switch {
	case s.TrustEnd.Cause == StepBias && at >= s.TrustEnd.Time:
		reason = "the step's bias is too large"
	case r.hasDefectAt(at):
		reason = r.Defect.Reason + ", which may be wrong"
	case r.NonFinite[row] > 0:
		reason = "trajectories are not finite"
	default:
		return ""
	}
	return fmt.Sprintf("The target error is out of reach: %s at t = %g.", reason, at)
}

// samplesNeeded returns a low estimate for a value that misses the target, and says how it misses it.
func (t *Target) samplesNeeded(r *Report, s *Series, row int) (need float64, problem string) {
	samples := float64(r.Samples)
	if !s.Trusted[row] {
		need = s.Forecast.CostToReach(r.Times[row]).SamplesLow
		if !(need > 0) {
			need = samples
		}
		return need, "is not trusted"
	}

	// Until chunks of the full size prevail, pairs multiply faster than samples, and the error can fall as 1/𝒩.
	// After that it falls as 1/√𝒩.
	const chunksToPrevail = 64
	fastUntil := chunksToPrevail * 2 * float64(r.Settings.Block)
	excess := s.Err[row] / t.err
	fastFall := min(excess, max(1, fastUntil/samples))
	slowFall := excess / fastFall
	need = samples * fastFall * square(slowFall)

	if r.isWholeState() { // whose pairs always multiply faster; allow it up to a quarter of those samples
		const mostFall = 16
		need /= math.Sqrt(min(slowFall, mostFall))
	}
	return need, fmt.Sprintf("has error %.2g", s.Err[row])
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
