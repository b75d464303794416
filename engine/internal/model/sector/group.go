package sector

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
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
	couplings, start := couplingsOf(m), startOf(m)
	group := &Group{sites: m.Sites}
	for _, move := range latticeMoves(m) {
		for _, flip := range []bool{false, true} {
			g := element{permutation: &move, flip: flip}
			if !couplings.keptBy(g) {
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

// Dim returns the dimension of the sector: the trace of the projector Σ sign(g)·g / Order.
func (g *Group) Dim() int {
	trace := 0.0
	for _, e := range g.elements {
		trace += e.sign * e.fixedStates(g.sites, 0)
	}
	return int(math.Round(trace / float64(g.Order())))
}

// fixedStates counts two states for each cycle but those left out. With the flip, spins must alternate
// along it.
func (e element) fixedStates(sites int, leftOut uint32) float64 {
	count, seen := 1.0, leftOut
	for site := range uint8(sites) {
		length := 0
		for ; seen&(1<<site) == 0; site = e.permutation[site] {
			seen |= 1 << site
			length++
		}
		if e.flip && length%2 == 1 {
			return 0
		}
		if length > 0 {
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
		if x := pauliOf(term.Factors).x; x != 0 && !flips[x] {
			for _, e := range g.elements {
				flips[e.move(x)] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(flips))
}

type weightedPauli struct {
	pauli
	coeff float64
}

// average returns Σ g O g† / Order, sorted. It equals O within the sector, and never leaves it.
func (g *Group) average(terms []spin.Term) []weightedPauli {
	sums := map[pauli]float64{}
	for _, term := range terms {
		p := pauliOf(term.Factors)
		counts := map[pauli]float64{} // whole numbers, so that odd terms cancel exactly
		for _, e := range g.elements {
			image, sign := p.under(e)
			counts[image] += sign
		}
		for image, count := range counts {
			sums[image] += math.Ldexp(term.Coeff, -len(term.Factors)) * (count / float64(g.Order()))
		}
	}
	var averaged []weightedPauli
	for p, coeff := range sums {
		if coeff != 0 {
			averaged = append(averaged, weightedPauli{p, coeff})
		}
	}
	slices.SortFunc(averaged, func(a, b weightedPauli) int {
		return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.z, b.z))
	})
	return averaged
}

// couplings is H as multiples of products with a time course. Course 0 is the constant 1.
type couplings map[timedPauli]float64

type timedPauli struct {
	pauli
	course int
}

func couplingsOf(m *model.Model) couplings {
	all, courses := couplings{}, map[string]int{}
	var previous quench.Schedule
	var course int
	var weight float64
	for _, interaction := range m.Interactions() {
		// The terms of a lattice follow each other, and share one schedule.
		if s := interaction.Strength; len(s) != len(previous) || &s[0] != &previous[0] {
			previous = s
			course, weight = courseOf(s, courses)
		}
		all[timedPauli{pauliOf(interaction.Factors), course}] += weight * interaction.Weight
	}
	return all
}

// courseOf writes a schedule as a multiple of one of the courses, to which it adds a new one.
// A schedule and its negative share a course, since the flip may exchange them.
func courseOf(s quench.Schedule, courses map[string]int) (course int, weight float64) {
	weight = s[0].Value
	if s.IsConstant() {
		return 0, weight
	}
	for i := 1; weight == 0; i++ {
		weight = s[i].Value
	}
	weight, s = math.Copysign(1, weight), slices.Clone(s)
	for i := range s {
		s[i].Value = s[i].Value*weight + 0 // adding 0 turns −0 into 0
	}
	name := fmt.Sprint(s)
	if courses[name] == 0 {
		courses[name] = len(courses) + 1
	}
	return courses[name], weight
}

func (c couplings) keptBy(g element) bool {
	for key, weight := range c {
		if image, sign := key.under(g); c[timedPauli{image, key.course}] != sign*weight {
			return false
		}
	}
	return true
}
