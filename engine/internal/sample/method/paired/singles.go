package paired

import (
	"slices"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// singles is the [form] with a Bloch vector for each site.
type singles struct{ *evolver }

func (f singles) start(g *group, frames []spin.Matrix) {
	g.spins = kernel.Aligned[kernel.Bloch](f.Model.Sites)
	for site, spinor := range f.Model.Start[0].Spins {
		for axis := range g.spins[site] {
			for lane := range kernel.Lanes {
				g.spins[site][axis].Re[lane] = float32(2 * spinor.Mean(spin.Axis(axis)))
			}
		}
	}
	rotations := make([]kernel.Rotation, f.Model.Sites)
	setRotations(rotations, frames, false, 1)
	f.Tier.RotateBloch(g.spins, g.means, rotations)
}

func (f singles) setStage(s *stage, _ float64, unitaries []spin.Matrix) {
	if s.rotations == nil {
		s.rotations = make([]kernel.Rotation, f.Model.Sites)
	}
	setRotations(s.rotations, unitaries, false, 1)
	s.rotate = f.Tier.RotateBlochAboutX // which is quicker
	if slices.ContainsFunc(s.rotations, movesX) {
		s.rotate = f.Tier.RotateBloch
	}
}

func movesX(r kernel.Rotation) bool { return r[0] != [3]float32{1, 0, 0} }

func (singles) setView(*view, []spin.Matrix) {}

// takeStage applies the formulas of the package's comment. kernel/twin_paired.go has them in plain Go.
func (f singles) takeStage(g *group, s *stage, re, im []kernel.Vec, coupling *kernel.PairedCoupling) {
	c := &f.channels[s.channel]
	if c.Degree > 1 { // every site has this many equal neighbours, so the kernel sums J·m as it goes
		f.Tier.PairedKick[c.Degree](g.spins, g.weight, re, im, g.means, c.Neighbours, coupling)
	} else {
		c.SumComplex(f.fieldRe, f.fieldIm, g.means)
		f.Tier.PairedKickInField(g.spins, g.weight, re, im, g.means, f.fieldRe, f.fieldIm, coupling)
	}
	s.rotate(g.spins, g.means, s.rotations)
}

func (singles) normalize(*group) {}
