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
//
// Its constants steer the search, and so a run's variance and reach, but never its mean. Those that name no
// measurement are round guesses. The study `reach` shows what a change to them does.
type Tuner struct {
	Setup       *method.Setup // with its noise factored; its own gauge is kept if it has one
	Operators   []string
	LongestStep float64 // that the step's bias allows
	GridFor     func(dt float64, cells int) *timegrid.Grid
	Control     method.Control

	pilotsDone int
}

// A candidate is a step and a gauge. The gauge falls in a straight line until a time near the breakdown, since early
// noise in θ has long to turn into z and reach the weight, while late noise has not.
type candidate struct {
	level   int     // the gauge's geometric mean is levelRatio to this power
	fall    int     // the place in fallRatios of its first value over its last
	fallEnd float64 // the time
	dt      float64
}

// Neighbouring gauges must differ by enough for a pilot to tell them apart, and by little enough not to miss the
// best. The weights' variance goes as a⁴, so one level changes it by half.
const (
	levelRatio = 1.12
	mostLevels = 12 // either way, which is a gauge from ¼ to 4
)

// fallRatios are each about 1.5 times the one before.
var fallRatios = []float64{1, 1.5, 2.2, 3.2}

// An outcome is a candidate with its pilot.
type outcome struct {
	candidate
	pilot *pilot
	reach float64
}

// Tune finds the gauge that reaches t-max with the least error, or else keeps the operators sharp for longest.
func (t *Tuner) Tune(ctx context.Context) (Tuning, error) {
	best, err := t.converge(ctx, t.firstGuess())
	if err == nil && len(t.Setup.Settings.Gauge) == 0 {
		best, err = t.searchGauges(ctx, best)
	}
	if err != nil {
		return Tuning{}, err
	}

	tuning := Tuning{
		Gauge:       t.gauge(best.candidate),
		LongestStep: t.fitTimes(best).dt,
		Reach:       best.reach,
		Variance:    math.Inf(1),
	}
	if t.reachesEnd(best) {
		tuning.Variance = trajectoriesPerPair * best.finalVariance()
	}
	return tuning, nil
}

// firstGuess only sets how many pilots the search takes.
func (t *Tuner) firstGuess() candidate {
	const (
		earlyBreakdown = 2.5 // in ν·t, which is 2 to 5 at the breakdown
		stepTimesSites = 20  // in ν·Δ·N, which the step's part of var(γ) grows with
	)
	nu := 0.0
	for _, channel := range t.Setup.Channels {
		nu += slices.Max(channel.Nu)
	}
	return candidate{
		level:   -1,
		fall:    2,
		fallEnd: min(t.Setup.Settings.TMax, earlyBreakdown/nu),
		dt:      min(t.LongestStep, stepTimesSites/nu/float64(t.Setup.Model.Sites)),
	}
}

// searchGauges improves the level, fits the times to it, and then improves the fall.
func (t *Tuner) searchGauges(ctx context.Context, start outcome) (outcome, error) {
	best, err := t.improve(ctx, start, moveLevel)
	if err == nil && best.candidate != start.candidate {
		best, err = t.converge(ctx, t.fitTimes(best))
	}
	if err == nil {
		best, err = t.improve(ctx, best, moveFall)
	}
	return best, err
}

// A move returns a candidate's neighbour in a direction, if it has one.
type move func(c candidate, direction int) (next candidate, ok bool)

func moveLevel(c candidate, direction int) (candidate, bool) {
	c.level += direction
	return c, -mostLevels <= c.level && c.level <= mostLevels
}

func moveFall(c candidate, direction int) (candidate, bool) {
	c.fall += direction
	return c, 0 <= c.fall && c.fall < len(fallRatios)
}

// improve moves down for as long as that does better. If it never does, it tries moving up.
func (t *Tuner) improve(ctx context.Context, start outcome, neighbour move) (outcome, error) {
	best := start
	for _, direction := range []int{-1, 1} {
		for {
			next, ok := neighbour(best.candidate, direction)
			if !ok {
				break
			}
			tried, err := t.try(ctx, next)
			if err != nil {
				return best, err
			}
			if !t.isBetter(tried, best) {
				break
			}
			best = tried
		}
		if best.candidate != start.candidate {
			break
		}
	}
	return best, nil
}

func (t *Tuner) isBetter(o, than outcome) bool {
	const leastGain, rounding = 1e-3, 1e-12 // so that gauges which do equally well do not keep the search going
	switch {
	case t.reachesEnd(o) && t.reachesEnd(than):
		return o.finalVariance() < than.finalVariance()*(1-leastGain)-rounding
	case o.reach != than.reach:
		return o.reach > than.reach
	}
	return o.pilot.lastRow().logWVariance() < than.pilot.lastRow().logWVariance()
}

