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
	history []kernel.Vec // the spins' means, in a ring of Delay + 1 steps
	// One stream for each channel, so that the order of the channels changes no noise.
	streams, bridges []kernel.Stream
}

// An Ensemble is groups of trajectories that advance together, for one goroutine.
type Ensemble struct {
	system   System
	grid     *timegrid.Grid // of the scheme, whose steps are the ones counted below
	delay    int
	period   int
	constant bool
	slots    []spin.Factor

	scheme   scheme
	sources  []*noise.Source
	fixed    [2][]kernel.Vec // the Weiss field at two steps, unless it is the resolved one
	fixedFor [2]int          // those steps, plus one
	starter  *starter

	all, groups []group // allocated, and in use
	now         int
}

// NewEnsemble returns an empty ensemble.
func NewEnsemble(s System) *Ensemble {
	e := &Ensemble{system: s, grid: s.Grid, period: s.renormalizePeriod(), constant: s.Model.IsConstant(), slots: s.slots()}
	if s.Steps == sums.Fine {
		e.grid = s.Grid.Halved()
	}
	if s.Weiss == quench.WeissResolved {
		e.delay = s.Delay * s.substeps()
	} else {
		e.fixed = [2][]kernel.Vec{kernel.Aligned[kernel.Vec](len(e.slots)), kernel.Aligned[kernel.Vec](len(e.slots))}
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

// GroupBytes returns the memory that one group takes.
func (s *System) GroupBytes() int64 {
	steps := 1
	if s.Weiss == quench.WeissResolved {
		steps += s.Delay * s.substeps()
	}
	return kernel.VecBytes * (4*int64(s.Model.Sites) + int64(steps)*int64(len(s.slots())))
}

// Reset starts the given number of groups at t = 0, on the streams of a key.
func (e *Ensemble) Reset(key noise.Key, groups int) {
	for len(e.all) < groups {
		e.all = append(e.all, group{
			spins:   kernel.Aligned[kernel.Spinor](e.system.Model.Sites),
			weight:  &kernel.Aligned[kernel.Weight](1)[0],
			history: kernel.Aligned[kernel.Vec]((e.delay + 1) * len(e.slots)),
			streams: kernel.Aligned[kernel.Stream](len(e.sources)),
			bridges: kernel.Aligned[kernel.Stream](len(e.sources)),
		})
	}
	e.groups, e.now = e.all[:groups], 0
	e.starter.start(e.groups, key)
}

// Advance evolves to the start of a cell of the grid. It asks proceed every few milliseconds, and if that
// says no, returns false and leaves the ensemble fit only for Reset.
func (e *Ensemble) Advance(cell int, proceed func() bool) bool {
	for last := e.grid.StepsBefore(cell); e.now < last; {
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

func (e *Ensemble) draw(g *group, channel, n int) []kernel.Vec {
	if e.system.isBridged() {
		return e.sources[channel].DrawHalf(n%2, &g.streams[channel], &g.bridges[channel])
	}
	return e.sources[channel].Draw(&g.streams[channel])
}

// representative returns the first step whose tables are those of step n.
func (e *Ensemble) representative(n int) int {
	if e.constant {
		return n % 2
	}
	return n
}

// A stepCache keeps the tables of the steps between two renormalizations, which all groups share.
type stepCache[T splitStep | heunStep] struct {
	tables []T
	steps  []int // plus one, so that zero is empty
	fill   func(tables *T, n int)
}

func newStepCache[T splitStep | heunStep](size int, fill func(*T, int)) stepCache[T] {
	return stepCache[T]{make([]T, size), make([]int, size), fill}
}

func (c *stepCache[T]) at(n int) *T {
	slot := n % len(c.tables)
	if c.steps[slot] != n+1 {
		c.fill(&c.tables[slot], n)
		c.steps[slot] = n + 1
	}
	return &c.tables[slot]
}
