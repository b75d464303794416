package paired

import (
	"math"
	"slices"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// A group is the pairs of one vector.
type group struct {
	spins  []kernel.Bloch
	weight *kernel.Weight
	means  []kernel.Vec // the real and imaginary Weiss field of each site, for the next kick
}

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
	inputs   []input
	field    [2][]kernel.Vec

	window   [stepsPerWindow]step
	constant [2]tables              // of even and odd steps, if H is constant
	varying  [stepsPerWindow]tables // of the window, if it is not
	kept     keptTables
	matrices []spin.Matrix
	start    group

	all, groups []group         // allocated, and in use
	streams     []kernel.Stream // for each draw's groups, one for each channel
	seeder      noise.Seeder
	now         int
}

type input struct {
	*noise.Field
	sources [2]*noise.Source // of the real and the imaginary part of u
}

type step struct {
	*tables
	couplings [][groupsPerDraw]kernel.PairedCoupling // for each stage
}

// tables are the rotations of a step.
type tables struct {
	stages  []stage
	observe []kernel.Rotation // from the vector kept after the step to the true ⟨S⟩
}

type stage struct {
	channel   int
	rotations []kernel.Rotation
	rotate    kernel.RotateBlochFunc
}

func newEvolver(setup *method.Setup, gauge quench.Schedule, steps sums.Steps) *evolver {
	sites := setup.Model.Sites
	e := &evolver{
		Setup: setup, gauge: gauge, sequence: splitting.New(setup.Model, setup.Channels, setup.Grid, steps, false),
		field: [2][]kernel.Vec{kernel.Aligned[kernel.Vec](sites), kernel.Aligned[kernel.Vec](sites)}, matrices: make([]spin.Matrix, sites),
	}
	for _, channel := range setup.Channels {
		field := channel.NewField(setup.Tier, func(site int) int { return 2 * site })
		e.inputs = append(e.inputs, input{field, [2]*noise.Source{channel.NewSource(setup.Tier), channel.NewSource(setup.Tier)}})
	}
	for i := range e.window {
		e.window[i] = step{&e.constant[i%2], make([][groupsPerDraw]kernel.PairedCoupling, e.sequence.Stages())}
		if setup.Model.IsConstant() && i < 2 {
			e.fillTables(&e.constant[i], i, true)
		}
	}
	e.start = e.newGroup()
	e.start.weight.Mantissa = kernel.One
	for site, spinor := range setup.Model.Start[0].Spins {
		for axis := range e.start.spins[site] {
			for lane := range kernel.Lanes {
				e.start.spins[site][axis].Re[lane] = float32(2 * spinor.Mean(spin.Axis(axis)))
			}
		}
	}
	rotations := make([]kernel.Rotation, sites)
	e.sequence.Frames(e.matrices, 0)
	setRotations(rotations, e.matrices, false, 1)
	setup.Tier.RotateBloch(e.start.spins, e.start.means, rotations)
	return e
}

func (e *evolver) newGroup() group {
	return group{kernel.Aligned[kernel.Bloch](e.Model.Sites), &kernel.Aligned[kernel.Weight](1)[0], kernel.Aligned[kernel.Vec](2 * e.Model.Sites)}
}

// groupBytes is the memory of one group on each site.
const groupBytes = 8 * kernel.VecBytes

// reset starts groups at t = 0, on the streams of a key.
func (e *evolver) reset(key noise.Key, groups int) {
	for len(e.all) < groups {
		e.all = append(e.all, e.newGroup())
	}
	streams := (groups + groupsPerDraw - 1) / groupsPerDraw * len(e.inputs)
	if streams > cap(e.streams) {
		e.streams = kernel.Aligned[kernel.Stream](streams)
	}
	e.groups, e.streams, e.now = e.all[:groups], e.streams[:streams], 0
	key.Use = noise.Paired
	e.seeder.Start(key, false)
	e.seeder.Fill(e.streams)
	for _, g := range e.groups {
		copy(g.spins, e.start.spins)
		copy(g.means, e.start.means)
		*g.weight = *e.start.weight
	}
}

// A visitor looks at a group that has reached a row. Its weight is renormalized.
type visitor func(row int, g *group, observe []kernel.Rotation)

// advance takes the groups through one window of steps, and reports whether more follow. It gives
// up, with the groups fit only for reset, if proceed says no.
func (e *evolver) advance(visit visitor, proceed func() bool) (more, ok bool) {
	grid, first := e.sequence.Grid, e.now
	e.now = min(first+stepsPerWindow, grid.Steps())
	var rows [stepsPerWindow]int // that each step ends on, or 0
	row := grid.Cell(first)/e.Stride + 1
	for n := first; n < e.now; n++ {
		if n+1 == grid.StepsBefore(row*e.Stride) {
			rows[n-first], row = row, row+1
		}
		if !e.Model.IsConstant() {
			e.window[n-first].tables = e.varyingTables(n, rows[n-first] > 0)
		}
		e.prepare(&e.window[n-first], n)
	}
	for draw := 0; draw*groupsPerDraw < len(e.groups); draw++ {
		groups := e.groups[draw*groupsPerDraw : min((draw+1)*groupsPerDraw, len(e.groups))]
		for i := range e.now - first {
			if !proceed() {
				return false, false
			}
			e.step(groups, e.streams[draw*len(e.inputs):], &e.window[i])
			for g := range groups {
				if rows[i] > 0 || i == stepsPerWindow-1 {
					e.Tier.Renormalize(nil, groups[g].weight)
				}
				if rows[i] > 0 {
					visit(rows[i], &groups[g], e.window[i].observe)
				}
			}
		}
	}
	return e.now < grid.Steps(), true
}

