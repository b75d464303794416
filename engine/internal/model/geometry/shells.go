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

	numbers pairTable // of each pair's shell, counted from 1
}

// Distances that differ by less than this part are one, since positions are typed with few digits.
const sameDistance = 1e-6

// Shells takes memory for every pair of sites, unless they form a lattice.
func (g Geometry) Shells() *Shells {
	if g.whole != nil {
		return g.keptShells()
	}
	table := g.tabulateDistances()
	distances := distinctDistances(table.values)

	// A pair's shell is the number of distances up to its own. That replaces the distance, to spare a second table.
	for i, r := range table.values {
		justPast := math.Nextafter(r, math.Inf(1))
		table.values[i] = float64(sort.SearchFloat64s(distances, justPast))
	}
	return &Shells{Distances: distances, numbers: table}
}

func (g Geometry) tabulateDistances() pairTable {
	if !g.HasPlaces() {
		return g.tabulateSteps()
	}
	return g.tabulate(func(r float64) float64 { return r })
}

// distinctDistances returns the least of each run of nearly equal distances, without 0.
func distinctDistances(all []float64) []float64 {
	var distinct []float64
	last := 0.0
	for _, r := range slices.Sorted(slices.Values(all)) {
		if r > last*(1+sameDistance) {
			distinct = append(distinct, r)
			last = r
		}
	}
	return distinct
}

// Of returns the shell of two sites, counted from 1. It is 0 for a site with itself, and where no edges lead across.
func (s *Shells) Of(j, k int) int { return int(s.numbers.at(j, k)) }

// OfSeparation is Of on a lattice.
func (s *Shells) OfSeparation(apart Separation) int {
	return int(s.numbers.values[s.numbers.index(apart)])
}