// reachesEnd reports whether a pilot is sharp at t-max, and far enough from its breakdown for its variance to count.
func (t *Tuner) reachesEnd(o outcome) bool {
	const earliestBreakdown = 0.6 // in var(γ)
	return o.pilot.lastRow().logWVariance() < earliestBreakdown && o.reach >= t.Setup.Settings.TMax*(1-1e-6)
}

func (o outcome) finalVariance() float64 { return o.pilot.lastRow().operatorVariance(math.Inf(1)) }

// converge fits a candidate's times to its own pilot, again and again, until they hardly change.
func (t *Tuner) converge(ctx context.Context, c candidate) (outcome, error) {
	const (
		mostRounds = 8
		// In the logarithm. Tighter ones would take more pilots, and chase their noise.
		endTolerance, stepTolerance = 0.12, 0.35
	)
	for round := 1; ; round++ {
		o, err := t.try(ctx, c)
		if err != nil {
			return o, err
		}
		c = t.fitTimes(o)
		if _, passed := o.pilot.reach(); !passed { // the pilot ended too soon to see the breakdown
			c.fallEnd = min(t.Setup.Settings.TMax, 2*o.reach)
		}

		endHolds := math.Abs(math.Log(c.fallEnd/o.fallEnd)) < endTolerance
		stepHolds := math.Abs(math.Log(c.dt/o.dt)) < stepTolerance
		if round == mostRounds || endHolds && stepHolds {
			return o, nil
		}
	}
}

// fitTimes moves the end of a candidate's fall to the breakdown that its pilot found, and its step to what suits.
func (t *Tuner) fitTimes(o outcome) candidate {
	const (
		// A run is trusted for somewhat longer than its pilot stays sharp, and the gauge should fall until then.
		// With 1 here, the last trusted errors were 10 to 40% larger in eight of nine quenches.
		trustedPastSharp = 1.15
		// The step may add this much to var(γ). The time for a given error is least at 0.5, and the
		// reach of given samples is greater below it.
		stepVarianceAllowed = 0.35
		// One wild pilot may not shorten the step by more than this factor.
		mostShortening = 16
	)
	c := o.candidate
	c.fallEnd = min(t.Setup.Settings.TMax, trustedPastSharp*o.reach)
	forWeights := stepVarianceAllowed / o.pilot.stepVariance(t.gauge(o.candidate), o.reach)
	c.dt = max(min(t.LongestStep, forWeights), o.dt/mostShortening)
	return c
}

// try runs a candidate's pilot.
func (t *Tuner) try(ctx context.Context, c candidate) (outcome, error) {
	const (
		// Small lattices get more pairs for the same work.
		sitesTimesTasks, leastTasks, mostTasks = 2048, 2, 16
		usualPilots, mostProgress              = 14, 0.95
	)
	setup := t.pilotSetup(c)
	tasks := sitesTimesTasks / (setup.Model.Sites * len(setup.Channels))
	p, err := t.runPilot(ctx, setup, t.gauge(c), max(leastTasks, min(tasks, mostTasks)))
	if err != nil {
		return outcome{}, err
	}

	t.pilotsDone++
	t.Control.Progress(min(mostProgress, float64(t.pilotsDone)/usualPilots))
	reach, _ := p.reach()
	return outcome{candidate: c, pilot: p, reach: reach}, nil
}

// pilotSetup has rows up to a time well past the end of a candidate's fall, to leave room for a better reach.
func (t *Tuner) pilotSetup(c candidate) *method.Setup {
	const pastFall, mostSteps, mostRows = 1.5, 1024, 24
	setup := *t.Setup
	end := min(setup.Settings.TMax, pastFall*c.fallEnd, mostSteps*c.dt)
	steps := end / c.dt
	setup.Stride = int(math.Ceil(steps / mostRows))
	setup.Rows = 1 + int(math.Ceil(steps/float64(setup.Stride)*(1-1e-9)))
	setup.Settings.Every = end / float64(setup.Rows-1)
	setup.Grid = t.GridFor(setup.Settings.Every/float64(setup.Stride), setup.Cells())
	return &setup
}

// gauge returns the schedule of a candidate, in numbers short enough to read in a run's settings.
func (t *Tuner) gauge(c candidate) quench.Schedule {
	if given := t.Setup.Settings.Gauge; len(given) > 0 {
		return given
	}
	mean := math.Pow(levelRatio, float64(c.level))
	if c.fall == 0 {
		return quench.Constant(threeDigits(mean))
	}
	root := math.Sqrt(fallRatios[c.fall])
	return quench.Schedule{
		{Time: 0, Value: threeDigits(mean * root)},
		{Time: threeDigits(c.fallEnd), Value: threeDigits(mean / root)},
	}
}

func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}