func (e *evolver) step(groups []group, streams []kernel.Stream, s *step) {
	for i := range s.stages {
		stage := &s.stages[i]
		in := &e.inputs[stage.channel]
		first, second := in.sources[0].Draw(&streams[stage.channel]), in.sources[1].Draw(&streams[stage.channel])
		for k := range groups {
			g, coupling := &groups[k], &s.couplings[i][k]
			if in.Degree > 1 {
				e.Tier.PairedKick[in.Degree](g.spins, g.weight, first, second, g.means, in.Neighbours, coupling)
			} else {
				in.Sum(e.field[0], g.means)
				in.Sum(e.field[1], g.means[1:])
				e.Tier.PairedKickInField(g.spins, g.weight, first, second, g.means, e.field[0], e.field[1], coupling)
			}
			stage.rotate(g.spins, g.means, stage.rotations)
			first, second = second, first
		}
	}
}

// prepare sets η = a·V|Λ|^½·u and θ = V·sgn(Λ)|Λ|^½·u*/a + Δ·J·m, with u = √(Δ/2)(w₁ + iw₂).
func (e *evolver) prepare(s *step, n int) {
	// The gauge of a cell's middle, so that coarse and fine steps share it.
	gauge := e.gauge.At((float64(e.sequence.Grid.Cell(n)) + 0.5) * e.Grid.Dt)
	for i := range s.couplings {
		action := e.sequence.Action(n, i)
		root, field := math.Sqrt(math.Abs(action)/2), action*float64(e.inputs[s.stages[i].channel].Scale)
		half, theta := float32(gauge*root/2), math.Copysign(root, action)/gauge
		c := kernel.PairedCoupling{
			HalfEta: [2]float32{half, half}, Theta: [2]float32{float32(theta / math.Pi), float32(-theta / math.Ln2)},
			Field: [2]float32{float32(field / math.Pi), float32(field / math.Ln2)},
		}
		s.couplings[i][0] = c
		c.HalfEta[0], c.Theta[0] = -c.HalfEta[0], -c.Theta[0] // i·u has the parts −w₂ and w₁
		s.couplings[i][1] = c
	}
}

func (e *evolver) varyingTables(n int, endsRow bool) *tables {
	if n >= len(e.kept) {
		e.fillTables(&e.varying[n%stepsPerWindow], n, endsRow)
		return &e.varying[n%stepsPerWindow]
	}
	if e.kept[n].Load() == nil { // two samplers may both find them, alike
		found := new(tables)
		e.fillTables(found, n, endsRow)
		e.kept[n].Store(found)
	}
	return e.kept[n].Load()
}

func (e *evolver) fillTables(t *tables, n int, endsRow bool) {
	if t.stages == nil {
		t.stages = make([]stage, e.sequence.Stages())
		for i := range t.stages {
			t.stages[i].rotations = make([]kernel.Rotation, e.Model.Sites)
		}
	}
	for i := range t.stages {
		stage := &t.stages[i]
		e.sequence.Rotations(e.matrices, n, i)
		setRotations(stage.rotations, e.matrices, false, 1)
		stage.channel, stage.rotate = e.sequence.Channel(n, i), e.Tier.RotateBlochAboutX
		if slices.ContainsFunc(stage.rotations, func(r kernel.Rotation) bool { return r[0] != [3]float32{1, 0, 0} }) {
			stage.rotate = e.Tier.RotateBloch
		}
	}
	if !endsRow {
		return
	}
	if t.observe == nil {
		t.observe = make([]kernel.Rotation, e.Model.Sites)
	}
	e.sequence.Frames(e.matrices, n+1)
	setRotations(t.observe, e.matrices, true, 0.5)
}

// setRotations writes what unitaries, or their inverses, do to Bloch vectors, times a scale.
func setRotations(into []kernel.Rotation, unitaries []spin.Matrix, inverse bool, scale float64) {
	for site, u := range unitaries {
		if site > 0 && u == unitaries[site-1] {
			into[site] = into[site-1]
			continue
		}
		if inverse {
			u = u.Adjoint()
		}
		for row, entries := range u.OnBloch() {
			for column, entry := range entries {
				into[site][row][column] = float32(scale * entry)
			}
		}
	}
}
