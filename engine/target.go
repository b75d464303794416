package engine

import (
	"fmt"
	"math"
	"time"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// A target decides when a run is precise enough, or never will be. It looks at fixed numbers of
// samples, so that where a run stops does not depend on its workers.
type target struct {
	err         float64
	first, last int // rows
	deadline    time.Time
	nextLook    int64
	reporter    *reporter
	reason      string // why it is out of reach
}

const (
	samplesBeforeLooking  = 1024 // fill the default batches
	samplesBeforeGivingUp = 16 * samplesBeforeLooking
	lookGrowth            = 1.1
	// A target is out of reach once it needs this many times what is allowed, at the least.
	hopeless = 2
)

func newTarget(b *blueprint, o Options, now time.Time) target {
	if o.TargetError == 0 {
		return target{}
	}
	t := target{err: o.TargetError, last: b.Rows - 1, nextLook: samplesBeforeLooking, reporter: newReporter(b)}
	if o.TargetTime > 0 {
		t.first = min(t.last, max(1, int(math.Round(o.TargetTime/b.Settings.Every))))
		t.last = t.first
	}
	if o.TimeLimit > 0 {
		t.deadline = now.Add(o.TimeLimit)
	}
	return t
}

// checkTarget is called with the mutex held.
func (r *Run) checkTarget() {
	t := &r.target
	if t.err == 0 || r.samples < t.nextLook && r.samples < r.goal {
		return
	}
	for t.nextLook <= r.samples {
		t.nextLook = int64(float64(t.nextLook) * lookGrowth)
	}
	progress := r.progress()
	shortfall, needed := t.shortfall(t.reporter.snapshot(r.state.Sums, progress))
	switch {
	case shortfall == "":
		r.end(TargetReached)
	case r.samples < samplesBeforeGivingUp || r.samples >= r.goal:
	case needed > hopeless*float64(r.goal):
		t.reason = fmt.Sprintf("%s The run may take %d; raise samples or the target.", shortfall, r.goal)
		r.end(TargetUnreachable)
	case !t.deadline.IsZero() && progress.Rate > 0 && (needed-float64(r.samples))/progress.Rate > hopeless*(time.Until(t.deadline)+r.options.TimeLimit/2).Seconds():
		t.reason = fmt.Sprintf("%s That takes %.2g s or more, far past the time limit.", shortfall, needed/progress.Rate)
		r.end(TargetUnreachable)
	}
}

// shortfall describes the value furthest from the target, if there is one, and gives a low
// estimate of the samples that it needs.
func (t *target) shortfall(s *Snapshot) (sentence string, needed float64) {
	samples := float64(s.Progress.Samples)
	// Until chunks reach their full size, and for the whole state always, pairs multiply faster than
	// samples, and the error can fall as fast as 1/𝒩.
	fastUntil := 64 * 2 * float64(s.Settings.Block)
	for _, series := range s.Observables {
		forecast := s.Forecast
		if series.Name == model.Loschmidt {
			forecast = s.LoschmidtForecast
		}
		for row := t.first; row <= t.last; row++ {
			need, problem := samples, "is not trusted"
			switch excess := series.Err[row] / t.err; {
			case series.Trusted[row] && excess <= 1:
				continue
			case series.Trusted[row]:
				fast := min(excess, max(1, fastUntil/samples))
				need, problem = samples*fast*square(excess/fast), fmt.Sprintf("has error %.2g", series.Err[row])
				if s.Settings.Estimator == quench.EstimatorState {
					need /= math.Sqrt(min(excess/fast, 16))
				}
			case s.NonFinite[row] > 0:
				return fmt.Sprintf("The target error is out of reach: trajectories are not finite at t = %g.", s.Times[row]), math.Inf(1)
			case forecast.Fitted:
				need = forecast.CostToReach(s.Times[row]).SamplesLow
			case series.Name != model.Loschmidt && s.Norm.Err[row] > mostNormErr: // rows too coarse for a fit
				need = samples * s.Norm.Err[row] / mostNormErr
			}
			if need > needed {
				needed, sentence = need, fmt.Sprintf("The target error %g is not met: %s %s at t = %g", t.err, series.Name, problem, s.Times[row])
			}
		}
	}
	switch {
	case needed > samples:
		return fmt.Sprintf("%s, and needs %.2g samples or more.", sentence, needed), needed
	case sentence != "":
		return sentence + ".", needed
	}
	return "", 0
}
