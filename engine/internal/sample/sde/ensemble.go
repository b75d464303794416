package sde

import (
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// A scheme advances a group of trajectories by one step. Steps are counted from 0.
type scheme interface {
	// step takes g from step n to n + 1. It is told when the group differs from the last call's.
	step(g *group, n int, newGroup bool)
	// frames sets, for each site, the rotation from the true spinor to the one kept at step n.
	frames(into []spin.Matrix, n int)
}

// A group is the trajectories of one vector.
type group struct {
	spins   []kernel.Spinor
	weight  *kernel.Weight
	history []kernel.Vec // the spins' means, in a ring of delay + 1 steps
	// One stream for each channel, so that the order of the channels changes no noise.
	streams, bridges []kernel.Stream
}

// An Ensemble is groups of trajectories that advance together, for one goroutine.
type Ensemble struct {
	system     System
	grid       *timegrid.Grid // of the scheme, whose steps are the ones counted below
	delay      int
	period     int  // between two renormalizations
	isConstant bool // the Hamiltonian
	components []spin.Factor

	scheme  scheme
	sources []*noise.Source // by channel
	shared  [2]sharedField  // for an even and an odd step, unless the Weiss field is the resolved one
	starter *starter

	allocated []group
	groups    []group // those in use
	now       int
}

// NewEnsemble returns an empty ensemble.
func NewEnsemble(s System) *Ensemble {
	e := &Ensemble{
		system:     s,
		grid:       s.Grid,
		delay:      s.delaySteps(),
		period:     s.renormalizePeriod(),
		isConstant: s.Model.IsConstant(),
		components: s.weissComponents(),
	}
	if s.Steps == sums.Fine {
		e.grid = s.Grid.Halved()
	}
	if s.Weiss != quench.WeissResolved {
		for parity := range e.shared {
			e.shared[parity] = sharedField{m: kernel.Aligned[kernel.Vec](len(e.components)), step: noStep}
		}
	}
	for _, channel := range s.Channels {
		e.sources = append(e.sources, channel.NewSource(s.Tier))
	}

	if s.Scheme == quench.SchemeSplit {
		e.scheme = newSplit(e)
	} else {
		e.scheme = newHeun(e)
	}
	e.starter = newStarter(e)
	return e
}

func (e *Ensemble) newGroup() group {
	return group{
		spins:   kernel.Aligned[kernel.Spinor](e.system.Model.Sites),
		weight:  &kernel.Aligned[kernel.Weight](1)[0],
		history: kernel.Aligned[kernel.Vec]((e.delay + 1) * len(e.components)),
		streams: kernel.Aligned[kernel.Stream](len(e.sources)),
		bridges: kernel.Aligned[kernel.Stream](len(e.sources)),
	}
}

// newScratchGroup returns a group that draws no noise, and holds the means of one step.
func (e *Ensemble) newScratchGroup() *group {
	return &group{
		spins:   kernel.Aligned[kernel.Spinor](e.system.Model.Sites),
		weight:  new(kernel.Weight),
		history: kernel.Aligned[kernel.Vec](len(e.components)),
	}
}

// Reset starts the given number of groups at t = 0, on the streams of a key.
func (e *Ensemble) Reset(key noise.Key, groups int) {
	for len(e.allocated) < groups {
		e.allocated = append(e.allocated, e.newGroup())
	}
	e.groups = e.allocated[:groups]
	e.now = 0
	e.starter.start(e.groups, key)
}

// Advance evolves to the start of a cell of the grid. It asks proceed every few milliseconds, and if that
// says no, returns false and leaves the ensemble fit only for Reset.
func (e *Ensemble) Advance(cell int, proceed func() bool) bool {
	last := e.grid.StepsBefore(cell)
	for e.now < last {
		// Each group goes as far as it can while it is in the cache.
		stop := min(last, e.now+e.period)
		for i := range e.groups {
			if !proceed() {
				return false
			}
			g := &e.groups[i]
			for n := e.now; n < stop; n++ {
				e.scheme.step(g, n, n == e.now)
			}
			e.system.Tier.Renormalize(g.spins, g.weight)
		}
		e.now = stop
	}
	return true
}

// draw returns a channel's noise O·w for step n.
func (e *Ensemble) draw(g *group, channel, n int) []kernel.Vec {
	if e.system.isBridged() {
		return e.sources[channel].DrawHalf(n%2, &g.streams[channel], &g.bridges[channel])
	}
	return e.sources[channel].Draw(&g.streams[channel])
}
