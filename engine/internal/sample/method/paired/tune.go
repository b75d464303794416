package paired

import (
	"context"
	"math"
	"slices"
	"strconv"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/quench"
)

// Tuning is what pilot runs find best, and expect of it with about 10⁵ samples.
type Tuning struct {
	Gauge       quench.Schedule
	LongestStep float64
	Reach       float64 // the time to which the operators stay sharp; at most t-max
	// Variance is that of the noisiest operator at t-max, for each trajectory and in units of its range.
	// It is +Inf if the run is not sharp by then, or is near its breakdown.
	Variance float64
}

// A Tuner searches for the gauge and the step. Its work depends on nothing but these fields.
type Tuner struct {
	Setup       *method.Setup // with its noise factored; its own gauge is kept if it has one
	Operators   []string
	LongestStep float64 // that the step's bias allows
	GridFor     func(dt float64, cells int) *timegrid.Grid
	Control     method.Control

	pilots int // run so far
}

const (
	// var(γ) at the breakdown is 0.6 to 1.5, and rises so steeply there that one level serves.
	breakdownVariance = 1
	// An operator is sharp while its error from 10⁵ samples is under 1% of its range, which is a variance of 5
	// for each pair. A pilot misses the rare pairs behind most of that, and shows this much a little earlier.
	// Values from 0.1 to 1 give the same reach, to a row or two, on ten quenches.
	sharpVariance = 0.3
	// Below this, a pilot's error bars mean something.
	calmVariance = 0.6
	// The step may add this much to var(γ). The time for a given error is least at 0.5, and the
	// reach of given samples is greater below it.
	stepVarianceAllowed = 0.35

	mostPilotSteps = 1024
	expectedPilots = 14
)

// A gauge falls in a straight line by some ratio, until a horizon near the breakdown. Early noise in
// θ has long to turn into z and reach the weight, while late noise has not.
type candidate struct {
	level, fall int // of the geometric mean, and index of the ratio
	horizon, dt float64
}

var falls = []float64{1, 1.5, 2.2, 3.2}

func (t *Tuner) gauge(c candidate) quench.Schedule {
	const rung = 1.12
	if len(t.Setup.Settings.Gauge) > 0 {
		return t.Setup.Settings.Gauge
	}
	mean, root := math.Pow(rung, float64(c.level)), math.Sqrt(falls[c.fall])
	if c.fall == 0 {
		return quench.Constant(threeDigits(mean))
	}
	return quench.Schedule{{Value: threeDigits(mean * root)}, {Time: threeDigits(c.horizon), Value: threeDigits(mean / root)}}
}

func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}

type outcome struct {
	candidate
	*pilot
	reach        float64
	lastVariance float64 // of γ
}

func (o outcome) isCalm(tMax float64) bool {
	return o.lastVariance < calmVariance && o.reach >= tMax*(1-1e-6)
}

func (o outcome) beats(other outcome, tMax float64) bool {
	switch {
	case o.isCalm(tMax) && other.isCalm(tMax):
		return o.rows[len(o.rows)-1].operatorVariance(math.Inf(1)) < other.rows[len(other.rows)-1].operatorVariance(math.Inf(1))*(1-1e-3)-1e-12
	case o.reach != other.reach:
		return o.reach > other.reach
	}
	return o.lastVariance < other.lastVariance
}

func (t *Tuner) try(ctx context.Context, c candidate) (outcome, error) {
	const rows, siteGroups = 24, 2048
	setup := *t.Setup
	end := min(setup.Settings.TMax, 1.5*c.horizon, mostPilotSteps*c.dt)
	setup.Stride = int(math.Ceil(end / c.dt / rows))
	setup.Rows = 1 + int(math.Ceil(end/c.dt/float64(setup.Stride)*(1-1e-9)))
	setup.Settings.Every = end / float64(setup.Rows-1)
	setup.Grid = t.GridFor(setup.Settings.Every/float64(setup.Stride), setup.Cells())
	tasks := min(16, max(2, siteGroups/(setup.Model.Sites*len(setup.Channels))))
	p, err := runPilot(ctx, &setup, t.gauge(c), t.Operators, tasks, t.Control.Proceed)
	if err != nil {
		return outcome{}, err
	}
	t.pilots++
	t.Control.Progress(min(0.95, float64(t.pilots)/expectedPilots))
	o := outcome{candidate: c, pilot: p, lastVariance: p.rows[len(p.rows)-1].logWVariance()}
	o.reach, _ = p.reach()
	return o, nil
}

