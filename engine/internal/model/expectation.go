package model

import (
	"iter"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
)

// expectations returns ⟨ψ|Σ terms|ψ⟩ of each operator, for ψ = Σ branches.
func expectations(branches []Branch, operators []iter.Seq[spin.Term]) []float64 {
	values := make([]float64, len(operators))
	for _, bra := range branches {
		for _, ket := range branches {
			elements := newSiteElements(bra.Spins, ket.Spins)
			for i, terms := range operators {
				values[i] += real(cmplx.Conj(bra.Amplitude) * ket.Amplitude * elements.sum(terms))
			}
		}
	}
	return values
}

// siteElements holds each site's ⟨bra|S|ket⟩, over its overlap unless that is zero.
type siteElements struct {
	ratios       [][3]complex128
	isOrthogonal []bool
	orthogonal   int
	rest         complex128 // the product of the other overlaps
}

func newSiteElements(bra, ket []spin.Spinor) *siteElements {
	e := &siteElements{ratios: make([][3]complex128, len(bra)), isOrthogonal: make([]bool, len(bra)), rest: 1}
	for site := range bra {
		overlap := bra[site].Dot(ket[site])
		if cmplx.Abs(overlap) < 1e-12 {
			e.isOrthogonal[site], overlap = true, 1
			e.orthogonal++
		}
		e.rest *= overlap
		for axis := range e.ratios[site] {
			e.ratios[site][axis] = bra[site].Dot(ket[site].Apply(spin.Axis(axis))) / overlap
		}
	}
	return e
}

// sum takes the terms that act on every site where bra and ket are orthogonal.
func (e *siteElements) sum(terms iter.Seq[spin.Term]) (sum complex128) {
	for term := range terms {
		if len(term.Factors) < e.orthogonal {
			continue
		}
		value, missed := complex(term.Coeff, 0), e.orthogonal
		for _, factor := range term.Factors {
			value *= e.ratios[factor.Site][factor.Axis]
			if e.isOrthogonal[factor.Site] {
				missed--
			}
		}
		if missed == 0 {
			sum += value
		}
	}
	return sum * e.rest
}
