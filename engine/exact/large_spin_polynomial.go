package exact

import (
	"math"
	"math/big"
	"math/cmplx"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// polynomial holds a symmetric state in long integers, as c_m = √C(N, m)·⟨N, m|ψ⟩. A product state then has the
// coefficients of (down + up·z)^N, and total spins have whole numbers as entries, so no product is of two long
// numbers. Since |c_m| ≥ |⟨N, m|ψ⟩|, rounding changes the state by no more than it changes the coefficients.
type polynomial []wide

// coherent is one branch of a start: weight·2^exponent·(1 + ratio·z)^N, or with the coefficients reversed.
// Rounding these three leaves it a product state, and so changes λ no more than it changes them.
type coherent struct {
	weight, ratio complex128 // |ratio| ≤ 1
	exponent      int
	isReversed    bool
}

func newCoherent(branch model.Branch) coherent {
	larger, smaller := branch.Spins[0].Down, branch.Spins[0].Up
	isReversed := cmplx.Abs(smaller) > cmplx.Abs(larger)
	if isReversed {
		larger, smaller = smaller, larger
	}

	// larger^N would underflow, so its exponent is held apart.
	sites := float64(len(branch.Spins))
	exponent, fraction := math.Modf(sites * math.Log2(cmplx.Abs(larger)))
	weight := branch.Amplitude * cmplx.Rect(math.Exp2(fraction), sites*cmplx.Phase(larger))
	return coherent{weight: weight, ratio: smaller / larger, exponent: int(exponent), isReversed: isReversed}
}

// coefficient returns the one that has ratio^power.
func (c coherent) coefficient(state polynomial, power int) *wide {
	if c.isReversed {
		return &state[len(state)-1-power]
	}
	return &state[power]
}

// addTo adds the branch with so many fraction bits, by c_(m+1) = c_m·ratio·(N − m)/(m + 1).
func (c coherent) addTo(state polynomial, bits int) {
	var next, shifted wide
	var scratch big.Int
	ratio := newWide(c.ratio, factorBits)
	term := newWide(c.weight, bits) // c_m, without the exponent
	for m := range state {
		shifted.setShifted(term, c.exponent)
		c.coefficient(state, m).add(&shifted)

		downs := newWide(complex(float64(len(state)-1-m), 0), 0) // N − m
		var factor wide
		factor.addProduct(downs, ratio, &scratch)
		next.clear()
		next.addProduct(&factor, term, &scratch)
		next.divide(big.NewInt(int64(m+1)), &scratch)
		term.setShifted(&next, -factorBits)
	}
}

// overlap returns ⟨branch|state⟩ = weight*·2^exponent·Σ_m c_m (ratio*)^m, by Horner's rule.
func (c coherent) overlap(state polynomial) *wide {
	var sum, product wide
	var scratch big.Int
	ratio := newWide(cmplx.Conj(c.ratio), factorBits)
	highest := len(state) - 1
	if c.ratio == 0 {
		highest = 0
	}
	for m := highest; m >= 0; m-- {
		product.clear()
		product.addProduct(ratio, &sum, &scratch)
		sum.setShifted(&product, -factorBits)
		sum.add(c.coefficient(state, m))
	}

	product.clear()
	product.addProduct(newWide(cmplx.Conj(c.weight), factorBits), &sum, &scratch)
	sum.setShifted(&product, c.exponent-factorBits)
	return &sum
}

// totalPauli returns Σ_j σᵃ_j on polynomials: raising takes c_m to (N − m) c_m, and lowering to m c_m.
func totalPauli(sites int, axis spin.Axis) band {
	pauli := spin.Pauli(axis)
	total := newBand(sites+1, 1)
	for m := range total.size {
		downs, ups := float64(sites-m), float64(m)
		*total.at(m, m) = scale(downs, pauli[0][0]) + scale(ups, pauli[1][1])
		if m < sites {
			*total.at(m+1, m) = scale(downs, pauli[1][0])
		}
		if m > 0 {
			*total.at(m-1, m) = scale(ups, pauli[0][1])
		}
	}
	return total
}

// wholeEntries returns a field or a coupling on polynomials, as a matrix of whole numbers and their divisor:
// Sᵃ is Σᵃ/2N, and SᵃSᵇ is (ΣᵃΣᵇ + ΣᵇΣᵃ − 2Nδ_ab)/8N(N − 1), with Σ of totalPauli.
func wholeEntries(sites int, axes []spin.Axis) (matrix band, divisor float64) {
	n := float64(sites)
	a := totalPauli(sites, axes[0])
	if len(axes) == 1 {
		return a, 2 * n
	}

	b := totalPauli(sites, axes[1])
	matrix = newBand(sites+1, hamiltonianReach)
	for middle := range matrix.size {
		first, end := a.columns(middle)
		for row := first; row < end; row++ {
			for column := first; column < end; column++ {
				*matrix.at(row, column) += *a.at(row, middle) * *b.at(middle, column)
				*matrix.at(row, column) += *b.at(row, middle) * *a.at(middle, column)
			}
		}
		if axes[0] == axes[1] {
			*matrix.at(middle, middle) -= complex(2*n, 0)
		}
	}
	return matrix, 8 * n * (n - 1)
}

// hamiltonianReach is the most spins that a term of H flips.
const hamiltonianReach = 2

// wideBand is an operator on polynomials, with factorBits. Entry [m][hamiltonianReach + d] multiplies c_(m+d).
type wideBand [][2*hamiltonianReach + 1]wide

// set makes it factor·H. Only the coefficients of H are rounded and never its entries, so that it stays
// the Hamiltonian of a like quench, with a like rate.
func (w wideBand) set(hamiltonian []spin.Term, factor complex128) {
	for row := range w {
		for i := range w[row] {
			w[row][i].clear()
		}
	}

	var whole wide
	var scratch big.Int
	for _, sum := range joinLike(hamiltonian) {
		if sum.coeff == 0 {
			continue
		}
		matrix, divisor := wholeEntries(len(w)-1, sum.counts.axes())
		coeff := newWide(scale(sum.coeff/divisor, factor), factorBits)
		for row := range w {
			first, end := matrix.columns(row)
			for column := first; column < end; column++ {
				entry := *matrix.at(row, column)
				whole.re.SetInt64(int64(real(entry)))
				whole.im.SetInt64(int64(imag(entry)))
				w[row][hamiltonianReach+column-row].addProduct(&whole, coeff, &scratch)
			}
		}
	}
}

// addRow adds one row of the product with a state to sum, which has factorBits more than the state.
func (w wideBand) addRow(sum *wide, row int, state polynomial, scratch *big.Int) {
	first := max(0, row-hamiltonianReach)
	end := min(len(w), row+hamiltonianReach+1)
	for column := first; column < end; column++ {
		sum.addProduct(&w[row][hamiltonianReach+column-row], &state[column], scratch)
	}
}
