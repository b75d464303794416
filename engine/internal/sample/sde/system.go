package sde

import (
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
	for _, component := range s.weissComponents() {
		axes = append(axes, component.Axis)
	}
	return axes
}

// weissComponents lists the spin components that make up the Weiss field, in the order of the scheme's kernels.
func (s *System) weissComponents() []spin.Factor {
	if s.Scheme == quench.SchemeSplit {
		return splitComponents(s)
	}
	return heunComponents(s)
}

// GroupBytes returns the memory that one group takes.
func (s *System) GroupBytes() int64 {
	const spinorVecs = 4
	spins := spinorVecs * int64(s.Model.Sites)
	history := int64(s.delaySteps()+1) * int64(len(s.weissComponents()))
	return kernel.VecBytes * (spins + history)
}

// delaySteps returns the delay of the Weiss field in the scheme's steps, of which fine ones come two to the grid's.
func (s *System) delaySteps() int {
	switch {
	case s.Weiss != quench.WeissResolved:
		return 0
	case s.Steps == sums.Fine:
		return 2 * s.Delay
	default:
		return s.Delay
	}
}

// isBridged reports whether fine steps fill in the path of whole ones. Coarse split steps kick twice
// instead, and so draw what fine ones do.
func (s *System) isBridged() bool { return s.Steps == sums.Fine && s.Scheme != quench.SchemeSplit }

// renormalizePeriod returns an even number of steps over which a spinor surely stays within float32.
// Each kick adds a normal number to the logarithm of its length, with a variance of at most Σ νΔ/2.
func (s *System) renormalizePeriod() int {
	const (
		// The square of a length overflows at a logarithm of 44, which at this variance is over 15σ.
		mostVariance = 8
		// Renormalizing costs a fraction of one step, so a longer period would save little, and the tables of all
		// its steps are kept.
		longestPeriod = 32
	)
	variance := 0.0
	for _, channel := range s.Channels {
		variance += slices.Max(channel.Nu) * s.Grid.Dt / 2
	}
	steps := min(longestPeriod, mostVariance/variance)
	return 2 * int(max(1, steps/2))
}

// signed returns a length of time, negative when running backward.
func (s *System) signed(length float64) float64 {
	if s.Backward {
		return -length
	}
	return length
}
