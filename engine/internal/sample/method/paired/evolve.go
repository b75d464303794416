package paired

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// A group is the pairs of one vector. Between steps each spin is kept half rotated, with the axis of the next kick
// as its z. So one kernel serves every channel, and a row must rotate the spins back to measure them.
type group struct {
	spins      []kernel.Bloch  // of single spins
	amplitudes []kernel.KetBra // or else of tiles
	weight     *kernel.Weight
	means      []kernel.Vec // Re m and Im m of each site in turn, for the next kick
}

// groupBytes bounds the memory of one group on each site, with tiles of at most so many sites.
func groupBytes(tile int) int {
	const ofMeans, ofBloch = 2 * kernel.VecBytes, 6 * kernel.VecBytes
	if tile <= 1 {
		return ofMeans + ofBloch
	}
	return ofMeans + bytesPerSite(kernel.KetBraBytes, tile)
}

// bytesPerSite is a site's share of what a tile of so many sites takes, with some bytes for each amplitude.
func bytesPerSite(ofAmplitude, tile int) int { return (ofAmplitude << tile) / tile }

// A form is a way to keep the state of a pair: as single spins, or as tiles.
type form interface {
	// start gives a group its state at t = 0 and its Weiss field, with each spin rotated into its frame.
	start(g *group, frames []spin.Matrix)
	// setStage and setView add the form's own numbers to the tables of a step.
	setStage(s *stage, action float64, unitaries []spin.Matrix)
	setView(v *view, frames []spin.Matrix)
	// takeStage kicks a group with one channel, and then rotates it for the next, which also sets its Weiss field.
	takeStage(g *group, s *stage, re, im []kernel.Vec, coupling *kernel.PairedCoupling)
	// normalize leaves the whole trace in the weight.
	normalize(g *group)
}

// Two groups share each draw of the noise u, the second as i·u, which has the same law. That halves
// its cost, and cancels the terms in u² and u*², among them the weight's largest at early times.
const groupsPerDraw = 2

// stepsPerWindow is how far a group goes while it is in the cache.
const stepsPerWindow = measure.RowsAtOnce

// An evolver advances groups together, for one goroutine.
type evolver struct {
	*method.Setup
	form      form
	isCentred bool
	gauge     quench.Schedule
	sequence  *splitting.Sequence
	channels  []channel
	atStart   group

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
	largestSum   float64 // Σ_k |J_jk| on any site
}

// hasGaugeAlone reports a gauge without a tile, as the second release wrote its settings. Those keep that release's
// sampler, which has single spins and no centring.
func hasGaugeAlone(s quench.Settings) bool { return len(s.Gauge) > 0 && s.Tile == 0 }

func newEvolver(setup *method.Setup, sys *system, gauge quench.Schedule, steps sums.Steps) *evolver {
	sites := setup.Model.Sites
	e := &evolver{
		Setup:     setup,
		gauge:     gauge,
		isCentred: !hasGaugeAlone(setup.Settings),
		sequence:  splitting.New(setup.Model, setup.Channels, setup.Grid, steps, false),
		fieldRe:   kernel.Aligned[kernel.Vec](sites),
		fieldIm:   kernel.Aligned[kernel.Vec](sites),
		unitaries: make([]spin.Matrix, sites),
	}
	placeInMeans := func(site int) int { return 2 * site }
	for _, c := range sys.noisy {
		e.channels = append(e.channels, channel{
			Field:      c.NewField(setup.Tier, placeInMeans),
			noise1:     c.NewSource(setup.Tier),
			noise2:     c.NewSource(setup.Tier),
			largestSum: c.LargestSum(),
		})
	}
	e.form = singles{e}
	if sys.tiles != nil {
		e.form = newTiled(e, sys.tiles)
	}
	e.setUpWindow()

	e.atStart = e.newGroup()
	e.atStart.weight.Mantissa = kernel.One
	e.sequence.Frames(e.unitaries, 0)
	e.form.start(&e.atStart, e.unitaries)
	return e
}

// newGroup has the sizes of the one at the start.
func (e *evolver) newGroup() group {
	return group{
		spins:      kernel.Aligned[kernel.Bloch](len(e.atStart.spins)),
		amplitudes: kernel.Aligned[kernel.KetBra](len(e.atStart.amplitudes)),
		weight:     &kernel.Aligned[kernel.Weight](1)[0],
		means:      kernel.Aligned[kernel.Vec](2 * e.Model.Sites),
	}
}

// reset starts groups at t = 0, on the streams of a key.
func (e *evolver) reset(key noise.Key, groups int) {
	e.stepsDone = 0
	for len(e.allocated) < groups {
		e.allocated = append(e.allocated, e.newGroup())
	}
	e.groups = e.allocated[:groups]
	for _, g := range e.groups {
		copy(g.spins, e.atStart.spins)
		copy(g.amplitudes, e.atStart.amplitudes)
		copy(g.means, e.atStart.means)
		*g.weight = *e.atStart.weight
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

// A visitor looks at a group that has reached a row. It is normalized, and so is its weight.
type visitor func(row int, g *group, v *view)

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
					e.form.normalize(&groups[g])
					e.Tier.Renormalize(nil, groups[g].weight)
				}
				if s.row > 0 {
					visit(s.row, &groups[g], &s.view)
				}
			}
		}
	}
	e.stepsDone += len(window)
	return true
}

// takeStep advances the groups that share a draw.
func (e *evolver) takeStep(groups []group, streams []kernel.Stream, s *step) {
	for i := range s.stages {
		stage := &s.stages[i]
		c := &e.channels[stage.channel]
		re := c.noise1.Draw(&streams[stage.channel])
		im := c.noise2.Draw(&streams[stage.channel])

		for k := range groups {
			g := &groups[k]
			if e.isCentred {
				e.Tier.CentreMeans(g.means, re, im, &s.kicks[i][k].centring)
			}
			e.form.takeStage(g, stage, re, im, &s.kicks[i][k].coupling)
			re, im = im, re // i·u = −w₂ + i·w₁, and the second group's coupling has the minus sign
		}
	}
}
