// Package tiling cuts the sites into small groups, called tiles, that hold the strongest couplings.
//
// In go the couplings, as a [Graph], and the most sites that a tile may have. Out come ways to cut, the best first.
// Start at [Graph.Tilings]. It tries boxes on a lattice (boxes.go), and joins sites pair by pair anywhere (join.go).
//
// The paired field has the same mean with any tiling, so these heuristics change only its noise and its cost.
package tiling

import (
	"cmp"
	"slices"
)

// A Tiling puts every site in one tile. It is read-only.
type Tiling struct {
	Tiles [][]int // the sites of each, in rising order
	// Counting the sites tile after tile gives each a place.
	TileOf, PlaceOf []int
	// Box is the tiles' sides in cells, if they are all the same box of a lattice. Otherwise it is zero.
	Box [3]int
	// Noise is the mean over sites of the square of Σ J² to other tiles. The square lets the noisiest sites lead,
	// since they break down first.
	Noise float64
}

// Tilings returns ways to cut the sites into tiles of at most so many. Those that leave the least noise come first,
// and among equals the one with the fewest amplitudes.
func (g *Graph) Tilings(mostSites int) []*Tiling {
	all := append(g.boxTilings(mostSites), g.newTiling(g.join(mostSites)))
	slices.SortStableFunc(all, func(a, b *Tiling) int {
		// In single precision, so that the order of a sum does not decide.
		return cmp.Or(cmp.Compare(float32(a.Noise), float32(b.Noise)), a.Amplitudes()-b.Amplitudes())
	})
	return all
}

func (g *Graph) newTiling(tiles [][]int) *Tiling {
	sites := len(g.links)
	t := &Tiling{Tiles: tiles, TileOf: make([]int, sites), PlaceOf: make([]int, sites)}
	place := 0
	for index, tile := range tiles {
		slices.Sort(tile)
		for _, site := range tile {
			t.TileOf[site] = index
			t.PlaceOf[site] = place
			place++
		}
	}

	for site, links := range g.links {
		left := g.unlisted[site]
		for _, l := range links {
			if t.TileOf[l.partner] != t.TileOf[site] {
				left += l.square
			}
		}
		t.Noise += left * left / float64(sites)
	}
	return t
}

// Amplitudes returns Σ 2^c over tiles of c sites.
func (t *Tiling) Amplitudes() (count int) {
	for _, tile := range t.Tiles {
		count += 1 << len(tile)
	}
	return count
}

// Largest returns the most sites in a tile.
func (t *Tiling) Largest() (sites int) {
	for _, tile := range t.Tiles {
		sites = max(sites, len(tile))
	}
	return sites
}
