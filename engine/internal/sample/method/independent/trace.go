package independent

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/survey"
)

// Trace is a [survey.Tracer].
func (m *Method) Trace(proceed func() bool) *survey.Trajectory {
	system := m.system()
	first := newFirstSiteWeight(system.Tier)
	system.Tier = &first.Tier
	ensemble, sample := sde.NewEnsemble(system), sde.Sample{}
	view := ensemble.NewView(sde.Plain)
	ensemble.Reset(noise.Key{Seed: m.Settings.Seed}, 1)
	t := &survey.Trajectory{Times: m.Times()}
	var formula, growth, siteLogW float64
	for step := 0; step <= m.Cells(); step++ {
		if !ensemble.Advance(step, proceed) {
			return nil
		}
		view.Take(&sample, 1)
		before := growth
		growth = m.normGrowth(&sample, float64(step)*m.Grid.Dt)
		if step == 0 {
			formula = 2 * float64(sample.LogW[0][0])
		} else {
			formula += (before + growth) / 2 * m.Grid.Dt
		}
		siteLogW += first.growth
		if step%m.Stride == 0 {
			t.LogNorm, t.LogFormula = append(t.LogNorm, 2*float64(sample.LogW[0][0])), append(t.LogFormula, formula)
			// The site's state is exp(−ξᶻ/2)(|↓⟩ + ξ⁺|↑⟩).
			spinor := sample.Spinor(0, 0, 0)
			t.XiPlus, t.XiZ = append(t.XiPlus, real(spinor.Up/spinor.Down)), append(t.XiZ, -2*(siteLogW+math.Log(real(spinor.Down))))
		}
	}
	if !first.used {
		t.XiPlus, t.XiZ = nil, nil
	}
	return t
}

// normGrowth returns Σ ν(¼ − n²) for the first trajectory.
func (m *Method) normGrowth(sample *sde.Sample, t float64) float64 {
	total := 0.0
	for _, channel := range m.Channels {
		strength := math.Abs(channel.Strength.At(t))
		for site, axis := range channel.Axes {
			n := sample.Spinor(0, site, 0).Mean(axis)
			total += strength * channel.Nu[site] * (0.25 - n*n)
		}
	}
	return total
}

// A firstSiteWeight finds site 0's share of the weight, which the kernels keep only as a total, by
// repeating their calls on that site alone.
type firstSiteWeight struct {
	kernel.Tier
	used   bool
	growth float64 // of ln|site 0| in the last step of the first trajectory
}

func newFirstSiteWeight(tier *kernel.Tier) *firstSiteWeight {
	site := &firstSiteWeight{Tier: *tier}
	weight := kernel.Weight{Scaled: kernel.Scaled{Mantissa: kernel.One}}
	spareDrives, spareMeans := make([]kernel.Drive, 3), make([]kernel.Vec, 1)
	site.Drive = func(drives []kernel.Drive, total *kernel.Weight, drawn, mean0, mean1, field0, field1 []kernel.Vec, slots []kernel.Slot, c *kernel.Coupling) {
		tier.Drive(spareDrives, &weight, drawn, mean0, mean1, field0, field1, slots[:1], c)
		tier.Drive(drives, total, drawn, mean0, mean1, field0, field1, slots, c)
	}
	site.DriveInOrder = site.Drive
	site.HeunAlongZ = func(spins []kernel.Spinor, total *kernel.Weight, drives []kernel.Drive, next []kernel.Vec, fields []kernel.Field, blend *kernel.Blend) {
		length := func(s *kernel.Spinor) float64 { return math.Hypot(cmplx.Abs(s.Down.At(0)), cmplx.Abs(s.Up.At(0))) }
		after := []kernel.Spinor{spins[0]}
		tier.HeunAlongZ(after, &weight, drives, spareMeans, fields, blend)
		site.used, site.growth = true, real(weight.Log(0))+math.Log(length(&after[0])/length(&spins[0]))
		weight.Pending = kernel.Complex{}
		tier.HeunAlongZ(spins, total, drives, next, fields, blend)
	}
	return site
}
