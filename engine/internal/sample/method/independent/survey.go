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
	ensemble, sample := sde.NewEnsemble(system), sde.Sample{}
	view, axes := ensemble.NewView(sde.Plain), system.WeissAxes()
	weiss, group := make([]float32, len(axes)), survey.Group{Spins: make([]kernel.Vec, m.Model.Sites)}
	return func(key noise.Key, look func(int, *survey.Group), proceed func() bool) bool {
		ensemble.Reset(key, 1)
		for row := range m.Rows {
			if !ensemble.Advance(row*m.Stride, proceed) {
				return false
			}
			view.Take(&sample, 1)
			for site := range group.Spins {
				for lane, down := range &sample.Frames[site].Down {
					group.Spins[site][lane] = 0.5 - down*down
				}
			}
			clear(weiss)
			ensemble.AddWeiss(weiss)
			group.LogW, group.Weiss = sample.LogW[0], float64(m.Model.Sites)*meanAlongZ(weiss, axes)
			look(row, &group)
		}
		return true
	}
}

// meanAlongZ averages, since the split step keeps a field for each set of couplings, and several may lie along z.
func meanAlongZ(field []float32, axes []spin.Axis) float64 {
	var sum, count float64
	for slot, axis := range axes {
		if axis == spin.Z {
			sum, count = sum+float64(field[slot]), count+1
		}
	}
	return sum / max(1, count)
}
