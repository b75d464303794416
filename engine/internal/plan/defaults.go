package plan

import (
	"cmp"
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

func (d *draft) fillMethod() {
	s := &d.Settings
	if s.Delay != nil && *s.Delay > 0 && s.Weiss != quench.WeissResolved {
		d.notice(fmt.Sprintf("delay has no effect with weiss = %s.", s.Weiss))
	}
	scheme, estimator, paper := quench.SchemeSplit, quench.EstimatorAuto, quench.PaperDefaults{}
	if s.Method == quench.MethodPaper {
		scheme, estimator, paper = quench.SchemeHeun, quench.EstimatorPairs, s.Paper
	}
	s.Scheme, s.Estimator = cmp.Or(s.Scheme, scheme), cmp.Or(s.Estimator, estimator)
	s.Noise = cmp.Or(s.Noise, paper.Noise, quench.NoiseSpectral)
	s.Batches = cmp.Or(s.Batches, paper.Batches, trust.AmpleBatches)
	s.Delay = cmp.Or(s.Delay, paper.Delay)
}

func (d *draft) fillSteps() error {
	s := &d.Settings
	d.steps = newStepRule(d.Model, *s)
	if s.Dt == 0 {
		s.Dt = d.steps.allowing(d.target, d.Columns).defaultStep()
	}
	every := d.wholeSteps("every", s.Every, 1)
	d.Rows = model.RowCount(s.TMax, every)
	if d.Rows < 2 {
		return refuse(*s, "dt", fmt.Sprintf("leaves no whole row before t-max = %g; use a smaller step", s.TMax))
	}
	if last := model.Tidy(float64(d.Rows-1) * every); last < s.TMax*(1-1e-9) {
		d.notice(fmt.Sprintf("t-max is not a multiple of every, so the last row is at t = %g.", last))
	}
	s.Every = every
	steps := float64(d.Rows-1) * math.Round(every/s.Dt)
	if steps <= mostSteps {
		d.Stride = int(math.Round(every / s.Dt))
		d.Grid = d.steps.grid(d.Model, s.Dt, d.Cells())
		steps = float64(d.Grid.Steps())
	}
	if steps > mostSteps {
		return refuse(*s, "dt", fmt.Sprintf("takes %.0f steps to t-max = %g; the limit is %.0f", steps, s.TMax, mostSteps))
	}

	delay := 0.0
	if s.Delay != nil {
		delay = d.wholeSteps("delay", *s.Delay, 0)
	} else if s.Method == quench.MethodPaper {
		delay = s.Dt
	}
	s.Delay = &delay
	if math.Round(delay/s.Dt) > mostDelaySteps {
		return refuse(*s, "delay", fmt.Sprintf("is %.0f steps of dt = %g; the limit is %d", delay/s.Dt, s.Dt, mostDelaySteps))
	}
	// Rounding may have passed a limit. The terms have not changed, and would be slow to check again.
	times := quench.Default()
	times.Sites, times.TMax, times.Every, times.Dt, times.Delay = 1, s.TMax, s.Every, s.Dt, s.Delay
	return times.Validate()
}

// wholeSteps rounds a time to a number of steps no lower than least.
func (d *draft) wholeSteps(key string, time, least float64) float64 {
	dt := d.Settings.Dt
	rounded := max(least, math.Round(time/dt)) * dt
	if math.Abs(rounded-time) <= 1e-9*time {
		return time
	}
	rounded = model.Tidy(rounded)
	d.notice(fmt.Sprintf("%s = %g is rounded to %g, a whole number of steps of dt = %g.", key, time, rounded, dt))
	return rounded
}

func (d *draft) notice(sentence string) { d.notices = append(d.notices, sentence) }
