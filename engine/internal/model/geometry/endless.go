package geometry

import (
	"iter"
	"math"
)

// Endless returns the infinite lattice of a kind, with so many axes. It has separations, but no sites to number.
func Endless(kind string, axes int) Lattice {
	return Lattice{Kind: kind, Sides: make([]int, axes), Open: [3]bool{true, true, true}}
}

// Within yields, for an [Endless] lattice, each separation from a site of one cell that is no longer than a radius,
// with its length. It leaves out those of a site from itself.
func (l Lattice) Within(radius float64) iter.Seq2[Separation, float64] {
	var reach [3]int // in cells; axes that are 60° apart need 2/√3 as many as the radius
	for axis := range l.Sides {
		reach[axis] = 1 + int(2*radius/math.Sqrt(3))
	}
	cellSites := l.CellSites()

	return func(yield func(Separation, float64) bool) {
		for x := -reach[0]; x <= reach[0]; x++ {
			for y := -reach[1]; y <= reach[1]; y++ {
				for z := -reach[2]; z <= reach[2]; z++ {
					for pair := range cellSites * cellSites {
						s := Separation{From: pair / cellSites, To: pair % cellSites, Cells: [3]int{x, y, z}}
						r := l.length(s)
						if r > 0 && r <= radius*(1+cutoffSlack) && !yield(s, r) {
							return
						}
					}
				}
			}
		}
	}
}
