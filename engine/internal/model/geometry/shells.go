package geometry

import (
	"math"
	"slices"
	"sort"
)

// Shells sorts the pairs of sites by their distance, which on a graph is the least number of edges
// between them. It is read-only.
type Shells struct {
	Distances []float64 // rising

	pairs *Pairs // whose weights are the shells, counted from 1
}

// Distances that differ by less than this part are one, since positions are typed with few digits.
const sameDistance = 1e-6

// Shells takes memory for every pair of sites, unless they form a lattice.
func (g Geometry) Shells() *Shells {
	var pairs *Pairs
	if g.HasPlaces() {
		pairs = g.tabulate(func(r float64) float64 { return r })
	} else {
		pairs = g.tabulateSteps()
	}
	s := &Shells{pairs: pairs}
	for _, r := range slices.Compact(slices.Sorted(slices.Values(pairs.table))) {
		if last := len(s.Distances) - 1; r > 0 && (last < 0 || r > s.Distances[last]*(1+sameDistance)) {
			s.Distances = append(s.Distances, r)
		}
	}
	for i, r := range pairs.table {
		pairs.table[i] = float64(sort.SearchFloat64s(s.Distances, math.Nextafter(r, math.Inf(1))))
	}
	return s
}

// Of returns the shell of two sites, counted from 1. It is 0 for a site with itself, and where no edges lead across.
func (s *Shells) Of(j, k int) int { return int(s.pairs.Weight(j, k)) }

// OfSeparation is Of on a lattice.
func (s *Shells) OfSeparation(apart Separation) int { return int(s.pairs.table[s.pairs.index(apart)]) }

// tabulateSteps searches a graph breadth first from each site.
func (g Geometry) tabulateSteps() *Pairs {
	p := &Pairs{Geometry: g, table: make([]float64, g.Sites*g.Sites), rows: make([]int, g.Sites), columns: make([]int, g.Sites)}
	neighbours := g.neighbours()
	for from := range g.Sites {
		p.rows[from], p.columns[from] = from*g.Sites, from
		steps := p.table[from*g.Sites:]
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if next != from && steps[next] == 0 {
					steps[next], queue = steps[queue[0]]+1, append(queue, next)
				}
			}
		}
	}
	return p
}
