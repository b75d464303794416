package exact

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model/spin"
)

func (r ring) expectation(terms []spin.Term) stateFunction {
	products := r.majoranaProducts(terms)
	return func(ctx context.Context, state []complex128) float64 {
		sum := 0.0
		for _, product := range products {
			sum += product.coeff * pfaffian(ctx, r.contractions(state, product.majoranas))
		}
		return sum
	}
}

// majoranaProducts joins terms that are translations of each other, and drops those that are odd under
// the spin flip, since they vanish.
func (r ring) majoranaProducts(terms []spin.Term) []majoranaProduct {
	var products []majoranaProduct
	indexOfShape := map[string]int{}
	for _, term := range terms {
		if !term.IsFlipEven() {
			continue
		}
		if len(term.Factors) == 0 {
			products = append(products, majoranaProduct{coeff: term.Coeff})
			continue
		}

		factors := r.translateToStart(term.Factors)
		product := jordanWigner(term.Coeff, factors)
		shape := fmt.Sprint(factors)
		if i, seen := indexOfShape[shape]; seen {
			products[i].coeff += product.coeff
		} else {
			indexOfShape[shape] = len(products)
			products = append(products, product)
		}
	}
	return products
}

// translateToStart sorts the factors, and moves them round the ring so that they start at site 0 and span the least.
func (r ring) translateToStart(factors []spin.Factor) []spin.Factor {
	sorted := slices.SortedFunc(slices.Values(factors), compareSites)

	first := 0 // the factor after the widest gap
	widestGap := sorted[0].Site + r.sites - sorted[len(sorted)-1].Site
	for i := 1; i < len(sorted); i++ {
		if gap := sorted[i].Site - sorted[i-1].Site; gap > widestGap {
			first = i
			widestGap = gap
		}
	}

	moved := slices.Concat(sorted[first:], sorted[:first])
	for i := range moved {
		moved[i].Site = (moved[i].Site - sorted[first].Site + r.sites) % r.sites
	}
	return moved
}

// contractions returns G_pq = −i⟨γ_p γ_q⟩ among Majorana operators in rising order, from site 0. With the
// correlations at the distance of their sites, and s = +1 for even p and −1 for odd p,
//
//	G_pq = 2s·Im pairing                    if p and q are both even or both odd,
//	G_pq = 2s·hopping − 2 Re pairing        otherwise.
func (r ring) contractions(state []complex128, majoranas []int) [][]float64 {
	if len(majoranas) == 0 {
		return nil
	}
	lastSite := majoranas[len(majoranas)-1] / 2
	hopping, pairing := r.correlations(state, lastSite+1)

	matrix := newSquare(len(majoranas))
	for column, q := range majoranas {
		for row, p := range majoranas[:column] {
			distance := q/2 - p/2
			twiceSign := float64(2 - 4*(p%2))
			value := twiceSign * imag(pairing[distance])
			if p%2 != q%2 {
				value = twiceSign*hopping[distance] - 2*real(pairing[distance])
			}
			matrix[row][column] = value
			matrix[column][row] = -value
		}
	}
	return matrix
}

// correlations returns, for so many distances d from 0, and with sums over k > 0,
//
//	hopping[d] = ⟨c†_j c_(j+d)⟩ − δ_d0/2 = (2/N) Σ cos(kd) |v_k|² − δ_d0/2,
//	pairing[d] = ⟨c†_j c†_(j+d)⟩ = (2i/N) Σ sin(kd) v_k* u_k.
func (r ring) correlations(state []complex128, distances int) (hopping []float64, pairing []complex128) {
	hopping = make([]float64, distances)
	pairing = make([]complex128, distances)
	hopping[0] = -0.5
	for k := 1; k < len(state); k += 2 { // in units of π/N
		u, v := state[k-1], state[k]
		weighted := cmplx.Conj(v) * complex(2/float64(r.sites), 0)
		for d := range distances {
			angle := k * d % (2 * r.sites)
			hopping[d] += r.cos[angle] * real(weighted*v)
			pairing[d] += complex(0, r.sin[angle]) * weighted * u
		}
	}
	return hopping, pairing
}
