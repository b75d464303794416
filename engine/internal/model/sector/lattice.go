package sector

import (
	"math/bits"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
)

// permutation sends site j to site permutation[j].
type permutation [MaxSites]uint8

// move permutes a set of sites.
func (p *permutation) move(set uint32) uint32 {
	var moved uint32
	for ; set != 0; set &= set - 1 {
		moved |= 1 << p[bits.TrailingZeros32(set)]
	}
	return moved
}

// latticeMoves returns every combination of translations, reflections and swaps of equal axes,
// the identity first. A bare graph is tried as a ring, and the sites of a cell as one more axis.
func latticeMoves(m *model.Model) []permutation {
	lattice := geometry.Lattice{Sides: m.Sides}
	if len(m.Sides) == 0 {
		lattice.Sides = []int{m.Sites}
	} else if m.CellSites() > 1 {
		lattice.Sides = append(slices.Clone(m.Sides), m.CellSites())
	}
	tabulate := func(to func(site int) int) (p permutation) {
		for site := range m.Sites {
			p[site] = uint8(to(site))
		}
		return p
	}
	place := func(site, axis, position int) int {
		return site + (position-lattice.Coordinate(site, axis))*lattice.Stride(axis)
	}
	var generators []permutation
	for axis, side := range lattice.Sides {
		generators = append(generators,
			tabulate(func(site int) int { return place(site, axis, (lattice.Coordinate(site, axis)+1)%side) }),
			tabulate(func(site int) int { return place(site, axis, side-1-lattice.Coordinate(site, axis)) }))
		for other := range axis {
			if lattice.Sides[other] == side {
				generators = append(generators, tabulate(func(site int) int {
					return place(place(site, axis, lattice.Coordinate(site, other)), other, lattice.Coordinate(site, axis))
				}))
			}
		}
	}
	moves := []permutation{tabulate(func(site int) int { return site })}
	seen := map[permutation]bool{moves[0]: true}
	for i := 0; i < len(moves); i++ {
		for _, generator := range generators {
			if next := tabulate(func(site int) int { return int(generator[moves[i][site]]) }); !seen[next] {
				seen[next] = true
				moves = append(moves, next)
			}
		}
	}
	return moves
}
