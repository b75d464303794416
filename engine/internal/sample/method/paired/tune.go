package paired

import (
	"context"
	"math"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/quench"
)

// Tuning is what pilot runs find best, and expect of it with about 10⁵ samples.
type Tuning struct {
	Tile        int
	Gauge       quench.Schedule
	LongestStep float64
	Reach       float64 // the time to which the operators stay sharp; at most t-max
	// Variance is that of the noisiest operator at t-max, for each trajectory and in units of its range, times what
	// the tiles add to the cost. It is +Inf if the run is not sharp by then, or is near its breakdown.
	Variance float64
}

// A Tuner searches for the tiles, the gauge and the step. Its work depends on nothing but these fields.
//
// Its constants steer the search, and so a run's variance and reach, but never its mean. Those that name no
// measurement are round guesses. The studies `reach` and `tiles` show what a change to them does.
type Tuner struct {
	Setup       *method.Setup // with its noise factored; its own gauge and tile are kept if it has them
	Operators   []string
	LongestStep float64 // that the step's bias allows
	PilotStep   float64 // the first that pilots take, which is no shorter
	GridFor     func(dt float64, cells int) *timegrid.Grid
	Control     method.Control

	options  []option
	workDone float64 // see [Tuner.work]
}

// Tune finds what reaches t-max with the least error for its time, or else keeps the operators sharp for longest.
func (t *Tuner) Tune(ctx context.Context) (tuning Tuning, err error) {
	t.options, err = tileOptions(t.Setup)
	if err != nil {
		return Tuning{}, err
	}
	best, err := t.search(ctx)
	if err != nil {
		return Tuning{}, err
	}

	chosen := t.options[best.option]
	tuning = Tuning{
		Tile:        chosen.tile,
		Gauge:       t.gauge(best.candidate),
		LongestStep: min(t.LongestStep, best.dt),
		Reach:       best.reach,
		Variance:    math.Inf(1),
	}
	if t.reachesEnd(best) {
		tuning.Variance = trajectoriesPerPair * best.finalVariance() * chosen.cost / t.options[0].cost
	}
	return tuning, nil
}

// search improves one thing after another, with the most telling first, since its work is limited.
func (t *Tuner) search(ctx context.Context) (outcome, error) {
	first, err := t.firstGuess(ctx)
	if err != nil {
		return outcome{}, err
	}
	moves := []move{t.moveTile}
	if len(t.Setup.Settings.Gauge) == 0 {
		moves = append(moves, flatten, moveLevel, moveFall)
	}

	best, err := t.converge(ctx, first)
	if err == nil {
		best, err = t.shortenStep(ctx, best)
	}
	for i := 0; i < len(moves) && err == nil; i++ {
		best, err = t.improve(ctx, best, moves[i])
		if err == nil && !t.endFits(best) && t.canAfford(best.candidate) {
			best, err = t.converge(ctx, t.fitEnd(best))
		}
	}
	return best, err
}

// firstGuess is near what the search finds on most lattices.
func (t *Tuner) firstGuess(ctx context.Context) (candidate, error) {
	const earlyBreakdown = 2.5 // in ν·t, which is 2 to 5 at the breakdown
	c := candidate{option: firstOption(t.options), level: 2, fall: 3, dt: t.PilotStep}
	sys := t.options[c.option]
	if err := sys.factor(ctx, t.Setup.Settings.Noise); err != nil {
		return c, err
	}
	c.fallEnd = min(t.Setup.Settings.TMax, earlyBreakdown/sys.nu())
	return c, nil
}

// shortenStep halves the step for as long as that is what spreads the weights. It looks at half of the reach, where
// few means are clipped yet.
func (t *Tuner) shortenStep(ctx context.Context, o outcome) (outcome, error) {
	const (
		// The step may add twice this to var(γ) by the end. The time for a given error is least near 0.5, and the
		// reach of given samples is greater below that.
		allowedVariance = 0.18
		// A variance that is all from the step falls to half, or to a quarter with centring.
		mostShareLeft = 0.75
	)
	for {
		half := o.reach / 2
		variance := o.pilot.logWVarianceAt(half)
		if variance <= allowedVariance {
			return o, nil
		}
		c := o.candidate
		c.dt /= 2
		shorter, err := t.try(ctx, c)
		if err != nil || !(shorter.pilot.logWVarianceAt(half) < mostShareLeft*variance) {
			return o, err
		}
		o = shorter
		if !t.endFits(o) {
			o, err = t.converge(ctx, t.fitEnd(o))
		}
		if err != nil {
			return o, err
		}
	}
}

// improve moves down for as long as that does better. If it never does, it tries moving up.
func (t *Tuner) improve(ctx context.Context, start outcome, neighbour move) (outcome, error) {
	best := start
	for _, direction := range []int{-1, 1} {
		for {
			next, ok := neighbour(best, direction)
			if !ok || !t.canAfford(next) && !t.mayReachEnd(next, best) {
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
	const nearEnd = 0.9                     // of t-max; runs stay sharp about a tenth longer than their pilots
	own, other := t.options[o.option], t.options[than.option]
	dearer := own.cost / other.cost
	switch {
	case own.cost > patience && dearer > 1 && than.reach > nearEnd*t.Setup.Settings.TMax:
		return false // the dear tiles are not needed
	case t.reachesEnd(o) && t.reachesEnd(than):
		return o.finalVariance()*dearer < than.finalVariance()*(1-leastGain)-rounding
	case t.reachesEnd(o) || t.reachesEnd(than):
		return t.reachesEnd(o)
	case o.reach != than.reach:
		return o.reach/own.price() > than.reach/other.price()
	}
	return o.pilot.lastRow().logWVariance()*dearer < than.pilot.lastRow().logWVariance()
}

// mayReachEnd reports whether larger tiles are likely to reach a t-max that the best so far does not.
func (t *Tuner) mayReachEnd(c candidate, best outcome) bool {
	gain := t.likelyGain(best.candidate, c)
	isInReason := t.workDone+t.work(c) <= 2*t.mostWork()
	return gain > 1 && isInReason && !t.reachesEnd(best) && gain*best.reach >= t.Setup.Settings.TMax
}
