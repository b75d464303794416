package model

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model/formula"
	"weiss/engine/quench"
)

// UnevenSetting names the first of the couplings, fields, angles and the filling that sets some sites or pairs apart.
// It is empty if none does.
func UnevenSetting(s quench.Settings) string {
	for _, coupling := range givenCouplings(s) {
		if coupling.isRule() {
			return coupling.key
		}
	}
	fields := givenFields(s)
	for _, field := range append(fields[:], givenAngles(s)...) {
		if field.values != nil || UsesPlace(field.formula) {
			return field.key
		}
	}
	if s.KeptSites() < s.SiteCount() {
		return "filling"
	}
	return ""
}

// parseRule reads a formula of sites or pairs. It returns nil after refusing one that needs places which there are not.
func (b *builder) parseRule(g given, variables []string) *formula.Formula {
	f := parse(g.formula, variables)
	if !b.HasPlaces() && usesAny(f, variables, "x", "y", "z", "dx", "dy", "dz", "r") {
		const problem = "uses a site's place, which needs a lattice or positions; with sites, use its number i"
		b.refuse(g.key, g.formula, problem)
		return nil
	}
	return f
}

// usesAny takes the variables that the formula was read with.
func usesAny(f *formula.Formula, variables []string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		index := slices.Index(variables, name)
		return index >= 0 && f.Uses(index)
	})
}

// siteVariables returns [formula.TimeAndPlace] at t = 0, without the draws.
func (m *Model) siteVariables(site int) []float64 {
	var at [3]float64
	if m.HasPlaces() {
		at = m.Position(site)
	}
	return []float64{0, float64(m.NumberOf(site)), at[0], at[1], at[2]}
}

// pairVariables is siteVariables for [formula.TimeAndPair]. The pair's sites are in rising order.
func (m *Model) pairVariables(pair [2]int) []float64 {
	var step [3]float64
	var r float64
	if m.HasPlaces() {
		step = m.Step(pair[0], pair[1])
		r = m.Distance(pair[0], pair[1])
	}
	return append(m.siteVariables(pair[0]), float64(m.NumberOf(pair[1])), step[0], step[1], step[2], r)
}

// onSite and onPair end an error.
func (m *Model) onSite(site int) string { return fmt.Sprintf(" on site %d", m.NumberOf(site)) }

func (m *Model) onPair(pair [2]int) string {
	return fmt.Sprintf(" on sites %d and %d", m.NumberOf(pair[0]), m.NumberOf(pair[1]))
}
