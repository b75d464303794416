package model

import (
	"iter"
	"slices"
	"strings"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// Loschmidt names the one moment that is not an operator: λ = −ln|⟨ψ(0)|ψ(t)⟩|²/N.
const Loschmidt = "loschmidt"

// Energy names the one operator that can depend on time: H(t)/N.
const Energy = "energy"

// Operators returns the names other than the Loschmidt rate.
func Operators(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == Loschmidt })
}

// Observable returns the terms of one of the [Columns.Moments] at time t, and none for Loschmidt. They
// are in terms of S, whatever the units, and some may have no factors.
func (m *Model) Observable(name string, t float64) []spin.Term {
	var terms []spin.Term
	switch parsed, _ := observable.Parse(name); {
	case name == Loschmidt:
	case name == "mx" || name == "my" || name == "mz":
		for site := range m.Sites {
			factors := []spin.Factor{{Site: site, Axis: spin.AxisOf(name[1])}}
			terms = append(terms, spin.Term{Coeff: m.Unit / float64(m.Sites), Factors: factors})
		}
	case name == "zz":
		for _, bond := range m.Neighbours {
			factors := []spin.Factor{{Site: bond[0], Axis: spin.Z}, {Site: bond[1], Axis: spin.Z}}
			terms = append(terms, spin.Term{Coeff: m.Unit * m.Unit / float64(len(m.Neighbours)), Factors: factors})
		}
	case name == Energy:
		terms = termsAt(append(m.Interactions(), m.Constants...), t, float64(m.Sites))
	case parsed.Kind == observable.Staggered:
		signs, _ := m.Sublattices()
		for site, sign := range signs {
			for _, term := range spin.Expand([]spin.Factor{{Site: site, Axis: parsed.Axes[0]}}, m.Unit) {
				terms = append(terms, spin.Term{Coeff: term.Coeff * float64(sign) / float64(m.Sites), Factors: term.Factors})
			}
		}
	case parsed.Kind == observable.Pairs:
		terms = collect(m.pairTerms(parsed, m.apart()))
	default:
		if factors, err := spin.ParseProduct(name, m.Sites); err == nil {
			terms = spin.Expand(factors, m.Unit)
		}
	}
	return terms
}

// FewestTerms is [Model.Observable] with one pair of sites for those that symmetries make alike. Only
// the expectation value is the same.
func (m *Model) FewestTerms(name string, t float64) []spin.Term {
	if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs {
		return collect(m.pairTerms(parsed, m.alike()))
	}
	return m.Observable(name, t)
}

func collect(terms iter.Seq[spin.Term]) (all []spin.Term) {
	for term := range terms {
		all = append(all, spin.Term{Coeff: term.Coeff, Factors: slices.Clone(term.Factors)})
	}
	return all
}

// TermCount returns about how many terms [Model.Observable] gives, without LongRange couplings, and lists none.
func (m *Model) TermCount(name string) int {
	switch parsed, _ := observable.Parse(name); {
	case parsed.Kind == observable.Pairs:
		pairs := m.Sites * (m.Sites - 1) / 2
		if parsed.Shell > 0 {
			pairs = m.PairsAt(parsed.Shell)
		}
		if parsed.Axes[0] != parsed.Axes[1] {
			return 2 * pairs
		}
		return pairs
	case name == Energy:
		return len(m.Couplings) + len(m.Fields)
	case name == "zz":
		return len(m.Neighbours)
	case strings.ContainsAny(name, "0123456789"): // each n doubles a product's terms
		return 1 << strings.Count(name, "n")
	}
	return m.Sites
}

// WithoutLongRange returns the model less its LongRange couplings, for work that takes those as a rule.
func (m *Model) WithoutLongRange() *Model {
	rest := *m
	rest.LongRange = nil
	return &rest
}

// StartValues returns the values of moments at t = 0. It never lists the terms of all pairs of sites.
func (m *Model) StartValues(names []string) []float64 {
	operators := make([]iter.Seq[spin.Term], len(names))
	for i, name := range names {
		operators[i] = m.startTerms(name)
	}
	return expectations(m.Start, operators)
}

func (m *Model) startTerms(name string) iter.Seq[spin.Term] {
	if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs {
		return m.pairTerms(parsed, m.alike())
	}
	terms := m.WithoutLongRange().Observable(name, 0)
	return func(yield func(spin.Term) bool) {
		for _, term := range terms {
			if !yield(term) {
				return
			}
		}
		if name != Energy {
			return
		}
		factors := make([]spin.Factor, 2)
		for _, coupling := range m.LongRange {
			coeff := -coupling.At(0) / float64(m.Sites)
			for pair, weight := range m.Pairs.All() {
				factors[0], factors[1] = spin.Factor{Site: pair[0], Axis: coupling.Axis}, spin.Factor{Site: pair[1], Axis: coupling.Axis}
				if !yield(spin.Term{Coeff: coeff * weight, Factors: factors}) {
					return
				}
			}
		}
	}
}
