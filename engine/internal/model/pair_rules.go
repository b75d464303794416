package model

import (
	"fmt"
	"iter"
	"math"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
)

const (
	// Up to this many pairs for each site, a rule's couplings are listed one by one. It is where a sum over the
	// partners stops being quicker than the transforms of package noise.
	mostListedPerSite = 12
	// mostListedPairs limits a rule whose course in time differs from pair to pair, which is always listed.
	mostListedPairs = 100_000
	// mostShapedSites limits a rule on many pairs that does not follow from their steps, as it takes memory for each.
	mostShapedSites = 1024
)

// UsesPair reports whether the formula of a valid coupling, which may be empty, differs from pair to pair.
func UsesPair(text string) bool {
	return text != "" && !parse(text, formula.TimeAndPair).UsesOnlyTime()
}

// isRule reports whether a coupling differs from pair to pair.
func (g given) isRule() bool { return g.values != nil || UsesPair(g.formula) }

// addRule adds such a coupling. A matrix couples any pair, and a formula those that a number would.
func (b *builder) addRule(g given, axis spin.Axis) {
	b.HasRules = true
	if g.values != nil {
		b.addShaped(b.Shaped(b.matrixWeights(g)), constant(1), constant(-1), axis)
		return
	}

	f := b.parseRule(g, formula.TimeAndPair)
	if f == nil || b.err != nil {
		return
	}
	fixed, varying := f.Split()
	if b.pairs == nil || b.pairs.Count <= mostListedPerSite*b.Sites || !varying.UsesOnlyTime() {
		b.addListedRule(g, f, axis)
		return
	}

	pairs := b.shapePairs(g, fixed)
	if b.err != nil || pairs.Count == 0 {
		return
	}
	// The course is written out at the strength of the strongest pair, which sets how closely it must be followed.
	course := func(sign float64) strength {
		return b.tabulate(g, varying.Times(sign*pairs.Largest), "", largestStrength)
	}
	b.addShaped(pairs.Scaled(1/pairs.Largest), course(1), course(-1), axis)
}

// coupledPairs yields those that a number would couple, with their weights.
func (b *builder) coupledPairs() iter.Seq2[[2]int, float64] {
	if b.pairs != nil {
		return b.pairs.All()
	}
	return func(yield func([2]int, float64) bool) {
		for _, bond := range b.Neighbours {
			if !yield([2]int{min(bond[0], bond[1]), max(bond[0], bond[1])}, 1) {
				return
			}
		}
	}
}

func (b *builder) drawnPairVariables(f *formula.Formula, key string, pair [2]int) []float64 {
	return b.draw(f, key, b.pairVariables(pair), b.NumberOf(pair[0]), b.NumberOf(pair[1]))
}

func (b *builder) addListedRule(g given, f *formula.Formula, axis spin.Axis) {
	if b.pairs != nil && b.pairs.Count > mostListedPairs {
		const format = "runs its own course in time on each of %d pairs, and the limit is %d; " +
			"write it as a formula in t times one of the pair, or give a cutoff"
		b.refuse(g.key, g.formula, fmt.Sprintf(format, b.pairs.Count, mostListedPairs))
		return
	}
	shared := b.newCourses(g, f)
	for pair, weight := range b.coupledPairs() {
		shared.add(b.drawnPairVariables(f, g.key, pair), weight, b.onPair(pair), along(axis, pair)...)
	}
	shared.addTerms()
}

// strengthOnPair writes out the formula of one [[bond]].
func (b *builder) strengthOnPair(g given, pair [2]int) strength {
	f := b.parseRule(g, formula.TimeAndPair)
	if f == nil {
		return strength{}
	}
	return b.tabulate(g, f.Fix(b.drawnPairVariables(f, g.key, pair)[1:]...), "", largestStrength)
}

// shapePairs weighs the pairs of the power law by a formula without t. It returns nil after a refusal.
func (b *builder) shapePairs(g given, f *formula.Formula) *geometry.Pairs {
	needsSites := len(f.Draws()) > 0 || usesAny(f, formula.TimeAndPair, "i", "k", "x", "y", "z")
	if len(b.Sides) > 0 && !needsSites {
		law := geometry.PowerLaw{Power: *b.settings.Power, Cutoff: b.settings.Cutoff}
		return b.ShapedBySteps(func(step [3]float64, r float64) float64 {
			if law.Weight(r) == 0 {
				return 0
			}
			value := b.pairs.KacFactor * law.Weight(r) * f.At(0, 0, 0, 0, 0, 0, step[0], step[1], step[2], r)
			b.checkValue(g, value, func() string { return fmt.Sprintf(" for the step %g", step) })
			return value
		})
	}

	if b.Sites > mostShapedSites {
		const format = "depends on more than the step between two sites, and then takes at most %d sites, or a cutoff"
		b.refuse(g.key, g.formula, fmt.Sprintf(format, mostShapedSites))
		return nil
	}
	return b.Shaped(func(yield func([2]int, float64) bool) {
		for pair, weight := range b.coupledPairs() {
			value := weight * f.At(b.drawnPairVariables(f, g.key, pair)...)
			if !b.checkValue(g, value, func() string { return b.onPair(pair) }) || !yield(pair, value) {
				return
			}
		}
	})
}

func (b *builder) matrixWeights(g given) iter.Seq2[[2]int, float64] {
	side := b.Whole().Sites
	return func(yield func([2]int, float64) bool) {
		for j := range b.Sites {
			for k := j + 1; k < b.Sites; k++ {
				weight := g.values[b.NumberOf(j)*side+b.NumberOf(k)]
				if b.pairs != nil {
					weight *= b.pairs.Weight(j, k)
				}
				if !yield([2]int{j, k}, weight) {
					return
				}
			}
		}
	}
}

// addShaped adds −strength·weight·SᵃSᵃ on each of the pairs. It is also given the strength's negative.
func (b *builder) addShaped(pairs *geometry.Pairs, s, negative strength, axis spin.Axis) {
	addSigned := func(weight float64, product ...spin.Factor) {
		if weight < 0 {
			b.addWeighted(negative, math.Abs(weight), product...)
		} else {
			b.addWeighted(s, weight, product...)
		}
	}
	switch {
	case s.isZero():
		return
	case pairs.Count <= mostListedPerSite*b.Sites:
		for pair, weight := range pairs.All() {
			addSigned(weight, along(axis, pair)...)
		}
		return
	case axis != spin.Number:
		b.LongRange = append(b.LongRange, LongRange{Interaction: s.times(b.Unit * b.Unit), Axis: axis, Pairs: pairs})
		return
	}

	// n_j n_k = Sᶻ_j Sᶻ_k + (n_j + n_k)/2 − ¼
	b.LongRange = append(b.LongRange, LongRange{Interaction: s.times(1), Axis: spin.Z, Pairs: pairs})
	sums := make([]float64, b.Sites)
	for pair, weight := range pairs.All() {
		sums[pair[0]] += weight
		sums[pair[1]] += weight
	}
	for site, sum := range sums {
		addSigned(Tidy(sum)/2, spin.Factor{Site: site, Axis: spin.Number})
		addSigned(-sum / 8) // each pair is in the sums of two sites
	}
}
