package paired

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/method/paired/tiles"
)

// A measurer finds the weights and the operators' values in a group, for one goroutine.
type measurer struct {
	*measure.Measurer
	observer *tiles.Observer // nil for single spins
	blochs   []kernel.Bloch  // of the sites of tiles

	weight    measure.Weight
	logW      []kernel.Vec // one vector
	rawWeight *kernel.Scaled
}

func newMeasurer(setup *method.Setup, sys *system, plan *measure.Plan) *measurer {
	m := &measurer{
		logW:      kernel.Aligned[kernel.Vec](1),
		rawWeight: &kernel.Aligned[kernel.Scaled](1)[0],
	}
	if sys.tiles != nil {
		m.observer = sys.tiles.NewObserver(setup.Tier)
		m.blochs = kernel.Aligned[kernel.Bloch](setup.Model.Sites)
	}
	m.Measurer = plan.NewMeasurer(setup, m.observer)
	return m
}

func (m *measurer) measure(row int, g *group, v *view) {
	m.readWeights(g)

	blochs := g.spins
	if m.observer != nil {
		blochs = m.blochs
		m.observer.Blochs(blochs, g.amplitudes)
		m.observer.SetJoints(m.Joints(), g.amplitudes, &v.ofTiles)
	}
	m.Measure(row, blochs, v.rotations)
	m.spoilOverflows()
}

func (m *measurer) readWeights(g *group) {
	m.Tier.Project(nil, m.rawWeight, &m.logW[0], nil, g.weight, nil)
	mantissa := &m.rawWeight.Mantissa
	for lane, exponent := range &m.rawWeight.Exponent {
		scale := method.PowerOfTwo(exponent)
		m.weight[lane] = complex(scale*float64(mantissa.Re[lane]), scale*float64(mantissa.Im[lane]))
	}
}

// spoilOverflows makes the weight of a pair NaN if a spin has overflowed, which it can do a step before the weight.
// The row then counts the pair as not finite.
func (m *measurer) spoilOverflows() {
	x, y, z := &m.Total(spin.X).Re, &m.Total(spin.Y).Re, &m.Total(spin.Z).Re
	for lane := range kernel.Lanes {
		if !kernel.IsFinite(x[lane] + y[lane] + z[lane]) {
			m.logW[0][lane] = float32(math.NaN())
			m.weight[lane] = complex(math.NaN(), 0)
		}
	}
}
