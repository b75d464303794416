package model

import (
	"iter"
	"math/cmplx"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// StartValues returns the values of moments at t = 0. It never lists the terms of all pairs of sites.
//
// For the start ψ = Σ_k a_k |k⟩, that of an operator O is Σ_jk a_j* a_k ⟨j|O|k⟩.
func (m *Model) StartValues(names []string) []float64 {
	operators := make([]iter.Seq[spin.Term], len(names))
	for i, name := range names {
		operators[i] = m.startTerms(name)
	}

	values := make([]float64, len(operators))
	for _, bra := range m.Start {
		for _, ket := range m.Start {
			amplitudes := cmplx.Conj(bra.Amplitude) * ket.Amplitude
			elements := newSiteElements(bra.Spins, ket.Spins)
			for i, terms := range operators {
				values[i] += real(amplitudes * elements.sum(terms))
			}
		}
	}
	return values
}

// startTerms yields those of a moment at t = 0. Their factors are valid until the next.
func (m *Model) startTerms(name string) iter.Seq[spin.Term] {
	if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs {
		return m.pairTerms(parsed, m.alike())
	}

	listed := m.WithoutLongRange().Observable(name, 0)
	return func(yield func(spin.Term) bool) {
		for _, term := range listed {
			if !yield(term) {
				return
			}
		}
		if name == Energy {
			m.yieldLongRangeEnergy(yield)
		}
	}
}

// yieldLongRangeEnergy yields the terms of H(0)/N that the LongRange couplings give.
func (m *Model) yieldLongRangeEnergy(yield func(spin.Term) bool) {
	factors := make([]spin.Factor, 2)
	for _, coupling := range m.LongRange {
		coeff := -coupling.At(0) / float64(m.Sites)
		for pair, weight := range coupling.Pairs.All() {
			factors[0] = spin.Factor{Site: pair[0], Axis: coupling.Axis}
			factors[1] = spin.Factor{Site: pair[1], Axis: coupling.Axis}
			if !yield(spin.Term{Coeff: coeff * weight, Factors: factors}) {
				return
			}
		}
	}
}

// siteElements gives ⟨bra|term|ket⟩ between two product states, at a cost that does not grow with the sites:
//
//	⟨bra|Π_j Sᵃ_j|ket⟩ = ⟨bra|ket⟩ · Π_j ⟨bra_j|Sᵃ|ket_j⟩/⟨bra_j|ket_j⟩.
//
// A site on which the two are orthogonal is left out of both overlaps. A term that does not act on it gives zero.
type siteElements struct {
	ratios          [][3]complex128 // by site and axis
	isOrthogonal    []bool
	orthogonalSites int
	overlap         complex128 // over the other sites
}

func newSiteElements(bra, ket []spin.Spinor) *siteElements {
	const leastOverlap = 1e-12 // rounding leaves about 1e-16 between opposite spins that have been turned

	e := &siteElements{ratios: make([][3]complex128, len(bra)), isOrthogonal: make([]bool, len(bra)), overlap: 1}
	for site := range bra {
		overlap := bra[site].Dot(ket[site])
		if cmplx.Abs(overlap) < leastOverlap {
			e.isOrthogonal[site] = true
			e.orthogonalSites++
			overlap = 1
		}
		e.overlap *= overlap

		for axis := range e.ratios[site] {
			element := bra[site].Dot(ket[site].Apply(spin.Axis(axis)))
			e.ratios[site][axis] = element / overlap
		}
	}
	return e
}

// sum returns Σ ⟨bra|term|ket⟩.
func (e *siteElements) sum(terms iter.Seq[spin.Term]) complex128 {
	var sum complex128
	for term := range terms {
		if len(term.Factors) < e.orthogonalSites {
			continue
		}
		value := complex(term.Coeff, 0)
		missedSites := e.orthogonalSites
		for _, factor := range term.Factors {
			value *= e.ratios[factor.Site][factor.Axis]
			if e.isOrthogonal[factor.Site] {
				missedSites--
			}
		}
		if missedSites == 0 {
			sum += value
		}
	}
	return sum * e.overlap
}
