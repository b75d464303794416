package independent

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/survey"
)

// NewGroupEvolver is a [survey.Surveyor].
func (m *Method) NewGroupEvolver() func(noise.Key, func(int, *survey.Group), func() bool) bool {
	system := m.system()
	ensemble := sde.NewEnsemble(system)
	axes := system.WeissAxes()
	e := &groupEvolver{
		Method:    m,
		ensemble:  ensemble,
		view:      ensemble.NewView(sde.Plain),
		weiss:     make([]float32, len(axes)),
		weissAxes: axes,
		group:     survey.Group{Spins: make([]kernel.Vec, m.Model.Sites)},
	}
	return e.evolve
}

// A groupEvolver takes one group at a time through all rows, for one goroutine.
type groupEvolver struct {
	*Method
	ensemble  *sde.Ensemble
	view      *sde.View
	sample    sde.Sample
	weiss     []float32 // summed over the lanes
	weissAxes []spin.Axis
	group     survey.Group
}

func (e *groupEvolver) evolve(key noise.Key, look func(int, *survey.Group), proceed func() bool) bool {
	e.ensemble.Reset(key, 1)
	for row := range e.Rows {
		if !e.ensemble.Advance(row*e.Stride, proceed) {
			return false
		}
		e.describeGroup()
		look(row, &e.group)
	}
	return true
}

func (e *groupEvolver) describeGroup() {
	e.view.Take(&e.sample, 1)
	e.group.LogW = e.sample.LogW[0]
	for site := range e.group.Spins {
		for lane, down := range &e.sample.Frames[site].Down {
			e.group.Spins[site][lane] = 0.5 - down*down
		}
	}

	clear(e.weiss)
	e.ensemble.AddWeiss(e.weiss)
	e.group.Weiss = float64(e.Model.Sites) * meanAlongZ(e.weiss, e.weissAxes)
}

// meanAlongZ averages, since the split step keeps a field for each set of couplings, and several may lie along z.
func meanAlongZ(field []float32, axes []spin.Axis) float64 {
	var sum, count float64
	for slot, axis := range axes {
		if axis == spin.Z {
			sum += float64(field[slot])
			count++
		}
	}
	return sum / max(1, count)
}
