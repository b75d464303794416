package sector

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// element is a permutation of the sites, with or without the spin flip Πσˣ.
type element struct {
	*permutation
	flip bool
	sign float64 // ±1, its eigenvalue on the start
}

// Group holds the symmetries of a quench. It gives the size of the sector without listing it.
type Group struct {
	sites    int
	elements []element // the identity first
}

// Symmetries returns the lattice moves, each with or without the spin flip, that keep H at all
// times and the start up to a sign. The model must have at most MaxSites sites.
func Symmetries(m *model.Model) *Group {
	hamiltonian := newHamiltonian(m)
	start := spellStart(m)

	group := &Group{sites: m.Sites}
	for _, move := range latticeMoves(m) {
		for _, flip := range []bool{false, true} {
			g := element{permutation: &move, flip: flip}
			if !hamiltonian.isKeptBy(g) {
				continue
			}
			g.sign = start.eigenvalue(g)
			if g.sign != 0 {
				group.elements = append(group.elements, g)
			}
		}
	}
	return group
}

// Order returns the number of symmetries.
func (g *Group) Order() int { return len(g.elements) }

// Dim returns the dimension of the sector: tr P = Σ_g sign(g)·(the states that g keeps) / |G|.
func (g *Group) Dim() int {
	trace := 0.0
	for _, e := range g.elements {
		trace += e.sign * e.fixedStates(g.sites, 0)
	}
	return int(math.Round(trace / float64(g.Order())))
}

// fixedStates counts the states that the element keeps, of all sites but a set that is left out. Each cycle of the
// permutation has two: its spins are alike, or with the flip they alternate, which an odd cycle does not allow.
func (e element) fixedStates(sites int, leftOut uint32) float64 {
	count := 1.0
	seen := leftOut
	for first := range uint8(sites) {
		cycleLength := 0
		for site := first; seen&(1<<site) == 0; site = e.permutation[site] {
			seen |= 1 << site
			cycleLength++
		}
		if e.flip && cycleLength%2 == 1 {
			return 0
		}
		if cycleLength > 0 {
			count *= 2
		}
	}
	return count
}

// Flips returns the different sets of sites that the terms and their images flip, in rising
// order. Applying an operator costs one pass over the sector for each.
func (g *Group) Flips(terms []spin.Term) []uint32 {
	flips := map[uint32]bool{}
	for _, term := range terms {
		flip := pauliOf(term.Factors).x
		if flip == 0 || flips[flip] {
			continue
		}
		for _, e := range g.elements {
			flips[e.move(flip)] = true
		}
	}
	return slices.Sorted(maps.Keys(flips))
}

type weightedPauli struct {
	pauli
	coeff float64
}

// average returns Σ_g g O g† / |G| for the sum O of the terms. It equals O within the sector, and never leaves it.
// Products that flip the same sites follow each other.
func (g *Group) average(terms []spin.Term) []weightedPauli {
	coeffs := map[pauli]float64{}
	for _, term := range terms {
		coeff := math.Ldexp(term.Coeff, -len(term.Factors)) // S = σ/2
		for moved, count := range g.countImages(pauliOf(term.Factors)) {
			coeffs[moved] += coeff * (count / float64(g.Order()))
		}
	}

	var averaged []weightedPauli
	for p, coeff := range coeffs {
		if coeff != 0 {
			averaged = append(averaged, weightedPauli{pauli: p, coeff: coeff})
		}
	}
	slices.SortFunc(averaged, func(a, b weightedPauli) int {
		return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.z, b.z))
	})
	return averaged
}

// countImages returns Σ_g g p g†. Its coefficients are whole numbers, so that odd terms cancel exactly.
func (g *Group) countImages(p pauli) map[pauli]float64 {
	counts := map[pauli]float64{}
	for _, e := range g.elements {
		moved, sign := p.under(e)
		counts[moved] += sign
	}
	return counts
}
