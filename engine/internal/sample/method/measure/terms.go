package measure

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// factors are the numbers that the operators are sums of products of. Spins and totals go by x, y and z in turn.
type factors struct {
	spins  []kernel.Complex // S_j
	totals []kernel.Complex // Σ_j S_j
	felt   []kernel.Complex // Σ_k w_jk Sᵃ_k on each site, for each long-range coupling with its w and a
	joints []kernel.Complex // products of spins in one tile; the number i comes before them

	// block is the number 1 and then those lists, since the kernel finds all factors from one address. To a term,
	// all but the spins are further sites.
	block []kernel.Complex
}

func totalSite(m *model.Model) int     { return m.Sites }
func firstFeltSite(m *model.Model) int { return m.Sites + 1 }

func feltFactor(m *model.Model, coupling, site int) spin.Factor {
	number := coupling*m.Sites + site
	return spin.Factor{Site: firstFeltSite(m) + number/3, Axis: spin.Axis(number % 3)}
}

func imaginaryUnit(m *model.Model) spin.Factor {
	return spin.Factor{Site: feltFactor(m, len(m.LongRange), 0).Site + 1, Axis: spin.Z}
}

func jointFactor(m *model.Model, number int) spin.Factor {
	return spin.Factor{Site: imaginaryUnit(m).Site + 1 + number/3, Axis: spin.Axis(number % 3)}
}

func newFactors(m *model.Model, joints int) factors {
	place := func(site int) int { return method.FactorIndex(site, spin.X) }
	firstJoint := place(jointFactor(m, 0).Site)
	block := kernel.Aligned[kernel.Complex](firstJoint + joints)
	block[0] = kernel.One
	block[firstJoint-1].Im = kernel.One.Re
	return factors{
		spins:  block[place(0):place(totalSite(m))],
		totals: block[place(totalSite(m)):place(firstFeltSite(m))],
		felt:   block[place(firstFeltSite(m)):place(imaginaryUnit(m).Site)],
		joints: block[firstJoint:],
		block:  block,
	}
}

// Spin returns Sᵃ of a site in the measured group.
func (f *factors) Spin(site int, axis spin.Axis) *kernel.Complex { return &f.spins[3*site+int(axis)] }

// termsOf writes an operator at time t with few terms. A sum over all pairs of sites takes one for each site.
func (w termWriter) termsOf(name string, t float64) []spin.Term {
	m := w.Model
	if axes, ok := axesOfAllPairs(name); ok {
		return w.allPairsTerms(axes)
	}
	terms := w.withJoints(m.WithoutLongRange().Observable(name, t))
	if name != model.Energy {
		return terms
	}
	for c, coupling := range m.LongRange { // each is ½ Σ_j S_j·felt_j
		coeff := -coupling.At(t) / float64(2*m.Sites)
		for site := range m.Sites {
			own := spin.Factor{Site: site, Axis: coupling.Axis}
			felt := feltFactor(m, c, site)
			terms = append(terms, spin.Term{Coeff: coeff, Factors: []spin.Factor{own, felt}})
		}
		for _, term := range w.connected([2]spin.Axis{coupling.Axis, coupling.Axis}, coupling.Pairs.Weight) {
			terms = append(terms, spin.Term{Coeff: coeff * term.Coeff, Factors: term.Factors})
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
func (w termWriter) allPairsTerms(axes [2]spin.Axis) []spin.Term {
	m := w.Model
	product := func(coeff float64, site int) spin.Term {
		return spin.Term{Coeff: coeff, Factors: []spin.Factor{{Site: site, Axis: axes[0]}, {Site: site, Axis: axes[1]}}}
	}
	coeff := m.Unit * m.Unit / float64(m.Sites)
	if w.isClassical {
		terms := []spin.Term{product(coeff, totalSite(m))}
		if axes[0] == axes[1] { // a variance adds this again
			terms = append(terms, spin.Term{Coeff: -m.Unit * m.Unit / 4})
		}
		return terms
	}

	terms := make([]spin.Term, 0, m.Sites+1)
	for site := range m.Sites {
		terms = append(terms, product(-coeff, site))
	}
	terms = append(terms, product(coeff, totalSite(m)))
	return append(terms, w.connected(axes, func(_, _ int) float64 { return coeff })...)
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
