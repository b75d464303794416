package model

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// givenFields returns gamma, hy, hz and hn, by their axes.
func givenFields(s quench.Settings) [4]given {
	return [4]given{
		spin.X:      {key: "gamma", schedule: s.Gamma, formula: s.Formulas.Gamma},
		spin.Y:      {key: "hy", schedule: s.HY, formula: s.Formulas.HY},
		spin.Z:      {key: "hz", schedule: s.HZ, formula: s.Formulas.HZ},
		spin.Number: {key: "hn", schedule: s.HN, formula: s.Formulas.HN},
	}
}

func (b *builder) addFieldsOnAllSites() {
	all := make([]int, b.Sites)
	for site := range all {
		all[site] = site
	}
	for axis, field := range givenFields(b.settings) {
		b.addField(field, spin.Axis(axis), all)
	}
}

// addListedFields adds the [[field]] tables.
func (b *builder) addListedFields() {
	for i, field := range b.settings.Fields {
		h := given{key: fmt.Sprintf("field #%d h", i+1), schedule: field.H, formula: b.settings.Formulas.Field(i)}
		b.addField(h, spin.AxisOf(field.Axis[0]), []int{field.Site})
	}
}

// addField lets the terms that share a schedule follow each other, so that [Model.FieldAngles] integrates it once.
func (b *builder) addField(field given, axis spin.Axis, sites []int) {
	for _, group := range b.groupByStrength(field, sites) {
		for _, site := range group.sites {
			b.addProduct(group.strength, spin.Factor{Site: site, Axis: axis})
		}
	}
}

// A siteGroup is the sites on which a field comes to the same.
type siteGroup struct {
	sites    []int
	strength strength
}

func (b *builder) groupByStrength(field given, sites []int) []siteGroup {
	if !UsesPlace(field.formula) {
		return []siteGroup{{sites: sites, strength: b.uniformStrength(field, largestStrength)}}
	}

	f := parse(field.formula)
	if !b.HasPlaces() && usesAny(f, "x", "y", "z") {
		const problem = "uses a site's place, which needs a lattice or positions; with sites, use its number i"
		b.refuse(field.key, field.formula, problem)
		return nil
	}

	var groups []siteGroup
	indexByKey := map[string]int{}
	for _, site := range sites {
		at := b.Position(site)
		onSite := f.Fix(float64(site), at[0], at[1], at[2])
		key := onSite.Key()

		index, isKnown := indexByKey[key]
		if !isKnown {
			index = len(groups)
			indexByKey[key] = index
			where := fmt.Sprintf(" on site %d", site)
			groups = append(groups, siteGroup{strength: b.tabulate(field, onSite, where, largestStrength)})
		}
		groups[index].sites = append(groups[index].sites, site)
	}
	return groups
}

// UsesPlace reports whether the formula of a valid field, which may be empty, has i, x, y or z.
func UsesPlace(text string) bool {
	return text != "" && usesAny(parse(text), "i", "x", "y", "z")
}

func usesAny(f *formula.Formula, variables ...string) bool {
	return slices.ContainsFunc(variables, func(name string) bool {
		return f.Uses(slices.Index(formula.TimeAndPlace, name))
	})
}