// refit moves a candidate's horizon to the breakdown that its pilot found, and its step to what suits.
func (t *Tuner) refit(o outcome) candidate {
	c := o.candidate
	c.horizon = min(t.Setup.Settings.TMax, 1.15*o.reach)
	c.dt = max(min(t.LongestStep, stepVarianceAllowed/o.stepVariance(t.gauge(o.candidate), o.reach)), o.dt/16)
	return c
}

// settle refits a candidate until its horizon and step hardly change.
func (t *Tuner) settle(ctx context.Context, c candidate) (outcome, error) {
	const mostRounds = 8
	for round := 1; ; round++ {
		o, err := t.try(ctx, c)
		if err != nil {
			return o, err
		}
		c = t.refit(o)
		if _, passed := o.pilot.reach(); !passed {
			c.horizon = min(t.Setup.Settings.TMax, 2*o.reach)
		}
		if round == mostRounds || math.Abs(math.Log(c.horizon/o.horizon)) < 0.12 && math.Abs(math.Log(c.dt/o.dt)) < 0.35 {
			return o, nil
		}
	}
}

// climb moves a candidate one way or the other for as long as that does better.
func (t *Tuner) climb(ctx context.Context, best outcome, move func(c *candidate, by int) bool) (outcome, error) {
	for _, by := range []int{-1, 1} {
		from := best.candidate
		for c := best.candidate; move(&c, by); c = best.candidate {
			o, err := t.try(ctx, c)
			if err != nil {
				return best, err
			}
			if !o.beats(best, t.Setup.Settings.TMax) {
				break
			}
			best = o
		}
		if best.candidate != from {
			break
		}
	}
	return best, nil
}

// Tune finds the gauge that reaches t-max with the least error, or else keeps the operators sharp for longest.
func (t *Tuner) Tune(ctx context.Context) (Tuning, error) {
	// The breakdown comes when ν·t is 2 to 5.
	nu, tMax := 0.0, t.Setup.Settings.TMax
	for _, channel := range t.Setup.Channels {
		nu += slices.Max(channel.Nu)
	}
	first := candidate{level: -1, fall: 2, horizon: min(tMax, 2.5/nu)}
	first.dt = min(t.LongestStep, 20/nu/float64(t.Setup.Model.Sites))
	best, err := t.settle(ctx, first)
	if err == nil && len(t.Setup.Settings.Gauge) == 0 {
		best, err = t.search(ctx, best)
	}
	if err != nil {
		return Tuning{}, err
	}
	tuning := Tuning{Gauge: t.gauge(best.candidate), LongestStep: t.refit(best).dt, Reach: best.reach, Variance: math.Inf(1)}
	if best.isCalm(tMax) {
		tuning.Variance = trajectoriesPerPair * best.rows[len(best.rows)-1].operatorVariance(math.Inf(1))
	}
	return tuning, nil
}

func (t *Tuner) search(ctx context.Context, best outcome) (_ outcome, err error) {
	const mostRungs = 12
	level := func(c *candidate, by int) bool {
		c.level += by
		return max(c.level, -c.level) <= mostRungs
	}
	fall := func(c *candidate, by int) bool {
		c.fall += by
		return c.fall >= 0 && c.fall < len(falls)
	}
	start := best.candidate
	best, err = t.climb(ctx, best, level)
	if err != nil {
		return best, err
	}
	if best.candidate != start {
		best, err = t.settle(ctx, t.refit(best))
		if err != nil {
			return best, err
		}
	}
	best, err = t.climb(ctx, best, fall)
	if err != nil || best.candidate == start {
		return best, err
	}
	return t.climb(ctx, best, level)
}
