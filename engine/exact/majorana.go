package exact

import (
	"cmp"
	"math"
	"slices"

	"weiss/engine/internal/model/spin"
)

// Both kinds of free fermions use the transformation of Jordan and Wigner with strings along x. Site j has the
// Majorana operators
//
//	γ_2j = σˣ_0 ⋯ σˣ_(j−1) σᶻ_j,    γ_(2j+1) = σˣ_0 ⋯ σˣ_(j−1) σʸ_j,
//
// which the code calls by their indices.

// majoranaProduct is a product of spins, rewritten. In a Gaussian state Wick's theorem gives its expectation value as
// coeff times the Pfaffian of the contractions G_pq = −i⟨γ_p γ_q⟩ among its operators.
type majoranaProduct struct {
	coeff     float64
	majoranas []int // rising
}

func compareSites(a, b spin.Factor) int { return cmp.Compare(a.Site, b.Site) }

// jordanWigner rewrites coeff times factors that are sorted by site, and even under the spin flip.
// It goes from the last site back, and uses σˣ_j = i γ_2j γ_(2j+1), σᶻ = i σʸσˣ and σʸ = −i σᶻσˣ.
func jordanWigner(coeff float64, factors []spin.Factor) majoranaProduct {
	if len(factors) == 0 {
		return majoranaProduct{coeff: coeff}
	}

	prefactor := complex(math.Ldexp(1, -len(factors)), 0) // S = σ/2
	onString := false                                     // whether the later operators leave a σˣ on this site
	var falling []int
	for site := factors[len(factors)-1].Site; len(factors) > 0; site-- {
		last := factors[len(factors)-1]
		hasFactor := last.Site == site
		if hasFactor {
			factors = factors[:len(factors)-1]
		}

		switch {
		case hasFactor && last.Axis != spin.X && onString:
			index, sign := otherMajorana(last)
			falling = append(falling, index)
			prefactor *= complex(0, -sign)
			onString = false
		case hasFactor && last.Axis != spin.X:
			falling = append(falling, ownMajorana(last))
			onString = true
		case hasFactor != onString: // a σˣ is wanted, or one is to be undone
			falling = append(falling, 2*site+1, 2*site)
			prefactor *= 1i
		}
	}

	for range len(falling) / 2 {
		prefactor *= 1i // ⟨γ_p γ_q⟩ = i G_pq
	}
	slices.Reverse(falling)
	return majoranaProduct{coeff: coeff * real(prefactor), majoranas: falling}
}

// ownMajorana returns the operator that ends in a factor along y or z.
func ownMajorana(f spin.Factor) int {
	if f.Axis == spin.Y {
		return 2*f.Site + 1
	}
	return 2 * f.Site
}

// otherMajorana returns the one that a further σˣ turns into the factor, and the sign in σᶻσˣ = iσʸ or σʸσˣ = −iσᶻ.
func otherMajorana(f spin.Factor) (index int, sign float64) {
	if f.Axis == spin.Y {
		return 2 * f.Site, 1
	}
	return 2*f.Site + 1, -1
}
