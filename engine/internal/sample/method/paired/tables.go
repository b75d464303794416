package paired

import (
	"math"
	"unsafe"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method/paired/tiles"
)

// A step is the numbers that all groups need for one step.
type step struct {
	*tables
	kicks [][groupsPerDraw]kick // for each stage
	row   int                   // that the step ends on, or 0
}

// A kick holds the factors that make η and θ of the noise, and those of the η that moves m to the kick's middle.
type kick struct{ coupling, centring kernel.PairedCoupling }

// tables are the rotations of a step.
type tables struct {
	stages []stage
	view   view
}

// A view leads from the spins as they are kept after a step to the true ones.
type view struct {
	rotations []kernel.Rotation // of Bloch vectors, to ⟨S⟩
	ofTiles   tiles.Turn
}

// A stage is one channel's kick, and the rotation that leads to the next.
type stage struct {
	channel   int
	rotations []kernel.Rotation // of single spins
	rotate    kernel.RotateBlochFunc
	ofTiles   tiles.Stage
}

const rotationBytes = int(unsafe.Sizeof(kernel.Rotation{}))

// setUpWindow also finds all tables of a constant H. Odd steps take the channels in reverse, so there are two.
func (e *evolver) setUpWindow() {
	for i := range e.window {
		e.window[i].tables = &e.constantTables[i%2]
		e.window[i].kicks = make([][groupsPerDraw]kick, e.sequence.Stages())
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
		e.setKicks(s, n)
	}
	return window
}

// setKicks sets the factors of η = a·V|Λ|^½·u and θ = V·sgn(Λ)|Λ|^½·u*/a + Δ·J·m in step n. The kernel takes
// Re θ in units of π, and Im θ in units of ln 2.
func (e *evolver) setKicks(s *step, n int) {
	// The gauge of a cell's middle, so that coarse and fine steps share it.
	gauge := e.gauge.At((float64(e.sequence.Grid.Cell(n)) + 0.5) * e.Grid.Dt)
	for i := range s.kicks {
		action := e.sequence.Action(n, i) // Δ times the channel's strength
		noise := math.Sqrt(math.Abs(action) / 2)
		halfEta := float32(gauge * noise / 2)
		theta := math.Copysign(noise, action) / gauge
		c := &e.channels[s.stages[i].channel]
		field := action * float64(c.Scale)

		withU := kernel.PairedCoupling{
			HalfEta: [2]float32{halfEta, halfEta},
			Theta:   [2]float32{float32(theta / math.Pi), float32(-theta / math.Ln2)},
			Field:   [2]float32{float32(field / math.Pi), float32(field / math.Ln2)},
		}
		withIU := withU // whose real part is −w₂
		withIU.HalfEta[0] *= -1
		withIU.Theta[0] *= -1

		// The centring gives W a factor exp(−η²·(¼ − m²)/2), whose variance is finite if no mode has E|η|² above 1.3.
		// Default steps stay below 1. Any share of it leaves the mean exact, so longer ones take less.
		share := float32(min(1, 1/(gauge*gauge*math.Abs(action)*c.largestSum)))
		for k, coupling := range [groupsPerDraw]kernel.PairedCoupling{withU, withIU} {
			s.kicks[i][k].coupling = coupling
			s.kicks[i][k].centring.HalfEta = [2]float32{share * coupling.HalfEta[0], share * coupling.HalfEta[1]}
		}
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
	}
	for i := range t.stages {
		stage := &t.stages[i]
		stage.channel = e.sequence.Channel(n, i)
		e.sequence.Rotations(e.unitaries, n, i)
		e.form.setStage(stage, e.sequence.Action(n, i), e.unitaries)
	}
	if !endsRow {
		return
	}

	if t.view.rotations == nil {
		t.view.rotations = make([]kernel.Rotation, e.Model.Sites)
	}
	const blochToSpin = 0.5
	e.sequence.Frames(e.unitaries, n+1)
	setRotations(t.view.rotations, e.unitaries, true, blochToSpin)
	e.form.setView(&t.view, e.unitaries)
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
		into[site] = kernel.RotationOf(u.OnBloch(), scale)
	}
}
