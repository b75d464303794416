package independent

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sample/survey"
)

// Trace is a [survey.Tracer]. Beside the trajectory's own ln|ψ|², it gives the paper's formula for that,
//
//	ln|ψ(t)|² = ln|ψ(0)|² + ∫ Σ ν(¼ − n²) dt,
//
// by the trapezoid rule. ξ⁺ and ξᶻ are those of site 0, whose state is exp(−ξᶻ/2)(|↓⟩ + ξ⁺|↑⟩).
func (m *Method) Trace(proceed func() bool) *survey.Trajectory {
	system := m.system()
	firstSite := newFirstSiteWeight(system.Tier)
	system.Tier = &firstSite.tier
	ensemble := sde.NewEnsemble(system)
	view := ensemble.NewView(sde.Plain)
	ensemble.Reset(noise.Key{Seed: m.Settings.Seed}, 1)

	t := &survey.Trajectory{Times: m.Times()}
	var sample sde.Sample
	var formula, growthBefore, siteLogW float64
	for cell := 0; cell <= m.Cells(); cell++ {
		if !ensemble.Advance(cell, proceed) {
			return nil
		}
		view.Take(&sample, 1)
		logNorm := 2 * float64(sample.LogW[0][0])
		siteLogW += firstSite.growth

		growth := m.normGrowth(&sample, float64(cell)*m.Grid.Dt)
		if cell == 0 {
			formula = logNorm
		} else {
			formula += (growthBefore + growth) / 2 * m.Grid.Dt
		}
		growthBefore = growth

		if cell%m.Stride == 0 {
			spinor := sample.Spinor(0, 0, 0)
			t.LogNorm = append(t.LogNorm, logNorm)
			t.LogFormula = append(t.LogFormula, formula)
			t.XiPlus = append(t.XiPlus, real(spinor.Up/spinor.Down))
			t.XiZ = append(t.XiZ, -2*(siteLogW+math.Log(real(spinor.Down))))
		}
	}

	if !firstSite.isKnown {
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
	tier    kernel.Tier // for the ensemble to use
	isKnown bool        // only Heun's step with couplings along z gives it
	growth  float64     // of ln|site 0| in the last step of the first trajectory

	kernels      *kernel.Tier // that do the work
	weight       kernel.Weight
	unusedDrives []kernel.Drive
	unusedMeans  []kernel.Vec
}

func newFirstSiteWeight(kernels *kernel.Tier) *firstSiteWeight {
	w := &firstSiteWeight{
		tier:         *kernels,
		kernels:      kernels,
		weight:       kernel.Weight{Scaled: kernel.Scaled{Mantissa: kernel.One}},
		unusedDrives: make([]kernel.Drive, 3),
		unusedMeans:  make([]kernel.Vec, 1),
	}
	w.tier.Drive = w.drive
	w.tier.DriveInOrder = w.drive
	w.tier.HeunAlongZ = w.heunAlongZ
	return w
}

// drive is a [kernel.DriveFunc].
func (w *firstSiteWeight) drive(
	drives []kernel.Drive, total *kernel.Weight,
	drawn, mean0, mean1, field0, field1 []kernel.Vec,
	slots []kernel.Slot, coupling *kernel.Coupling,
) {
	w.kernels.Drive(w.unusedDrives, &w.weight, drawn, mean0, mean1, field0, field1, slots[:1], coupling)
	w.kernels.Drive(drives, total, drawn, mean0, mean1, field0, field1, slots, coupling)
}

// heunAlongZ is a [kernel.HeunFunc].
func (w *firstSiteWeight) heunAlongZ(
	spins []kernel.Spinor, total *kernel.Weight,
	drives []kernel.Drive, next []kernel.Vec, fields []kernel.Field, blend *kernel.Blend,
) {
	after := []kernel.Spinor{spins[0]}
	w.kernels.HeunAlongZ(after, &w.weight, drives, w.unusedMeans, fields, blend)
	w.growth = real(w.weight.Log(0)) + math.Log(firstLength(&after[0])/firstLength(&spins[0]))
	w.weight.Pending = kernel.Complex{}
	w.isKnown = true

	w.kernels.HeunAlongZ(spins, total, drives, next, fields, blend)
}

// firstLength returns the length of the spinor in lane 0.
func firstLength(s *kernel.Spinor) float64 {
	return math.Hypot(cmplx.Abs(s.Down.At(0)), cmplx.Abs(s.Up.At(0)))
}
