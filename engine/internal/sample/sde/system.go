// Package sde evolves trajectories: weighted product states whose mean is the quantum state.
package sde

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// System is all that trajectories share. It is read-only, and copies may differ in any field.
type System struct {
	Model    *model.Model
	Start    []model.Branch
	Channels []*noise.Channel // factored
	Tier     *kernel.Tier

	Scheme   quench.Scheme
	Grid     *timegrid.Grid
	Backward bool // evolve under U†, for a constant Hamiltonian
	// Coarse and fine steps from the same streams follow the same noise path, so that their
	// difference shows the step's bias.
	Steps sums.Steps

	Weiss    quench.Weiss
	Delay    int       // of the resolved field, in steps of the grid
	Averaged []float32 // the averaged field: a value for each of WeissAxes at each cell of the grid from 0
}

// WeissAxes returns the axis of each component of the Weiss field, over all sites.
func (s *System) WeissAxes() []spin.Axis {
	var axes []spin.Axis
	for _, slot := range s.slots() {
		axes = append(axes, slot.Axis)
	}
	return axes
}

// slots lists the spin components that make up the Weiss field, in the order of the scheme's kernels.
func (s *System) slots() []spin.Factor {
	var slots []spin.Factor
	if s.Scheme == quench.SchemeSplit {
		for _, channel := range s.Channels {
			for site, axis := range channel.Axes {
				slots = append(slots, spin.Factor{Site: site, Axis: axis})
			}
		}
		return slots
	}
	for site := range s.Model.Sites {
		for axis := spin.Z + 1 - spin.Axis(s.coupledAxes()); axis <= spin.Z; axis++ {
			slots = append(slots, spin.Factor{Site: site, Axis: axis})
		}
	}
	return slots
}

// coupledAxes is 1 if all couplings are zz, and otherwise 3.
func (s *System) coupledAxes() int {
	for _, channel := range s.Channels {
		if slices.ContainsFunc(channel.Axes, func(axis spin.Axis) bool { return axis != spin.Z }) {
			return 3
		}
	}
	return 1
}

// substeps is how many of the scheme's steps make one of the grid.
func (s *System) substeps() int {
	if s.Steps == sums.Fine {
		return 2
	}
	return 1
}

// isBridged reports whether fine steps fill in the path of whole ones. Coarse split steps kick twice
// instead, and so draw what fine ones do.
func (s *System) isBridged() bool { return s.Steps == sums.Fine && s.Scheme != quench.SchemeSplit }

// renormalizePeriod is the even number of steps over which a spinor surely stays within float32.
func (s *System) renormalizePeriod() int {
	variance := 0.0 // of the real part of a kick
	for _, channel := range s.Channels {
		variance += slices.Max(channel.Nu) * s.Grid.Dt / 2
	}
	return 2 * int(max(1, min(16, 4/variance)))
}

// signed returns a length of time, negative when running backward.
func (s *System) signed(length float64) float64 {
	if s.Backward {
		return -length
	}
	return length
}

// action returns the integral of a channel's strength over a step.
func (s *System) action(channel int, step timegrid.Step) float64 {
	return model.Integral(s.Channels[channel].Strength, step.Start, s.signed(step.Length))
}

// coupling returns a channel's kick for an action, the integral of its strength: √(i·action) times
// its noise and the action times its Weiss field. The real and imaginary parts of the
// result are in the given units.
func coupling(action, realUnit, imaginaryUnit float64) kernel.Coupling {
	// For a negative action this is the root times the noise's conjugate, which has the same law.
	root := math.Sqrt(math.Abs(action) / 2)
	return kernel.Coupling{Real: float32(root / realUnit), Imaginary: float32(math.Copysign(root, action) / imaginaryUnit), Field: float32(action / imaginaryUnit)}
}

// Rounded returns a matrix as the kernels take it.
func Rounded(m spin.Matrix) kernel.Matrix {
	return kernel.Matrix{{complex64(m[0][0]), complex64(m[0][1])}, {complex64(m[1][0]), complex64(m[1][1])}}
}
