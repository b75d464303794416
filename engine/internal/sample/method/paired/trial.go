package paired

import (
	"context"
	"math"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/timegrid"
)

// An outcome is a candidate with its pilot.
type outcome struct {
	candidate
	pilot *pilot
	reach float64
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

// pilotSetup has rows up to a time past the end of a candidate's fall, to leave room for a better reach.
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
	const fewSteps, mostStepsPerCell = 512, 4
	if setup.Grid.Steps() > max(fewSteps, mostStepsPerCell*setup.Cells()) {
		setup.Grid = timegrid.Uniform(setup.Grid.Dt, setup.Cells())
	}
	return &setup
}
