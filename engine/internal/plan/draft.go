package plan

import (
	"cmp"
	"fmt"
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

// A draft is a setup whose defaults are being filled in.
type draft struct {
	method.Setup
	target  float64
	notices []string

	field       field   // of the settings; it may only stand in
	contenders  []field // that the run may end up with
	needsPilots bool
	steps       *step.Rule
}

func newDraft(s quench.Settings, earlier *method.Setup, target float64) (*draft, error) {
	d := &draft{Setup: method.Setup{Settings: s}, target: target}
	if err := d.buildModel(earlier); err != nil {
		return nil, err
	}
	if err := d.fillField(); err != nil {
		return nil, err
	}
	d.fillFromMethod()
	if err := d.fillRows(); err != nil {
		return nil, err
	}
	if err := d.fillDelay(); err != nil {
		return nil, err
	}
	if err := d.checkRoundedTimes(); err != nil {
		return nil, err
	}
	d.field.fillEffort(&d.Setup)
	return d, d.checkSizes()
}

// buildModel takes the model and its factored noise from an earlier setup, unless that is nil.
func (d *draft) buildModel(earlier *method.Setup) (err error) {
	if earlier != nil {
		d.Model = earlier.Model
		d.Channels = earlier.Channels
		d.Tier = earlier.Tier
	} else {
		d.Model, err = model.Build(d.Settings)
		if err != nil {
			return err
		}
		d.Channels = noise.Split(d.Model, mostChannelSites/d.Model.Sites)
	}
	d.Columns, err = model.NewColumns(d.Model, d.Settings)
	return err
}

// fillField settles the Weiss field as far as it can be without pilots.
func (d *draft) fillField() error {
	s := &d.Settings
	if s.Weiss == quench.WeissAuto {
		d.startAuto()
	} else {
		d.contenders = []field{fields[s.Weiss]}
	}
	d.field = fields[s.Weiss]

	can := d.field.abilities()
	if !can.takesGauge && len(s.Gauge) > 0 {
		d.noticeNoEffect("gauge")
		s.Gauge = nil
	}
	if !can.takesGauge {
		if s.Tile > 1 {
			d.noticeNoEffect("tile")
		}
		s.Tile = 0
	}
	isSplit := s.Scheme == quench.SchemeSplit || s.Scheme == "" && s.Method != quench.MethodPaper
	if can.needsSplitStep && !isSplit {
		return refuse(*s, "weiss", "needs scheme = split, as the fast method has")
	}
	if !can.takesDelay && s.Delay != nil && *s.Delay > 0 {
		d.noticeNoEffect("delay")
	}
	if can.needsSplitStep {
		s.Delay = new(0.0)
	}
	return d.field.fill(d)
}

// fillFromMethod fills in the defaults that the setting method stands for.
func (d *draft) fillFromMethod() {
	s := &d.Settings
	if s.Method == quench.MethodPaper {
		s.Scheme = cmp.Or(s.Scheme, quench.SchemeHeun)
		s.Estimator = cmp.Or(s.Estimator, quench.EstimatorPairs)
		s.Noise = cmp.Or(s.Noise, s.Paper.Noise)
		s.Batches = cmp.Or(s.Batches, s.Paper.Batches)
		s.Delay = cmp.Or(s.Delay, s.Paper.Delay)
	}
	s.Scheme = cmp.Or(s.Scheme, quench.SchemeSplit)
	s.Estimator = cmp.Or(s.Estimator, quench.EstimatorAuto)
	s.Noise = cmp.Or(s.Noise, quench.NoiseSpectral)
	s.Batches = cmp.Or(s.Batches, trust.AmpleBatches)
}

// fillRows settles dt, the rows and the grid of steps.
func (d *draft) fillRows() error {
	s := &d.Settings
	d.steps = step.NewRule(d.Model, *s, d.field.sampling(*s))
	if s.Dt == 0 {
		s.Dt = d.steps.DefaultFor(d.target, d.Columns)
	}

	every := d.wholeSteps("every", s.Every, 1)
	d.Rows = model.RowCount(s.TMax, every)
	if d.Rows < 2 {
		return refuse(*s, "dt", fmt.Sprintf("leaves no whole row before t-max = %g; use a smaller step", s.TMax))
	}
	s.Every = every
	if last := d.Time(d.Rows - 1); last < s.TMax*(1-timeTolerance) {
		d.notice(fmt.Sprintf("t-max is not a multiple of every, so the last row is at t = %g.", last))
	}

	stride := math.Round(every / s.Dt)
	steps := float64(d.Rows-1) * stride
	if steps <= mostSteps { // or even the grid would be too large
		d.Stride = int(stride)
		d.Grid = d.steps.Grid(s.Dt, d.Cells())
		steps = float64(d.Grid.Steps())
	}
	if steps > mostSteps {
		problem := fmt.Sprintf("takes %.0f steps to t-max = %g; the limit is %.0f", steps, s.TMax, mostSteps)
		return refuse(*s, "dt", problem)
	}
	return nil
}

func (d *draft) fillDelay() error {
	s := &d.Settings
	delay := 0.0
	if s.Delay != nil {
		delay = d.wholeSteps("delay", *s.Delay, 0)
	} else if s.Method == quench.MethodPaper {
		delay = s.Dt
	}
	s.Delay = &delay
	if math.Round(delay/s.Dt) > mostDelaySteps {
		problem := fmt.Sprintf("is %.0f steps of dt = %g; the limit is %d", delay/s.Dt, s.Dt, mostDelaySteps)
		return refuse(*s, "delay", problem)
	}
	return nil
}

// checkRoundedTimes is needed since rounding may have passed a limit. It validates the times on one site, as the
// terms have not changed, and would be slow to check again.
func (d *draft) checkRoundedTimes() error {
	times := quench.Default()
	times.Sites = 1
	times.TMax = d.Settings.TMax
	times.Every = d.Settings.Every
	times.Dt = d.Settings.Dt
	times.Delay = d.Settings.Delay
	return times.Validate()
}

// timeTolerance is the relative difference within which two times are the same but for their decimal rounding.
const timeTolerance = 1e-9

// wholeSteps rounds a time to a number of steps no lower than least.
func (d *draft) wholeSteps(key string, time, least float64) float64 {
	dt := d.Settings.Dt
	rounded := max(least, math.Round(time/dt)) * dt
	if math.Abs(rounded-time) <= timeTolerance*time {
		return time
	}
	rounded = model.Tidy(rounded)
	d.notice(fmt.Sprintf("%s = %g is rounded to %g, a whole number of steps of dt = %g.", key, time, rounded, dt))
	return rounded
}

func (d *draft) notice(sentence string) { d.notices = append(d.notices, sentence) }

func (d *draft) noticeNoEffect(key string) {
	d.notice(fmt.Sprintf("%s has no effect with weiss = %s.", key, d.Settings.Weiss))
}
