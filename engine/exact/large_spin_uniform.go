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
	couplings, hasUniformCouplings := onePerKind(m.Couplings, m.Sites)
	fields, hasUniformFields := onePerKind(m.Fields, m.Sites)
	if !hasUniformCouplings || !hasUniformFields {
		return nil
	}

	for _, coupling := range m.LongRange {
		all := coupling.Interaction
		all.Weight *= coupling.Pairs.Largest * float64(coupling.Pairs.Count)
		all.Factors = []spin.Factor{{Site: 0, Axis: coupling.Axis}, {Site: 1, Axis: coupling.Axis}}
		couplings = append(couplings, all)
	}

	reduced := m.WithoutLongRange()
	reduced.Couplings = couplings
	reduced.Fields = fields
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
	for _, coupling := range m.LongRange {
		if coupling.Pairs.Count != m.Sites*(m.Sites-1)/2 {
			return false
		}
		for _, weight := range coupling.Pairs.All() {
			if !isSameWeight(weight, coupling.Pairs.Largest) {
				return false
			}
		}
	}
	return true
}

func isSameWeight(a, b float64) bool { return math.Abs(a-b) <= sameWeight*math.Abs(b) }

// onePerKind joins the terms of each kind, if each kind has one weight on all the sites, or all the pairs.
func onePerKind(terms []model.Interaction, sites int) (joined []model.Interaction, isUniform bool) {
	for _, kind := range groupByKind(terms) {
		one := kind.example
		weight := kind.weights[sitesByAxis(one.Factors)]
		if len(kind.weights) != countPlacings(one.Factors, sites) {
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

// groupByKind counts a constant's value as part of its weight.
func groupByKind(terms []model.Interaction) []kindWeights {
	var kinds []kindWeights
	indexOfKind := map[termKind]int{}
	schedules := scheduleNumbers{byKey: map[model.ScheduleKey]int{}}
	for _, term := range terms {
		kind := termKind{axes: countAxes(term.Factors)}
		weight := term.Weight
		if len(term.Strength) == 1 {
			weight *= term.Strength[0].Value
		} else {
			kind.schedule = schedules.number(term)
		}

		i, isKnown := indexOfKind[kind]
		if !isKnown {
			i = len(kinds)
			indexOfKind[kind] = i
			kinds = append(kinds, kindWeights{example: term, weights: map[[2]int]float64{}})
		}
		kinds[i].weights[sitesByAxis(term.Factors)] += weight
	}
	return kinds
}

// scheduleNumbers gives equal schedules the same number, from 1. It compares one that terms share only once.
type scheduleNumbers struct {
	seen  []quench.Schedule
	byKey map[model.ScheduleKey]int
}

func (n *scheduleNumbers) number(term model.Interaction) int {
	if n.byKey[term.Key()] == 0 {
		n.seen = append(n.seen, term.Strength)
		isSame := func(s quench.Schedule) bool { return slices.Equal(s, term.Strength) }
		n.byKey[term.Key()] = 1 + slices.IndexFunc(n.seen, isSame)
	}
	return n.byKey[term.Key()]
}

// sitesByAxis orders the sites of a field or coupling by axis, and along one axis by number.
func sitesByAxis(factors []spin.Factor) [2]int {
	a, b := factors[0], factors[len(factors)-1]
	if a.Axis > b.Axis || a.Axis == b.Axis && a.Site > b.Site {
		a, b = b, a
	}
	return [2]int{a.Site, b.Site}
}

// countPlacings returns in how many ways a field or coupling can be put on the sites.
func countPlacings(factors []spin.Factor, sites int) int {
	switch {
	case len(factors) == 1:
		return sites
	case factors[0].Axis == factors[1].Axis:
		return sites * (sites - 1) / 2
	}
	return sites * (sites - 1)
}
