package paired

import (
	"math"
	"slices"
	"unsafe"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// A step is the numbers that all groups need for one step.
type step struct {
	*tables
	couplings [][groupsPerDraw]kernel.PairedCoupling // for each stage
	row       int                                    // that the step ends on, or 0
}

// tables are the rotations of a step.
type tables struct {
	stages  []stage
	observe []kernel.Rotation // from the vector kept after the step to the true ⟨S⟩
}

// A stage is one channel's kick, and the rotation that leads to the next.
type stage struct {
	channel   int
	rotations []kernel.Rotation
	rotate    kernel.RotateBlochFunc
}

const rotationBytes = int(unsafe.Sizeof(kernel.Rotation{}))

// setUpWindow also finds all tables of a constant H. Odd steps take the channels in reverse, so there are two.
func (e *evolver) setUpWindow() {
	for i := range e.window {
		e.window[i].tables = &e.constantTables[i%2]
		e.window[i].couplings = make([][groupsPerDraw]kernel.PairedCoupling, e.sequence.Stages())
	}
	if e.Model.IsConstant() {
		for n := range e.constantTables {
			e.fillTables(&e.constantTables[n], n, true)
		}
	}
}

// nextWindow returns the steps that come next.
func (e *evolver) nextWindow() []step {
	grid := e.sequence.Grid
	window := e.window[:min(stepsPerWindow, grid.Steps()-e.stepsDone)]
	nextRow := grid.Cell(e.stepsDone)/e.Stride + 1
	for i := range window {
		s := &window[i]
		n := e.stepsDone + i
		s.row = 0
		if n+1 == grid.StepsBefore(nextRow*e.Stride) {
			s.row = nextRow
			nextRow++
		}
		if !e.Model.IsConstant() {
			s.tables = e.tablesOf(n, s.row > 0)
		}
		e.setCouplings(s, n)
	}
	return window
}

// setCouplings sets the factors of η = a·V|Λ|^½·u and θ = V·sgn(Λ)|Λ|^½·u*/a + Δ·J·m in step n. The kernel takes
// Re θ in units of π, and Im θ in units of ln 2.
func (e *evolver) setCouplings(s *step, n int) {
	// The gauge of a cell's middle, so that coarse and fine steps share it.
	gauge := e.gauge.At((float64(e.sequence.Grid.Cell(n)) + 0.5) * e.Grid.Dt)
	for i := range s.couplings {
		action := e.sequence.Action(n, i) // Δ times the channel's strength
		noise := math.Sqrt(math.Abs(action) / 2)
		halfEta := float32(gauge * noise / 2)
		theta := math.Copysign(noise, action) / gauge
		field := action * float64(e.channels[s.stages[i].channel].Scale)

		withU := kernel.PairedCoupling{
			HalfEta: [2]float32{halfEta, halfEta},
			Theta:   [2]float32{float32(theta / math.Pi), float32(-theta / math.Ln2)},
			Field:   [2]float32{float32(field / math.Pi), float32(field / math.Ln2)},
		}
		withIU := withU // whose real part is −w₂
		withIU.HalfEta[0] *= -1
		withIU.Theta[0] *= -1
		s.couplings[i] = [groupsPerDraw]kernel.PairedCoupling{withU, withIU}
	}
}

// tablesOf returns those of step n, where H varies.
func (e *evolver) tablesOf(n int, endsRow bool) *tables {
	if n >= len(e.kept) {
		own := &e.varyingTables[n%stepsPerWindow]
		e.fillTables(own, n, endsRow)
		return own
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
		stage.channel = e.sequence.Channel(n, i)
		e.sequence.Rotations(e.unitaries, n, i)
		setRotations(stage.rotations, e.unitaries, false, 1)
		stage.rotate = e.Tier.RotateBlochAboutX // which is quicker
		if slices.ContainsFunc(stage.rotations, movesX) {
			stage.rotate = e.Tier.RotateBloch
		}
	}
	if !endsRow {
		return
	}

	if t.observe == nil {
		t.observe = make([]kernel.Rotation, e.Model.Sites)
	}
	const blochToSpin = 0.5
	e.sequence.Frames(e.unitaries, n+1)
	setRotations(t.observe, e.unitaries, true, blochToSpin)
}

func movesX(r kernel.Rotation) bool { return r[0] != [3]float32{1, 0, 0} }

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
