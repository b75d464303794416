package noise

import (
	"math"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
)

// This file chooses between a torus and the dense ways to factor. The work is that of one draw on one site. Its shares
// are fitted to BenchmarkDraw, where one unit took 0.017 ns, and hold there to within 40%.

const (
	forEachDenseAxis  = 20
	forEachDenseInput = 1.3
)

// Up to fewSites, a whole lattice has dense factors. They are at most a third slower, and a seed then draws the
// noise that it drew in the first two releases.
const fewSites = 256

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

// latticeTorus returns the bonds of a square lattice on a torus, or nil if factorLattice is quicker.
func latticeTorus(l geometry.Lattice) *torus {
	if l.Sides[0]*l.Stride(0) <= fewSites {
		return nil
	}
	bonds := func(s geometry.Separation) float64 {
		if l.AreNeighbours(s) {
			return 1
		}
		return 0
	}
	return quickerThan(latticeWork(l), newTorus(l, bonds, nil))
}

func latticeWork(l geometry.Lattice) (work float64) {
	for axis, side := range l.Sides {
		switch {
		case l.Wraps(axis) && side <= kernel.LongestRing:
			work += forEachDenseAxis / 2
		case l.Wraps(axis) && side%2 == 0:
			work += forEachDenseAxis + forEachDenseInput*float64(side/2)
		case side > 1:
			work += forEachDenseAxis + forEachDenseInput*float64(side)
		}
	}
	return work
}

// quickerThan leaves near ties to the dense ways, whose noise is less at an open edge.
func quickerThan(denseWork float64, t *torus) *torus {
	const margin = 1.15
	if t.cells() > 1 && margin*t.work() < denseWork {
		return t
	}
	return nil
}

func (r *rule) findTorus() *torus {
	isSmallAndWhole := r.tiles == nil && r.Sites <= fewSites && r.Regularity == geometry.ByDistance
	isIrregular := len(r.Sides) == 0 || r.Regularity == geometry.Irregular || r.tiles != nil && r.tiles.Box == [3]int{}
	if isSmallAndWhole || isIrregular {
		return nil
	}
	return quickerThan(r.denseWork(), newTorus(r.Lattice, r.At, r.tiles))
}

// denseWork takes a large block as dearer than its product, since it also takes seconds to diagonalise.
func (r *rule) denseWork() float64 {
	const largestQuickBlock = 160
	block := float64(r.largestBlock())
	work := forEachDenseInput * block * max(1, block/largestQuickBlock)
	if r.tiles == nil {
		for _, axis := range r.axes() {
			work += forEachDenseAxis
			if axis.periodic {
				work += forEachDenseInput * float64(axis.side)
			}
		}
	}
	return work
}

// Work estimates what one draw of the spectral noise takes, with its product J·m, in the units of this file.
func (c *Channel) Work() float64 {
	switch {
	case c.lattice != nil:
		if t := latticeTorus(*c.lattice); t != nil {
			return t.work()
		}
		return latticeWork(*c.lattice)
	case c.rule == nil:
		return forEachDenseAxis + forEachDenseInput*float64(c.largestCluster())
	case c.rule.isUniform():
		return forEachDenseAxis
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
