package model

import (
	"fmt"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// givenCouplings returns j, jx, jy and jn, by their axes.
func givenCouplings(s quench.Settings) [4]given {
	return [4]given{
		spin.X:      {key: "jx", schedule: s.JX, formula: s.Formulas.JX, values: s.Values.JX},
		spin.Y:      {key: "jy", schedule: s.JY, formula: s.Formulas.JY, values: s.Values.JY},
		spin.Z:      {key: "j", schedule: s.J, formula: s.Formulas.J, values: s.Values.J},
		spin.Number: {key: "jn", schedule: s.JN, formula: s.Formulas.JN, values: s.Values.JN},
	}
}

// addPairCouplings adds j, jx, jy and jn: on all pairs if there is a power, and otherwise on neighbours.
func (b *builder) addPairCouplings() {
	largest := float64(largestStrength)
	hasPairs := len(b.Neighbours) > 0
	if b.settings.Power != nil && b.Sites > 1 {
		b.weighPairs()
		if b.err != nil {
			return
		}
		largest /= b.pairs.Largest
		hasPairs = b.pairs.Count > 0
	}

	var j [4]strength
	for axis, coupling := range givenCouplings(b.settings) {
		if hasPairs && !coupling.isRule() {
			j[axis] = b.uniformStrength(coupling, largest)
		}
	}
	b.addUniformCouplings(j)

	for axis, coupling := range givenCouplings(b.settings) {
		if coupling.isRule() {
			b.addRule(coupling, spin.Axis(axis))
		}
	}
}

// addUniformCouplings takes them by their axes.
func (b *builder) addUniformCouplings(j [4]strength) {
	jz, jn := j[spin.Z], j[spin.Number]

	unitSquared := b.Unit * b.Unit
	b.couple(j[spin.X], spin.X, unitSquared)
	b.couple(j[spin.Y], spin.Y, unitSquared)

	// n_j n_k = Sᶻ_j Sᶻ_k + (Sᶻ_j + Sᶻ_k)/2 + ¼
	if jz.isConstant() && jn.isConstant() { // as one coupling they need less noise
		b.couple(constant(unitSquared*jz.schedule[0].Value+jn.schedule[0].Value), spin.Z, 1)
	} else {
		b.couple(jz, spin.Z, unitSquared)
		b.couple(jn, spin.Z, 1)
	}
	if jn.isZero() {
		return
	}
	for site, sum := range b.partnerSums() {
		tidySum := Tidy(sum) // which keeps the fields of like sites equal
		b.addTerm(jn.times(tidySum/2, spin.Factor{Site: site, Axis: spin.Z}))
		b.addTerm(jn.times(sum / 8)) // each pair is in the sums of two sites
	}
}

// weighPairs sets the builder's pairs.
func (b *builder) weighPairs() {
	const extremeWeight = 1e18 // it and its reciprocal are well within float32

	s := b.settings
	b.pairs = b.Pairs(geometry.PowerLaw{Power: *s.Power, Cutoff: s.Cutoff, Kac: s.Kac})

	largest := b.pairs.Largest
	isModerate := largest > 1/extremeWeight && largest < extremeWeight
	switch {
	case b.pairs.Count == 0 && b.hasVacancies(): // which may leave none
	case b.pairs.Count == 0 && s.Cutoff > 0:
		b.refuseSetting("cutoff", "is less than any distance, so that no pair is coupled")
	case !isModerate:
		const advice = "give the positions in units in which their distances are nearer 1"
		b.refuseSetting("power", fmt.Sprintf("makes 1/r^power %.2g for the closest pair; %s", largest, advice))
	}
}

// couple adds −weight·strength·SᵃSᵃ on the pairs of the power law, or else on the Neighbours.
func (b *builder) couple(s strength, axis spin.Axis, weight float64) {
	switch {
	case s.isZero():
	case b.pairs != nil:
		b.LongRange = append(b.LongRange, LongRange{Interaction: s.times(weight), Axis: axis, Pairs: b.pairs})
	default:
		for _, bond := range b.Neighbours {
			b.addTerm(s.times(weight, along(axis, bond)...))
		}
	}
}

// partnerSums returns the total weight of the pairs that each site is in.
func (b *builder) partnerSums() []float64 {
	if b.pairs != nil {
		return b.pairs.Sums
	}
	sums := make([]float64, b.Sites)
	for _, bond := range b.Neighbours {
		sums[bond[0]]++
		sums[bond[1]]++
	}
	return sums
}

// addListedBonds adds the [[bond]] tables.
func (b *builder) addListedBonds() {
	for i, bond := range b.settings.Bonds {
		j := given{key: fmt.Sprintf("bond #%d j", i+1), schedule: bond.J, formula: b.settings.Formulas.Bond(i)}
		one, hasFirst := b.SiteNumbered(bond.Sites[0])
		other, hasSecond := b.SiteNumbered(bond.Sites[1])
		if !hasFirst || !hasSecond {
			continue
		}

		var s strength
		if j.isRule() {
			s = b.strengthOnPair(j, [2]int{min(one, other), max(one, other)})
		} else {
			s = b.uniformStrength(j, largestStrength)
		}
		first := spin.Factor{Site: one, Axis: spin.AxisOf(bond.Axes[0])}
		second := spin.Factor{Site: other, Axis: spin.AxisOf(bond.Axes[1])}
		b.addProduct(s, first, second)
	}
}
