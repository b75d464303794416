package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Describe writes the Hamiltonian out, in ASCII. Terms from tables are listed while they are few.
func Describe(s quench.Settings) string {
	d := description{settings: s}
	d.addPairCouplings()
	d.addFieldsOnAllSites()
	d.addListedTerms()

	sum := "0"
	if len(d.terms) > 0 {
		sum = strings.TrimPrefix(strings.Join(d.terms, " "), "+ ")
	}
	return "H = " + sum + ", " + strings.Join(d.definitions(), ", ")
}

type description struct {
	settings    quench.Settings
	terms       []string // each with its sign
	hasSchedule bool
}

func (d *description) addPairCouplings() {
	s := d.settings
	hasNoEdges := s.Sites > 0 && len(s.Edges) == 0
	if s.SiteCount() <= 1 {
		return
	}

	sum := "sum_<jk> "
	divisor := ""
	if s.Power != nil {
		sum = "sum_{j<k} "
		divisor = fmt.Sprintf(" / r_jk^%g", *s.Power)
	}
	if s.Kac {
		divisor += " / K"
	}

	couplings := givenCouplings(s)
	for _, axis := range []spin.Axis{spin.Z, spin.X, spin.Y, spin.Number} {
		product := d.operator(axis, "j") + " " + d.operator(axis, "k")
		switch coupling := couplings[axis]; {
		case coupling.values != nil:
			d.terms = append(d.terms, fmt.Sprintf("- sum_{j<k} %s_jk %s%s", coupling.key, product, divisor))
		case hasNoEdges:
		case coupling.isRule(): // whose formula calls the first site i
			asRule := strings.NewReplacer("<jk>", "<ik>", "j<k", "i<k", "_j", "_i").Replace
			d.add(coupling, asRule(sum), asRule(product+divisor))
		default:
			d.add(coupling, "", sum+product+divisor)
		}
	}
}

func (d *description) addFieldsOnAllSites() {
	for axis, field := range givenFields(d.settings) {
		if field.values != nil {
			d.terms = append(d.terms, fmt.Sprintf("- sum_i %s_i %s", field.key, d.operator(spin.Axis(axis), "i")))
		} else if UsesPlace(field.formula) {
			d.add(field, "sum_i ", d.operator(spin.Axis(axis), "i"))
		} else {
			d.add(field, "", "sum_j "+d.operator(spin.Axis(axis), "j"))
		}
	}
}

func (d *description) addListedTerms() {
	const mostListed = 12 // more would crowd the header of a table

	s := d.settings
	if len(s.Bonds)+len(s.Fields) > mostListed {
		d.terms = append(d.terms, fmt.Sprintf("- (%d [[bond]] and %d [[field]] terms)", len(s.Bonds), len(s.Fields)))
		return
	}

	onSite := func(letter byte, site int) string { return d.operator(spin.AxisOf(letter), strconv.Itoa(site)) }
	for i, bond := range s.Bonds {
		j := given{key: "j", schedule: bond.J, formula: s.Formulas.Bond(i)}
		d.add(j, "", onSite(bond.Axes[0], bond.Sites[0])+" "+onSite(bond.Axes[1], bond.Sites[1]))
	}
	for i, field := range s.Fields {
		h := given{key: "h", schedule: field.H, formula: s.Formulas.Field(i)}
		d.add(h, "", onSite(field.Axis[0], field.Site))
	}
}

func (d *description) operator(axis spin.Axis, site string) string {
	switch {
	case axis == spin.Number:
		return "n_" + site
	case d.settings.Units == quench.UnitsPauli:
		return "sigma" + axis.String() + "_" + site
	}
	return "S" + axis.String() + "_" + site
}

// add writes −strength·operator. The outer sum stands before a formula that differs from site to site.
func (d *description) add(g given, outerSum, operator string) {
	value := g.schedule.At(0)
	var term string
	switch {
	case g.formula != "":
		term = fmt.Sprintf("- %s(%s) %s", outerSum, strings.ReplaceAll(g.formula, "π", "pi"), operator)
	case g.schedule.IsZero():
		return
	case !g.schedule.IsConstant():
		term = fmt.Sprintf("- %s(t) %s", g.key, operator)
		d.hasSchedule = true
	case value < 0:
		term = fmt.Sprintf("+ %g %s", -value, operator)
	default:
		term = fmt.Sprintf("- %g %s", value, operator)
	}
	d.terms = append(d.terms, term)
}

// definitions explains the symbols that the terms use.
func (d *description) definitions() []string {
	s := d.settings
	units := "S = sigma/2"
	if s.Units == quench.UnitsPauli {
		units = "in Pauli matrices (observables too)"
	}

	definitions := []string{units}
	if slices.ContainsFunc(d.terms, func(term string) bool { return strings.Contains(term, " n_") }) {
		definitions = append(definitions, "n = (1 + sigmaz)/2")
	}
	if s.Cutoff > 0 {
		definitions = append(definitions, fmt.Sprintf("r_jk <= %g", s.Cutoff))
	}
	if s.Kac {
		definitions = append(definitions, fmt.Sprintf("K = mean_j sum_k 1/r_jk^%g", *s.Power))
	}
	if s.KeptSites() < s.SiteCount() {
		definitions = append(definitions, fmt.Sprintf("on %d of the %d sites", s.KeptSites(), s.SiteCount()))
	}
	if s.Period > 0 && d.hasSchedule {
		definitions = append(definitions, fmt.Sprintf("schedules of period %g", s.Period))
	}
	return definitions
}
