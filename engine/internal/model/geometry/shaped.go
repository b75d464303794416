package geometry

import (
	"iter"
	"math"
)

// Shaped returns the Pairs with any weights, which may be negative. Those that are left out weigh nothing.
// It takes memory for every pair, unless the weights repeat from cell to cell.
func (g Geometry) Shaped(weights iter.Seq2[[2]int, float64]) *Pairs {
	if repeating := g.Repeating(weights); repeating != nil {
		return repeating
	}
	table := newMatrixTable(g.Sites)
	for pair, weight := range weights {
		table.values[pair[0]*g.Sites+pair[1]] = weight
		table.values[pair[1]*g.Sites+pair[0]] = weight
	}
	return g.newPairs(table, Irregular)
}

// Repeating is [Geometry.Shaped] for weights that are the same in every cell of a lattice, and otherwise nil.
func (g Geometry) Repeating(weights iter.Seq2[[2]int, float64]) *Pairs {
	if len(g.Sides) == 0 {
		return nil
	}
	table := g.tabulateSeparations(func(Separation) float64 { return 0 })
	count := 0
	for pair, weight := range weights {
		for end, site := range pair {
			index := table.rows[site] + table.columns[pair[1-end]]
			if old := table.values[index]; old != 0 && !areAlike(old, weight) {
				return nil
			}
			table.values[index] = weight
		}
		if weight != 0 {
			count++
		}
	}

	pairs := g.newPairs(table, Repeating)
	if pairs.Count != count || !g.wrapsRound(table) {
		return nil
	}
	return pairs
}

// ShapedBySteps is [Geometry.Shaped] on a lattice, for weights that follow from the shortest step from the earlier site
// of a pair to the later, and its length. It asks for each separation once, and not for each pair.
func (g Geometry) ShapedBySteps(weight func(step [3]float64, r float64) float64) *Pairs {
	table := g.tabulateSeparations(func(s Separation) float64 {
		onward := s.To - s.From
		for axis := range g.Sides {
			onward += s.Cells[axis] * g.Stride(axis)
		}
		switch {
		case onward == 0:
			return 0
		case onward < 0:
			s = Separation{From: s.To, To: s.From, Cells: [3]int{-s.Cells[0], -s.Cells[1], -s.Cells[2]}}
		}
		return weight(g.step(s), g.length(s))
	})
	if g.wrapsRound(table) {
		return g.newPairs(table, Repeating)
	}
	return g.newPairs(table, Irregular)
}

// wrapsRound reports whether separations that differ by a period have the same weight.
func (l Lattice) wrapsRound(t pairTable) bool {
	for i, value := range t.values {
		s := t.separationAt(l, i)
		for axis, side := range l.Sides {
			image := s
			image.Cells[axis] -= side
			if !l.Open[axis] && s.Cells[axis] > 0 && !areAlike(value, t.values[t.index(image)]) {
				return false
			}
		}
	}
	return true
}

// areAlike allows for the rounding of a formula in the sites' places.
func areAlike(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(a) }
