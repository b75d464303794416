package paired

import (
	"context"
	"fmt"
	"math"
	"os"
	"strconv"
	"time"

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
// measurement are round guesses. The study `reach` shows what a change to them does.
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

// A candidate is a size of tile, a step and a gauge. The gauge falls in a straight line until a time near the breakdown, since early
// noise in θ has long to turn into z and reach the weight, while late noise has not.
type candidate struct {
	option  int     // the place in Tuner.options
	level   int     // the gauge's first value is levelRatio to this power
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
var fallRatios = []float64{1, 1.5, 2.2, 3.2, 4.7}

// An outcome is a candidate with its pilot.
type outcome struct {
	candidate
	pilot *pilot
	reach float64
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
		moves = append(moves, moveLevel, moveFall)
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

// A move returns the neighbour of a pilot's candidate in a direction, if it has one that is worth trying.
type move func(o outcome, direction int) (next candidate, ok bool)

// moveTile tries smaller tiles only where they may reach t-max.
func (t *Tuner) moveTile(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.option += direction
	if c.option < 0 || c.option >= len(t.options) {
		return c, false
	}
	gain := t.options[c.option].likelyReach() / t.options[o.option].likelyReach()
	if direction < 0 {
		return c, t.reachesEnd(o)
	}
	c.fallEnd = min(t.Setup.Settings.TMax, gain*c.fallEnd)
	return c, o.pilot.lastRow().logWVariance() > nearBreakdown || !t.reachesEnd(o)
}

// Before var(γ) is this large, larger tiles lower the variance by less than they raise the cost.
const nearBreakdown = 0.1

func moveLevel(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.level += direction
	return c, -mostLevels <= c.level && c.level <= mostLevels
}

func moveFall(o outcome, direction int) (candidate, bool) {
	c := o.candidate
	c.fall += direction
	return c, 0 <= c.fall && c.fall < len(fallRatios)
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
	own, other := t.options[o.option], t.options[than.option]
	dearer := own.cost / other.cost
	switch {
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
	gain := t.options[c.option].likelyReach() / t.options[best.option].likelyReach()
	isInReason := t.workDone+t.work(c) <= 2*t.mostWork()
	return gain > 1 && isInReason && !t.reachesEnd(best) && gain*best.reach >= t.Setup.Settings.TMax
}

// reachesEnd reports whether a pilot is sharp at t-max, and far enough from its breakdown for its variance to count.
func (t *Tuner) reachesEnd(o outcome) bool {
	const earliestBreakdown = 0.6 // in var(γ)
	return o.pilot.lastRow().logWVariance() < earliestBreakdown && o.reach >= t.Setup.Settings.TMax*(1-1e-6)
}

func (o outcome) finalVariance() float64 { return o.pilot.lastRow().operatorVariance(math.Inf(1)) }

// converge fits the end of a candidate's fall to its own pilot, again and again, until it hardly changes.
func (t *Tuner) converge(ctx context.Context, c candidate) (outcome, error) {
	const mostRounds = 8
	for round := 1; ; round++ {
		o, err := t.try(ctx, c)
		if err != nil || round == mostRounds || t.endFits(o) {
			return o, err
		}
		c = t.fitEnd(o)
		if _, passed := o.pilot.reach(); passed && !t.canAfford(c) {
			o.candidate = c
			return o, nil
		}
	}
}

func (t *Tuner) endFits(o outcome) bool {
	const tolerance = 0.12 // in the logarithm; a tighter one would take more pilots, and chase their noise
	return math.Abs(math.Log(t.fitEnd(o).fallEnd/o.fallEnd)) < tolerance
}

// fitEnd moves the end of a candidate's fall to the breakdown that its pilot found.
func (t *Tuner) fitEnd(o outcome) candidate {
	// A run is trusted for somewhat longer than its pilot stays sharp, and the gauge should fall until then.
	// With 1 here, the last trusted errors were 10 to 40% larger in eight of nine quenches.
	further := 1.15
	if _, passed := o.pilot.reach(); !passed { // the pilot ended too soon to see the breakdown
		further = 2
	}
	c := o.candidate
	c.fallEnd = min(t.Setup.Settings.TMax, further*o.reach)
	return c
}

// try runs a candidate's pilot.
func (t *Tuner) try(ctx context.Context, c candidate) (outcome, error) {
	chosen := t.options[c.option]
	if err := chosen.factor(ctx, t.Setup.Settings.Noise); err != nil {
		return outcome{}, err
	}
	p, err := t.runPilot(ctx, t.pilotSetup(c), chosen.system, t.gauge(c), t.tasks())
	if err != nil {
		return outcome{}, err
	}

	const mostProgress = 0.95
	t.workDone += t.work(c)
	t.Control.Progress(min(mostProgress, t.workDone/t.mostWork()))
	reach, _ := p.reach()
	if os.Getenv("TUNE") != "" {
		fmt.Fprintln(os.Stderr, c, chosen.tile, chosen.cost, reach, p.lastRow().logWVariance(), p.lastRow().operatorVariance(1e9), t.workDone/t.mostWork(), time.Now().Format("05.000"))
	}
	return outcome{candidate: c, pilot: p, reach: reach}, nil
}

// tasks gives small lattices more pairs for the same work.
func (t *Tuner) tasks() int {
	const sitesTimesTasks, least, most = 3072, 2, 32
	tasks := sitesTimesTasks / (t.Setup.Model.Sites * len(t.Setup.Channels))
	return max(least, min(tasks-tasks%2, most))
}

// work is that of a pilot, in kicks of one single spin in one pair. Each takes about 2.5 ns.
func (t *Tuner) work(c candidate) float64 {
	kicks := t.tasks() * pairsPerTask * t.Setup.Model.Sites * len(t.Setup.Channels) * t.pilotSetup(c).Grid.Steps()
	return float64(kicks) * t.options[c.option].cost
}

// mostWork takes two cores about half a second, and more on the largest lattices, whose runs are long.
func (t *Tuner) mostWork() float64 {
	const usual, fromSites = 2.5e8, 1200
	return usual * max(1, float64(t.Setup.Model.Sites)/fromSites)
}

func (t *Tuner) canAfford(c candidate) bool { return t.workDone+t.work(c) <= t.mostWork() }

// pilotSetup has rows up to a time well past the end of a candidate's fall, to leave room for a better reach.
func (t *Tuner) pilotSetup(c candidate) *method.Setup {
	const pastFall, mostSteps, mostRows = 1.25, 1024, 20
	setup := *t.Setup
	end := min(setup.Settings.TMax, pastFall*c.fallEnd, mostSteps*c.dt)
	steps := end / c.dt
	setup.Stride = int(math.Ceil(steps / mostRows))
	setup.Rows = 1 + int(math.Ceil(steps/float64(setup.Stride)*(1-1e-9)))
	setup.Settings.Every = end / float64(setup.Rows-1)
	setup.Grid = t.GridFor(setup.Settings.Every/float64(setup.Stride), setup.Cells())

	// A finely tabulated schedule has a step for each of its points, which the bias needs and the noise does not.
	const mostStepsPerCell = 4
	if setup.Grid.Steps() > mostStepsPerCell*setup.Cells() {
		setup.Grid = timegrid.Uniform(setup.Grid.Dt, setup.Cells())
	}
	return &setup
}

// gauge returns the schedule of a candidate, in numbers short enough to read in a run's settings.
func (t *Tuner) gauge(c candidate) quench.Schedule {
	if given := t.Setup.Settings.Gauge; len(given) > 0 {
		return given
	}
	first := math.Pow(levelRatio, float64(c.level))
	if c.fall == 0 {
		return quench.Constant(threeDigits(first))
	}
	return quench.Schedule{
		{Time: 0, Value: threeDigits(first)},
		{Time: threeDigits(c.fallEnd), Value: threeDigits(first / fallRatios[c.fall])},
	}
}

func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}
