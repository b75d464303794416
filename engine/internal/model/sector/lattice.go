package sector

import (
	"math/bits"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
)

// permutation sends site j to site permutation[j].
type permutation [MaxSites]uint8

func newPermutation(sites int, to func(site int) int) permutation {
	var p permutation
	for site := range sites {
		p[site] = uint8(to(site))
	}
	return p
}

// move permutes a set of sites.
func (p *permutation) move(set uint32) uint32 {
	var moved uint32
	for ; set != 0; set &= set - 1 {
		moved |= 1 << p[bits.TrailingZeros32(set)]
	}
	return moved
}

// after returns the permutation that does first, and then p.
func (p *permutation) after(first *permutation, sites int) permutation {
	var product permutation
	for site, to := range first[:sites] {
		product[site] = p[to]
	}
	return product
}

// latticeMoves returns every combination of translations, reflections and swaps of equal axes, the identity first.
// They are only candidates: an open boundary, for one, rules out the translations by way of H.
func latticeMoves(m *model.Model) []permutation {
	generators := latticeGenerators(m)
	identity := newPermutation(m.Sites, func(site int) int { return site })

	moves := []permutation{identity}
	seen := map[permutation]bool{identity: true}
	for i := 0; i < len(moves); i++ { // moves grows until it is closed
		for _, generator := range generators {
			next := generator.after(&moves[i], m.Sites)
			if !seen[next] {
				seen[next] = true
				moves = append(moves, next)
			}
		}
	}
	return moves
}

// latticeGenerators returns a shift by one and a reflection for each axis, and a swap for each two of equal length.
func latticeGenerators(m *model.Model) []permutation {
	grid := gridOf(m)
	withCoordinate := func(site, axis, coordinate int) int {
		return site + (coordinate-grid.Coordinate(site, axis))*grid.Stride(axis)
	}

	var generators []permutation
	for axis, side := range grid.Sides {
		shift := func(site int) int { return withCoordinate(site, axis, (grid.Coordinate(site, axis)+1)%side) }
		reflect := func(site int) int { return withCoordinate(site, axis, side-1-grid.Coordinate(site, axis)) }
		generators = append(generators, newPermutation(m.Sites, shift), newPermutation(m.Sites, reflect))

		for other := range axis {
			if grid.Sides[other] != side {
				continue
			}
			swap := func(site int) int {
				halfway := withCoordinate(site, axis, grid.Coordinate(site, other))
				return withCoordinate(halfway, other, grid.Coordinate(site, axis))
			}
			generators = append(generators, newPermutation(m.Sites, swap))
		}
	}
	return generators
}

// gridOf gives every site coordinates. A bare graph is tried as a ring, and the sites of a cell as one more axis.
func gridOf(m *model.Model) geometry.Lattice {
	switch {
	case len(m.Sides) == 0:
		return geometry.Lattice{Sides: []int{m.Sites}}
	case m.CellSites() > 1:
		return geometry.Lattice{Sides: append(slices.Clone(m.Sides), m.CellSites())}
	}
	return geometry.Lattice{Sides: m.Sides}
}
