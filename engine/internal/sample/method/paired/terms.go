package paired

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// factors are the numbers that the operators are sums of products of. Each list has x, y and z of a site in turn.
type factors struct {
	spins  []kernel.Complex // S_j
	totals []kernel.Complex // Σ_j S_j
	felt   []kernel.Complex // Σ_k w_jk S_k, with the weights w of the long-range couplings

	// block is the number 1 and then those lists, since the kernel finds all factors from one address. To a term,
	// the totals and the felt spins are further sites.
	block []kernel.Complex
}

func totalSite(m *model.Model) int          { return m.Sites }
func feltSite(m *model.Model, site int) int { return m.Sites + 1 + site }

func newFactors(m *model.Model) factors {
	place := func(site int) int { return method.FactorIndex(site, spin.X) }
	block := kernel.Aligned[kernel.Complex](place(feltSite(m, m.Sites)))
	block[0] = kernel.One
	return factors{
		spins:  block[place(0):place(totalSite(m))],
		totals: block[place(totalSite(m)):place(feltSite(m, 0))],
		felt:   block[place(feltSite(m, 0)):],
		block:  block,
	}
}

func (f *factors) spin(site int, axis spin.Axis) *kernel.Complex { return &f.spins[3*site+int(axis)] }

// termsOf writes an operator at time t with few terms. A sum over all pairs of sites takes one for each site.
func termsOf(m *model.Model, name string, t float64) []spin.Term {
	if axes, ok := axesOfAllPairs(name); ok {
		return allPairsTerms(m, axes)
	}
	terms := m.WithoutLongRange().Observable(name, t)
	if name != model.Energy {
		return terms
	}
	for _, coupling := range m.LongRange { // each is ½ Σ_j S_j·felt_j
		coeff := -coupling.At(t) / float64(2*m.Sites)
		for site := range m.Sites {
			own := spin.Factor{Site: site, Axis: coupling.Axis}
			felt := spin.Factor{Site: feltSite(m, site), Axis: coupling.Axis}
			terms = append(terms, spin.Term{Coeff: coeff, Factors: []spin.Factor{own, felt}})
		}
	}
	return terms
}

// axesOfAllPairs recognises the operator Σ_{j≠k} SᵃSᵇ/N.
func axesOfAllPairs(operator string) (axes [2]spin.Axis, ok bool) {
	name, _ := observable.Parse(operator)
	return name.Axes, name.Kind == observable.Pairs && name.Shell == 0
}

// allPairsTerms writes that operator as the product of the totals, less that on each site.
func allPairsTerms(m *model.Model, axes [2]spin.Axis) []spin.Term {
	product := func(coeff float64, site int) spin.Term {
		return spin.Term{Coeff: coeff, Factors: []spin.Factor{{Site: site, Axis: axes[0]}, {Site: site, Axis: axes[1]}}}
	}
	coeff := m.Unit * m.Unit / float64(m.Sites)
	terms := make([]spin.Term, 0, m.Sites+1)
	for site := range m.Sites {
		terms = append(terms, product(-coeff, site))
	}
	return append(terms, product(coeff, totalSite(m)))
}

// asTotal writes a uniform sum over all sites, such as a magnetization, as one term. It leaves other terms alone.
func asTotal(m *model.Model, terms []spin.Term) []spin.Term {
	if len(terms) != m.Sites {
		return terms
	}
	first := terms[0]
	for site, term := range terms {
		if len(term.Factors) != 1 || term.Coeff != first.Coeff {
			return terms
		}
		if term.Factors[0] != (spin.Factor{Site: site, Axis: first.Factors[0].Axis}) {
			return terms
		}
	}
	total := spin.Factor{Site: totalSite(m), Axis: first.Factors[0].Axis}
	return []spin.Term{{Coeff: first.Coeff, Factors: []spin.Factor{total}}}
}
