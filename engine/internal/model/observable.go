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

func isMagnetization(name string) bool { return slices.Contains(observable.SiteMeans, name) }
func isBondMean(name string) bool      { return slices.Contains(observable.BondMeans, name) }

// Observable returns the terms of one of the [Columns.Moments] at time t, and none for Loschmidt. They
// are in terms of S, whatever the units, and some may have no factors.
func (m *Model) Observable(name string, t float64) []spin.Term {
	parsed, _ := observable.Parse(name)
	switch {
	case name == Loschmidt:
		return nil
	case isMagnetization(name):
		return m.magnetizationTerms(spin.AxisOf(name[1]))
	case isBondMean(name):
		return m.neighbourTerms(spin.AxisOf(name[0]))
	case name == Energy:
		return termsAt(append(m.Interactions(), m.Constants...), t, float64(m.Sites))
	case parsed.Kind == observable.Staggered:
		return m.staggeredTerms(parsed.Axes[0])
	case parsed.Kind == observable.Pairs:
		return collect(m.pairTerms(parsed, m.apart()))
	}

	factors, err := spin.ParseProduct(name, m.Sites)
	if err != nil {
		return nil
	}
	return spin.Expand(factors, m.Unit)
}

// FewestTerms is [Model.Observable] with one pair of sites for those that symmetries make alike. Only
// the expectation value is the same.
func (m *Model) FewestTerms(name string, t float64) []spin.Term {
	if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs {
		return collect(m.pairTerms(parsed, m.alike()))
	}
	return m.Observable(name, t)
}

// magnetizationTerms returns Σ_j Sᵃ_j / N.
func (m *Model) magnetizationTerms(axis spin.Axis) []spin.Term {
	var terms []spin.Term
	for site := range m.Sites {
		terms = m.appendShare(terms, m.Sites, spin.Factor{Site: site, Axis: axis})
	}
	return terms
}

// neighbourTerms returns the mean of SᵃSᵃ over neighbours.
func (m *Model) neighbourTerms(axis spin.Axis) []spin.Term {
	var terms []spin.Term
	for _, bond := range m.Neighbours {
		terms = m.appendShare(terms, len(m.Neighbours), along(axis, bond)...)
	}
	return terms
}

// appendShare adds a product's part in a mean over so many.
func (m *Model) appendShare(terms []spin.Term, count int, product ...spin.Factor) []spin.Term {
	for _, term := range spin.Expand(product, m.Unit) {
		term.Coeff /= float64(count)
		terms = append(terms, term)
	}
	return terms
}

// staggeredTerms returns Σ_j ±Sᵃ_j / N, with the sign of each site's sublattice.
func (m *Model) staggeredTerms(axis spin.Axis) []spin.Term {
	signs, _ := m.Sublattices()
	var terms []spin.Term
	for site, sign := range signs {
		for _, term := range spin.Expand([]spin.Factor{{Site: site, Axis: axis}}, m.Unit) {
			term.Coeff = term.Coeff * float64(sign) / float64(m.Sites)
			terms = append(terms, term)
		}
	}
	return terms
}

// pairTerms yields the terms of pairs_ab, which is Σ_{j≠k} SᵃSᵇ/N, or of pairs_ab_d, the mean of SᵃSᵇ at
// the distance d. Their factors are valid until the next.
func (m *Model) pairTerms(name observable.Name, c *classes) iter.Seq[spin.Term] {
	pairs := c.pairs()
	scale := 2 * m.Unit * m.Unit / float64(m.Sites) // a pair stands for both j, k and k, j
	if name.Shell > 0 {
		atDistance := c.byShell()[name.Shell]
		pairs = slices.Values(atDistance)
		scale = m.Unit * m.Unit / totalCount(atDistance)
	}

	a, b := name.Axes[0], name.Axes[1]
	orders := [][2]spin.Axis{{a, b}}
	if a != b {
		orders = append(orders, [2]spin.Axis{b, a})
	}

	return func(yield func(spin.Term) bool) {
		factors := make([]spin.Factor, 2)
		for pair := range pairs {
			coeff := scale * float64(pair.count) / float64(len(orders))
			for _, axes := range orders {
				factors[0] = spin.Factor{Site: int(pair.j), Axis: axes[0]}
				factors[1] = spin.Factor{Site: int(pair.k), Axis: axes[1]}
				if !yield(spin.Term{Coeff: coeff, Factors: factors}) {
					return
				}
			}
		}
	}
}

// collect is slices.Collect for terms whose factors are valid only until the next.
func collect(terms iter.Seq[spin.Term]) []spin.Term {
	var all []spin.Term
	for term := range terms {
		term.Factors = slices.Clone(term.Factors)
		all = append(all, term)
	}
	return all
}

// TermCount returns about how many terms [Model.Observable] gives, without LongRange couplings, and lists none.
func (m *Model) TermCount(name string) int {
	parsed, _ := observable.Parse(name)
	namesSites := strings.ContainsAny(name, "0123456789")
	switch {
	case parsed.Kind == observable.Pairs:
		return m.pairTermCount(parsed)
	case name == Energy:
		return len(m.Couplings) + len(m.Fields)
	case isBondMean(name):
		return len(m.Neighbours) << strings.Count(name, "n")
	case namesSites:
		return 1 << strings.Count(name, "n") // each n doubles a product's terms
	}
	return m.Sites
}

func (m *Model) pairTermCount(name observable.Name) int {
	pairs := m.Sites * (m.Sites - 1) / 2
	if name.Shell > 0 {
		pairs = m.PairsAt(name.Shell)
	}
	if name.Axes[0] != name.Axes[1] {
		return 2 * pairs
	}
	return pairs
}
