package sde

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

// Sample is an ensemble at one moment, as normalised product states with weights.
type Sample struct {
	Sites   int
	Frames  []kernel.Frame  // group after group
	Weights []kernel.Scaled // one for each group in use
	LogW    []kernel.Vec    // γ = ln|W|, likewise
}

// Group returns the frames of one group.
func (s *Sample) Group(g int) []kernel.Frame { return s.Frames[g*s.Sites:][:s.Sites] }

func (s *Sample) resize(groups, sites int) {
	if groups > cap(s.Weights) {
		s.Frames = kernel.Aligned[kernel.Frame](groups * sites)
		s.Weights = kernel.Aligned[kernel.Scaled](groups)
		s.LogW = kernel.Aligned[kernel.Vec](groups)
	}
	s.Sites = sites
	s.Weights = s.Weights[:groups]
	s.LogW = s.LogW[:groups]
}

// Spinor returns one site of one trajectory.
func (s *Sample) Spinor(g, site, lane int) spin.Spinor {
	frame := &s.Group(g)[site]
	return spin.Spinor{Down: complex(float64(frame.Down[lane]), 0), Up: frame.Up.At(lane)}
}

// A View looks at an ensemble through a unitary on each site.
type View struct {
	ensemble  *Ensemble
	unitary   func(site int) spin.Matrix
	frames    []spin.Matrix      // scratch
	rotations [2][]kernel.Matrix // for the last even and odd step
	steps     [2]int             // which those were
}

// NewView returns a view through the given unitaries.
func (e *Ensemble) NewView(unitary func(site int) spin.Matrix) *View {
	sites := e.system.Model.Sites
	return &View{
		ensemble:  e,
		unitary:   unitary,
		frames:    make([]spin.Matrix, sites),
		rotations: [2][]kernel.Matrix{make([]kernel.Matrix, sites), make([]kernel.Matrix, sites)},
		steps:     [2]int{noStep, noStep},
	}
}

// Plain is the unitary of a view that changes nothing.
func Plain(int) spin.Matrix { return spin.Identity }

// Take fills a sample with the first groups of the ensemble as they are now.
func (v *View) Take(into *Sample, groups int) {
	e := v.ensemble
	rotations := v.rotationsAt(e.representative(e.now))
	into.resize(groups, len(rotations))
	for i := range groups {
		g := &e.groups[i]
		e.system.Tier.Project(into.Group(i), &into.Weights[i], &into.LogW[i], g.spins, g.weight, rotations)
	}
}

// rotationsAt returns, for each site, what undoes the scheme's frame at step n and then applies the unitary.
func (v *View) rotationsAt(n int) []kernel.Matrix {
	rotations := v.rotations[n%2]
	if v.steps[n%2] != n {
		v.steps[n%2] = n
		v.ensemble.scheme.frames(v.frames, n)
		for site, frame := range v.frames {
			rotations[site] = Rounded(v.unitary(site).Times(frame.Adjoint()))
		}
	}
	return rotations
}
