package paired

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/survey"
	"weiss/engine/internal/sums"
)

// NewGroupEvolver is a [survey.Surveyor]. A pair's spin and Weiss field are complex, and it gives
// their real parts.
func (m *Method) NewGroupEvolver() func(noise.Key, func(int, *survey.Group), func() bool) bool {
	evolver := newEvolver(m.Setup, m.system, m.Settings.Gauge, sums.Own)
	measurer := newMeasurer(m.Setup, m.system, measure.NewPlan(m.Model, nil))
	seen := survey.Group{Spins: make([]kernel.Vec, m.Model.Sites)}
	return func(key noise.Key, look func(int, *survey.Group), proceed func() bool) bool {
		seen.LogW = kernel.Vec{}
		seen.Weiss = 0
		for site, spinor := range m.Model.Start[0].Spins {
			m.Tier.Spread(seen.Spins[site:][:1], []float32{float32(spinor.Mean(spin.Z))})
			seen.Weiss += kernel.Lanes * spinor.Mean(spin.Z)
		}
		look(0, &seen)

		visit := func(row int, g *group, v *view) {
			measurer.measure(row, g, v)
			seen.LogW = measurer.logW[0]
			seen.Weiss = 0
			for site := range seen.Spins {
				z := measurer.Spin(site, spin.Z)
				seen.Spins[site] = z.Re
				for lane, re := range &z.Re {
					size := math.Hypot(float64(re), float64(z.Im[lane]))
					seen.Weiss += float64(re) * min(1, kernel.MostMean/size)
				}
			}
			look(row, &seen)
		}
		evolver.reset(key, 1)
		for !evolver.isDone() {
			if !evolver.advance(visit, proceed) {
				return false
			}
		}
		return true
	}
}
