package exact

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// sameWeight is the relative difference that adding the same few numbers in another order can make.
const sameWeight = 1e-15

// termKind is what the terms that exchanging sites turns into each other have in common.
type termKind struct {
	axes     axisCounts
	schedule int // its number among those that differ, from 1; 0 for all constants
}

// kindWeights holds the terms of one kind.
type kindWeights struct {
	example model.Interaction
	weights map[[2]int]float64 // by sites, in the order of their axes
}

// uniformModel returns nil unless exchanging any two sites keeps H and the start. Otherwise it returns the
// model with one term for each kind, which carries the weight of all. The two act alike on symmetric states.
func uniformModel(m *model.Model) *model.Model {
	if !hasUniformStart(m) || !hasUniformPairs(m) {
		return nil
	}
	couplings, uniformCouplings := onePerKind(m.Couplings, m.Sites)
	fields, uniformFields := onePerKind(m.Fields, m.Sites)
	if !uniformCouplings || !uniformFields {
		return nil
	}
	for _, coupling := range m.LongRange {
		all := coupling.Interaction
		all.Weight *= m.Pairs.Largest * float64(m.Pairs.Count)
		all.Factors = []spin.Factor{{Site: 0, Axis: coupling.Axis}, {Site: 1, Axis: coupling.Axis}}
		couplings = append(couplings, all)
	}
	reduced := m.WithoutLongRange()
	reduced.Couplings, reduced.Fields = couplings, fields
	return reduced
}

func hasUniformStart(m *model.Model) bool {
	for _, branch := range m.Start {
		if slices.ContainsFunc(branch.Spins, func(s spin.Spinor) bool { return s != branch.Spins[0] }) {
			return false
		}
	}
	return true
}

func hasUniformPairs(m *model.Model) bool {
	if len(m.LongRange) == 0 {
		return true
	}
	for _, weight := range m.Pairs.All() {
		if !isSameWeight(weight, m.Pairs.Largest) {
			return false
		}
	}
	return m.Pairs.Count == m.Sites*(m.Sites-1)/2
}

func isSameWeight(a, b float64) bool { return math.Abs(a-b) <= sameWeight*math.Abs(b) }

// onePerKind reports whether each kind of term has one weight on all the sites, or all the pairs.
func onePerKind(terms []model.Interaction, sites int) (joined []model.Interaction, isUniform bool) {
	for _, kind := range sortByKind(terms) {
		one := kind.example
		weight := kind.weights[sitesByAxis(one.Factors)]
		if len(kind.weights) != placings(one.Factors, sites) {
			return nil, false
		}
		for _, other := range kind.weights {
			if !isSameWeight(other, weight) {
				return nil, false
			}
		}
		one.Weight = weight * float64(len(kind.weights))
		if len(one.Strength) == 1 {
			one = model.Interaction{Factors: one.Factors, Weight: 1, Strength: quench.Constant(one.Weight)}
		}
		joined = append(joined, one)
	}
	return joined, true
}

// sortByKind counts a constant's value as part of its weight.
func sortByKind(terms []model.Interaction) []kindWeights {
	var kinds []kindWeights
	places := map[termKind]int{}
	var schedules []quench.Schedule
	numbers := map[model.ScheduleKey]int{}
	for _, term := range terms {
		weight := term.Weight
		if len(term.Strength) == 1 {
			weight *= term.Strength[0].Value
		} else if numbers[term.Key()] == 0 {
			schedules = append(schedules, term.Strength)
			isSame := func(s quench.Schedule) bool { return slices.Equal(s, term.Strength) }
			numbers[term.Key()] = 1 + slices.IndexFunc(schedules, isSame)
		}
		kind := termKind{countAxes(term.Factors), numbers[term.Key()]}
		place, isKnown := places[kind]
		if !isKnown {
			place = len(kinds)
			places[kind] = place
			kinds = append(kinds, kindWeights{term, map[[2]int]float64{}})
		}
		kinds[place].weights[sitesByAxis(term.Factors)] += weight
	}
	return kinds
}

// sitesByAxis orders the sites of a field or coupling by axis, and along one axis by number.
func sitesByAxis(factors []spin.Factor) [2]int {
	a, b := factors[0], factors[len(factors)-1]
	if a.Axis > b.Axis || a.Axis == b.Axis && a.Site > b.Site {
		a, b = b, a
	}
	return [2]int{a.Site, b.Site}
}

// placings returns in how many ways a field or coupling can be put on the sites.
func placings(factors []spin.Factor, sites int) int {
	switch {
	case len(factors) == 1:
		return sites
	case factors[0].Axis == factors[1].Axis:
		return sites * (sites - 1) / 2
	}
	return sites * (sites - 1)
}
