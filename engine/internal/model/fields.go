package model

import (
	"fmt"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// givenFields returns gamma, hy, hz and hn, by their axes.
func givenFields(s quench.Settings) [4]given {
	return [4]given{
		spin.X:      {key: "gamma", schedule: s.Gamma, formula: s.Formulas.Gamma, values: s.Values.Gamma},
		spin.Y:      {key: "hy", schedule: s.HY, formula: s.Formulas.HY, values: s.Values.HY},
		spin.Z:      {key: "hz", schedule: s.HZ, formula: s.Formulas.HZ, values: s.Values.HZ},
		spin.Number: {key: "hn", schedule: s.HN, formula: s.Formulas.HN, values: s.Values.HN},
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
		if site, isKept := b.SiteNumbered(field.Site); isKept {
			b.addField(h, spin.AxisOf(field.Axis[0]), []int{site})
		}
	}
}

// addField lets the terms that share a schedule follow each other, so that [Model.FieldAngles] integrates it once.
func (b *builder) addField(field given, axis spin.Axis, sites []int) {
	if field.values != nil || isRandom(field.formula, formula.TimeAndPlace) {
		b.addUnevenField(field, axis, sites)
		return
	}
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

	f := b.parseRule(field, formula.TimeAndPlace)
	if f == nil {
		return nil
	}

	var groups []siteGroup
	indexByKey := map[string]int{}
	for _, site := range sites {
		onSite := f.Fix(b.siteVariables(site)[1:]...)
		key := onSite.Key()

		index, isKnown := indexByKey[key]
		if !isKnown {
			index = len(groups)
			indexByKey[key] = index
			where := b.onSite(site)
			groups = append(groups, siteGroup{strength: b.tabulate(field, onSite, where, largestStrength)})
		}
		groups[index].sites = append(groups[index].sites, site)
	}
	return groups
}

// addUnevenField takes a list of values, or a formula that draws. Each site then has a strength of its own, but they
// may share its course in time.
func (b *builder) addUnevenField(field given, axis spin.Axis, sites []int) {
	if field.values != nil {
		for _, site := range sites {
			b.addProduct(constant(field.values[b.NumberOf(site)]), spin.Factor{Site: site, Axis: axis})
		}
		return
	}

	f := b.parseRule(field, formula.TimeAndPlace)
	if f == nil {
		return
	}
	shared := b.newCourses(field, f)
	for _, site := range sites {
		variables := b.draw(f, field.key, b.siteVariables(site), b.NumberOf(site), 0)
		shared.add(variables, 1, b.onSite(site), spin.Factor{Site: site, Axis: axis})
	}
	shared.addTerms()
}

// UsesPlace reports whether the formula of a valid field, which may be empty, differs from site to site.
func UsesPlace(text string) bool {
	return text != "" && !parse(text, formula.TimeAndPlace).UsesOnlyTime()
}
