package paired

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method/paired/tiles"
)

// tiled is the [form] with a ket and a bra for each tile. Package tiles has its formulas.
type tiled struct {
	*evolver
	stepper *tiles.Stepper
	factors []kernel.KetBra // of the noise, for each site
}

func newTiled(e *evolver, layout *tiles.Layout) tiled {
	return tiled{evolver: e, stepper: layout.NewStepper(e.Tier), factors: kernel.Aligned[kernel.KetBra](e.Model.Sites)}
}

func (f tiled) start(g *group, frames []spin.Matrix) {
	spins := f.Model.Start[0].Spins
	g.amplitudes = f.stepper.Product(func(site int) spin.Spinor { return frames[site].Apply(spins[site]) })
	f.stepper.SetMeans(g.means, g.amplitudes)
}

func (f tiled) setStage(s *stage, action float64, unitaries []spin.Matrix) {
	f.stepper.SetStage(&s.ofTiles, s.channel, action, unitaries)
}

func (f tiled) setView(v *view, frames []spin.Matrix) {
	f.stepper.SetTurn(&v.ofTiles, func(site int) spin.Matrix { return frames[site].Adjoint() })
}

func (f tiled) takeStage(g *group, s *stage, re, im []kernel.Vec, coupling *kernel.PairedCoupling) {
	f.channels[s.channel].SumComplex(f.fieldRe, f.fieldIm, g.means)
	f.Tier.TileFactors(f.factors, g.weight, re, im, g.means, f.fieldRe, f.fieldIm, coupling)
	f.stepper.Advance(g.amplitudes, f.factors, g.means, g.weight, &s.ofTiles)
}

func (f tiled) normalize(g *group) { f.stepper.Normalize(g.amplitudes, g.weight) }
