package noise

import (
	"math"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
)

// This file chooses between a torus and the dense ways to factor. Work is counted in multiply-adds of the Fold kernels
// for each site and draw. The other kernels' shares come from BenchmarkDraw.

// largestSparseRadix bounds the tables of a pass that has no kernel, which grow with its radix.
const largestSparseRadix = 31

// work is +Inf for a side that has too large a prime factor.
func (t *torus) work() float64 {
	const forEachDoubling, forEachEntry = 5, 4 // of the length; and of a sparse pass
	work := forEachEntry * float64(2*parts*t.cellSites)
	for _, side := range t.sides {
		for _, radix := range radices(side) {
			switch {
			case radix <= kernel.LargestRadix:
				work += forEachDoubling * math.Log2(float64(radix))
			case radix <= largestSparseRadix:
				work += forEachEntry * float64(2*parts*radix)
			default:
				return math.Inf(1)
			}
		}
	}
	padding := float64(t.cells()) / float64(t.used[0]*t.used[1]*t.used[2])
	return padding * work
}

// leastWorkSaved keeps small lattices from even building a torus, and leaves near ties to the dense ways, whose noise
// is less at an open edge.
const leastWorkSaved = 30

// latticeTorus returns the bonds of a square lattice on a torus, or nil if factorLattice is quicker.
func latticeTorus(l geometry.Lattice) *torus {
	dense := 0.0
	for axis, side := range l.Sides {
		if l.Wraps(axis) && side%2 == 0 {
			side /= 2
		}
		dense += float64(side)
	}
	bonds := func(s geometry.Separation) float64 {
		if l.AreNeighbours(s) {
			return 1
		}
		return 0
	}
	return quickerThan(dense, func() *torus { return newTorus(l, bonds, nil) })
}

func quickerThan(work float64, build func() *torus) *torus {
	if work <= leastWorkSaved {
		return nil
	}
	if t := build(); t.work()+leastWorkSaved < work {
		return t
	}
	return nil
}

func (r *rule) findTorus() *torus {
	if len(r.Sides) == 0 || r.tiles != nil && r.tiles.Box == [3]int{} {
		return nil
	}
	return quickerThan(r.denseWork(), func() *torus { return newTorus(r.Lattice, r.At, r.tiles) })
}

// denseWork takes a large block as dearer than its product, since it also takes seconds to diagonalise.
func (r *rule) denseWork() float64 {
	const largestQuickBlock = 128
	block := float64(r.largestBlock())
	work := 2 * block * max(1, block/largestQuickBlock)
	if r.tiles == nil {
		for _, axis := range r.axes() {
			if axis.periodic {
				work += float64(axis.side)
			}
		}
	}
	return work
}

// Work estimates what one draw of the spectral noise takes, with its product J·m, in the units of this file.
func (c *Channel) Work() float64 {
	switch {
	case c.rule == nil && c.lattice == nil:
		return 2 * float64(c.largestCluster())
	case c.rule == nil || c.rule.isUniform():
		return leastWorkSaved
	}
	work := c.rule.denseWork()
	if t := c.rule.torus(); t != nil {
		work = t.work()
	}
	if c.hasUnlistedPairs() {
		return 3 * work // the product goes there and back
	}
	return work
}

// IsSlowToFactor reports whether the spectral noise takes more than a tenth of a second or so to find.
func (c *Channel) IsSlowToFactor() bool {
	const largestQuick = 256 // sites that are diagonalised together
	if c.rule == nil {
		return c.lattice == nil && c.largestCluster() > largestQuick
	}
	return !c.rule.isUniform() && c.rule.torus() == nil && c.rule.largestBlock() > largestQuick
}
