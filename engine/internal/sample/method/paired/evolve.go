package paired

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// A group is the pairs of one vector. Between steps each spin is kept half rotated, with the axis of the next kick
// as its z. So one kernel serves every channel, and a row must rotate the spins back to measure them.
type group struct {
	spins  []kernel.Bloch
	weight *kernel.Weight
	means  []kernel.Vec // Re m and Im m of each site in turn, for the next kick
}

// groupBytes is the memory of one group on each site.
const groupBytes = 8 * kernel.VecBytes

// Two groups share each draw of the noise u, the second as i·u, which has the same law. That halves
// its cost, and cancels the terms in u² and u*², among them the weight's largest at early times.
const groupsPerDraw = 2

// stepsPerWindow is how far a group goes while it is in the cache.
const stepsPerWindow = 16

// An evolver advances groups together, for one goroutine.
type evolver struct {
	*method.Setup
	gauge    quench.Schedule
	sequence *splitting.Sequence
	channels []channel
	start    group

	groups    []group
	allocated []group         // of which groups is the first part
	streams   []kernel.Stream // for each draw's groups, one for each channel
	seeder    noise.Seeder
	stepsDone int

	window         [stepsPerWindow]step
	constantTables [2]tables              // of even and odd steps, if H is constant
	varyingTables  [stepsPerWindow]tables // of the window, if it is not
	kept           keptTables

	fieldRe, fieldIm []kernel.Vec  // J·m on each site
	unitaries        []spin.Matrix // on their way to becoming rotations
}

// A channel is a set of couplings that commute, with the noise that decouples them.
type channel struct {
	*noise.Field               // gives J·m
	noise1       *noise.Source // gives the part from w₁
	noise2       *noise.Source
}

func newEvolver(setup *method.Setup, gauge quench.Schedule, steps sums.Steps) *evolver {
	sites := setup.Model.Sites
	e := &evolver{
		Setup:     setup,
		gauge:     gauge,
		sequence:  splitting.New(setup.Model, setup.Channels, setup.Grid, steps, false),
		fieldRe:   kernel.Aligned[kernel.Vec](sites),
		fieldIm:   kernel.Aligned[kernel.Vec](sites),
		unitaries: make([]spin.Matrix, sites),
	}
	placeInMeans := func(site int) int { return 2 * site }
	for _, c := range setup.Channels {
		e.channels = append(e.channels, channel{
			Field:  c.NewField(setup.Tier, placeInMeans),
			noise1: c.NewSource(setup.Tier),
			noise2: c.NewSource(setup.Tier),
		})
	}
	e.setUpWindow()
	e.start = e.startingGroup()
	return e
}

func (e *evolver) newGroup() group {
	return group{
		spins:  kernel.Aligned[kernel.Bloch](e.Model.Sites),
		weight: &kernel.Aligned[kernel.Weight](1)[0],
		means:  kernel.Aligned[kernel.Vec](2 * e.Model.Sites),
	}
}

// startingGroup has W = 1 and r = 2⟨S⟩, rotated for the first kick.
func (e *evolver) startingGroup() group {
	g := e.newGroup()
	g.weight.Mantissa = kernel.One
	for site, spinor := range e.Model.Start[0].Spins {
		for axis := range g.spins[site] {
			for lane := range kernel.Lanes {
				g.spins[site][axis].Re[lane] = float32(2 * spinor.Mean(spin.Axis(axis)))
			}
		}
	}
	rotations := make([]kernel.Rotation, e.Model.Sites)
	e.sequence.Frames(e.unitaries, 0)
	setRotations(rotations, e.unitaries, false, 1)
	e.Tier.RotateBloch(g.spins, g.means, rotations)
	return g
}

// reset starts groups at t = 0, on the streams of a key.
func (e *evolver) reset(key noise.Key, groups int) {
	e.stepsDone = 0
	for len(e.allocated) < groups {
		e.allocated = append(e.allocated, e.newGroup())
	}
	e.groups = e.allocated[:groups]
	for _, g := range e.groups {
		copy(g.spins, e.start.spins)
		copy(g.means, e.start.means)
		*g.weight = *e.start.weight
	}

	streams := e.draws() * len(e.channels)
	if streams > cap(e.streams) {
		e.streams = kernel.Aligned[kernel.Stream](streams)
	}
	e.streams = e.streams[:streams]
	key.Use = noise.Paired
	e.seeder.Start(key, false)
	e.seeder.Fill(e.streams)
}

func (e *evolver) draws() int { return (len(e.groups) + groupsPerDraw - 1) / groupsPerDraw }

func (e *evolver) isDone() bool { return e.stepsDone == e.sequence.Grid.Steps() }

// A visitor looks at a group that has reached a row. Its weight is renormalized, and observe rotates its
// vectors to the true ⟨S⟩.
type visitor func(row int, g *group, observe []kernel.Rotation)

// advance takes the groups through the next window of steps. It gives up, with the groups fit only for reset, if
// proceed says no.
func (e *evolver) advance(visit visitor, proceed func() bool) bool {
	window := e.nextWindow()
	for draw := range e.draws() {
		first := draw * groupsPerDraw
		groups := e.groups[first:min(first+groupsPerDraw, len(e.groups))]
		streams := e.streams[draw*len(e.channels):]

		for i := range window {
			if !proceed() {
				return false
			}
			s := &window[i]
			e.takeStep(groups, streams, s)
			for g := range groups {
				if s.row > 0 || i == stepsPerWindow-1 { // often enough that W stays within float32
					e.Tier.Renormalize(nil, groups[g].weight)
				}
				if s.row > 0 {
					visit(s.row, &groups[g], s.observe)
				}
			}
		}
	}
	e.stepsDone += len(window)
	return true
}

// takeStep advances the groups that share a draw. Each stage kicks them with one channel, and then rotates them
// for the next, which also sets their Weiss field m.
func (e *evolver) takeStep(groups []group, streams []kernel.Stream, s *step) {
	for i := range s.stages {
		stage := &s.stages[i]
		c := &e.channels[stage.channel]
		re := c.noise1.Draw(&streams[stage.channel])
		im := c.noise2.Draw(&streams[stage.channel])

		for k := range groups {
			g := &groups[k]
			e.kick(g, c, re, im, &s.couplings[i][k])
			stage.rotate(g.spins, g.means, stage.rotations)
			re, im = im, re // i·u = −w₂ + i·w₁, and the second group's coupling has the minus sign
		}
	}
}

// kick applies the formulas of the package's comment. kernel/twin_paired.go has them in plain Go.
func (e *evolver) kick(g *group, c *channel, re, im []kernel.Vec, coupling *kernel.PairedCoupling) {
	if c.Degree > 1 { // every site has this many equal neighbours, so the kernel sums J·m as it goes
		e.Tier.PairedKick[c.Degree](g.spins, g.weight, re, im, g.means, c.Neighbours, coupling)
		return
	}
	c.Sum(e.fieldRe, g.means)
	c.Sum(e.fieldIm, g.means[1:])
	e.Tier.PairedKickInField(g.spins, g.weight, re, im, g.means, e.fieldRe, e.fieldIm, coupling)
}
