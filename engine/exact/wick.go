package exact

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model/spin"
)

// majorana is a_j = c_j + c†_j, which is σᶻ_j with σˣ on all earlier sites, or b_j, with σʸ_j.
type majorana struct {
	site int
	b    bool
}

// monomial is a spin product on the ring. By Wick's theorem its expectation value is coeff times
// the Pfaffian of the contractions −i⟨γ γ′⟩ of its Majorana operators.
type monomial struct {
	coeff     float64
	majoranas []majorana
}

// monomials joins terms that are translations of each other, and drops those that are odd under
// the spin flip, since they vanish.
func (r ring) monomials(terms []spin.Term) []monomial {
	var all []monomial
	index := map[string]int{}
	for _, term := range terms {
		if !term.IsFlipEven() {
			continue
		}
		if len(term.Factors) == 0 {
			all = append(all, monomial{coeff: term.Coeff})
			continue
		}
		factors := r.compact(term.Factors)
		shape := fmt.Sprint(factors)
		product := jordanWigner(factors)
		product.coeff *= term.Coeff
		if i, seen := index[shape]; seen {
			all[i].coeff += product.coeff
		} else {
			index[shape] = len(all)
			all = append(all, product)
		}
	}
	return all
}

// compact sorts the factors and turns the ring so that they start at site 0 and span the least.
func (r ring) compact(factors []spin.Factor) []spin.Factor {
	sorted := slices.SortedFunc(slices.Values(factors), func(a, b spin.Factor) int { return cmp.Compare(a.Site, b.Site) })
	first, widest := 0, sorted[0].Site+r.sites-sorted[len(sorted)-1].Site
	for i := 1; i < len(sorted); i++ {
		if gap := sorted[i].Site - sorted[i-1].Site; gap > widest {
			first, widest = i, gap
		}
	}
	turned := slices.Concat(sorted[first:], sorted[:first])
	for i := range turned {
		turned[i].Site = (turned[i].Site - sorted[first].Site + r.sites) % r.sites
	}
	return turned
}

// jordanWigner rewrites sorted factors, from the last site back. A site lies on a string if an
// odd number of later operators each leave a σˣ on it. It uses σˣ = i a b, σᶻ = i σʸσˣ, σʸ = −i σᶻσˣ.
func jordanWigner(factors []spin.Factor) monomial {
	phase, onString := complex(math.Ldexp(1, -len(factors)), 0), false
	var reversed []majorana
	for site := factors[len(factors)-1].Site; len(factors) > 0; site-- {
		last := factors[len(factors)-1]
		present := last.Site == site
		if present {
			factors = factors[:len(factors)-1]
		}
		switch {
		case present && last.Axis != spin.X:
			b := (last.Axis == spin.Y) != onString
			reversed = append(reversed, majorana{site, b})
			if onString && b {
				phase *= 1i
			} else if onString {
				phase *= -1i
			}
			onString = !onString
		case present != onString:
			reversed = append(reversed, majorana{site, true}, majorana{site, false})
			phase *= 1i
		}
	}
	for range len(reversed) / 2 {
		phase *= 1i // from each contraction
	}
	slices.Reverse(reversed)
	return monomial{real(phase), reversed}
}

func (r ring) observable(terms []spin.Term) observable {
	products := r.monomials(terms)
	return func(ctx context.Context, state []complex128) float64 {
		sum := 0.0
		for _, product := range products {
			sum += product.coeff * pfaffian(ctx, r.contractions(state, product.majoranas))
		}
		return sum
	}
}

// contractions returns −i⟨γ_p γ_q⟩ for Majorana operators in rising order, from site 0.
func (r ring) contractions(state []complex128, majoranas []majorana) [][]float64 {
	if len(majoranas) == 0 {
		return nil
	}
	// hopping[d] = ⟨c†_j c_(j+d)⟩ − δ_d0/2 and pairing[d] = ⟨c†_j c†_(j+d)⟩.
	span := majoranas[len(majoranas)-1].site + 1
	hopping, pairing := make([]float64, span), make([]complex128, span)
	hopping[0] = -0.5
	for k := 1; k < len(state); k += 2 {
		u, v := state[k-1], state[k]
		weighted := cmplx.Conj(v) * complex(2/float64(r.sites), 0)
		for d := range span {
			angle := k * d % (2 * r.sites)
			hopping[d] += r.cos[angle] * real(weighted*v)
			pairing[d] += complex(0, r.sin[angle]) * weighted * u
		}
	}
	matrix := make([][]float64, len(majoranas))
	for q, right := range majoranas {
		matrix[q] = make([]float64, len(majoranas))
		for p, left := range majoranas[:q] {
			d, sign := right.site-left.site, 2.0
			if left.b {
				sign = -2
			}
			value := sign * imag(pairing[d])
			if left.b != right.b {
				value = sign*hopping[d] - 2*real(pairing[d])
			}
			matrix[p][q], matrix[q][p] = value, -value
		}
	}
	return matrix
}

// leastPfaffian is where an elimination ends with 0, rather than divide by a pivot that is next to nothing.
const leastPfaffian = 1e-200

// pfaffian eliminates two rows at a time, with pivoting. It overwrites the antisymmetric matrix.
func pfaffian(ctx context.Context, a [][]float64) float64 {
	product := 1.0
	for k := 0; k < len(a) && ctx.Err() == nil; k += 2 {
		pivot := k + 1
		for j := k + 2; j < len(a); j++ {
			if math.Abs(a[k][j]) > math.Abs(a[k][pivot]) {
				pivot = j
			}
		}
		if pivot != k+1 {
			a[k+1], a[pivot] = a[pivot], a[k+1]
			for _, row := range a[k:] {
				row[k+1], row[pivot] = row[pivot], row[k+1]
			}
			product = -product
		}
		top, second := a[k], a[k+1]
		product *= top[k+1]
		if math.Abs(product) < leastPfaffian {
			return 0
		}
		for i := k + 2; i < len(a); i++ {
			row := a[i]
			for j := i + 1; j < len(a); j++ {
				row[j] += (second[i]*top[j] - top[i]*second[j]) / top[k+1]
				a[j][i] = -row[j]
			}
		}
	}
	return product
}
