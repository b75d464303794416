package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// axisCounts is how many factors of a product lie along x, y and z. A symmetric state sees no more of it.
type axisCounts [3]int

func countAxes(factors []spin.Factor) (counts axisCounts) {
	for _, factor := range factors {
		counts[factor.Axis]++
	}
	return counts
}

func (c axisCounts) flips() int { return c[spin.X] + c[spin.Y] }

// axes lists the factors, those along z first.
func (c axisCounts) axes() []spin.Axis {
	var axes []spin.Axis
	for _, axis := range []spin.Axis{spin.Z, spin.Y, spin.X} {
		axes = append(axes, slices.Repeat([]spin.Axis{axis}, c[axis])...)
	}
	return axes
}

// dicke holds a state that is symmetric in N sites by its amplitudes on |N, m⟩, the normalised sum of all
// states with m spins up. Everything is built a site at a time, which adds only bounded terms:
//
//	|n, m⟩ = √((n − m)/n) |n − 1, m⟩|↓⟩ + √(m/n) |n − 1, m − 1⟩|↑⟩.
type dicke struct {
	sites    int
	branches []model.Branch
	products map[axisCounts]band // those built so far
}

// lastSite returns the two coefficients of |n, m⟩, for ↓ and ↑.
func lastSite(n, m int) [2]float64 {
	return [2]float64{math.Sqrt(float64(n-m) / float64(n)), math.Sqrt(float64(m) / float64(n))}
}

// start builds each branch a site at a time, as ⟨n, m|ψ⟩ = c_↓·down·⟨n − 1, m|ψ⟩ + c_↑·up·⟨n − 1, m − 1|ψ⟩ with the
// coefficients c of lastSite.
func (d dicke) start(ctx context.Context) ([]complex128, error) {
	sum := make([]complex128, d.sites+1)
	for _, branch := range d.branches {
		spinor := branch.Spins[0]
		state := make([]complex128, d.sites+1)
		state[0] = branch.Amplitude
		for n := 1; n <= d.sites && ctx.Err() == nil; n++ {
			for m := n; m > 0; m-- {
				weights := lastSite(n, m)
				state[m] = scale(weights[0], spinor.Down*state[m]) + scale(weights[1], spinor.Up*state[m-1])
			}
			state[0] *= spinor.Down
		}
		cmplxs.Add(sum, state)
	}
	cmplxs.ScaleReal(1/cmplxs.Norm(sum, 2), sum) // the spinor's rounding has been raised to the power N
	return sum, ctx.Err()
}

// product returns ⟨N, m′|product of spins|N, m⟩, from the identity on the sites that it leaves alone.
func (d dicke) product(counts axisCounts) band {
	matrix, isKnown := d.products[counts]
	if isKnown {
		return matrix
	}

	axes := counts.axes()
	matrix = newBand(d.sites+1-len(axes), 0)
	cmplxs.AddConst(1, matrix.entries)
	for _, axis := range axes {
		matrix = withSpin(matrix, axis)
	}
	d.products[counts] = matrix
	return matrix
}

// withSpin returns O ⊗ Sᵃ on one more site. With c of lastSite, that is
// Σ_(s′,s) c(m′, s′) c(m, s) ⟨s′|Sᵃ|s⟩ O(m′ − s′, m − s).
func withSpin(before band, axis spin.Axis) band {
	n := before.size // the sites, with the new one
	reach := before.reach
	if axis != spin.Z {
		reach++
	}
	weights := make([][2]float64, n+1)
	for m := range weights {
		weights[m] = lastSite(n, m)
	}

	after := newBand(n+1, reach)
	for bra, entries := range spin.Pauli(axis) {
		for ket, entry := range entries {
			if entry == 0 {
				continue
			}
			for row := range n {
				first, end := before.columns(row)
				for column := first; column < end; column++ {
					weight := weights[row+bra][bra] * weights[column+ket][ket] / 2
					old := *before.at(row, column)
					*after.at(row+bra, column+ket) += scale(weight, entry*old)
				}
			}
		}
	}
	return after
}

// likeProducts is a sum of products with the same axes.
type likeProducts struct {
	counts axisCounts
	coeff  float64
}

// joinLike adds up the terms that a symmetric state cannot tell apart.
func joinLike(terms []spin.Term) []likeProducts {
	var sums []likeProducts
	for _, term := range terms {
		counts := countAxes(term.Factors)
		i := slices.IndexFunc(sums, func(sum likeProducts) bool { return sum.counts == counts })
		if i < 0 {
			i = len(sums)
			sums = append(sums, likeProducts{counts: counts})
		}
		sums[i].coeff += term.Coeff
	}
	return sums
}

// matrix returns ⟨N, m′|sum of the terms|N, m⟩.
func (d dicke) matrix(terms []spin.Term) band {
	sums := joinLike(terms)
	reach := 0
	for _, sum := range sums {
		reach = max(reach, sum.counts.flips())
	}

	total := newBand(d.sites+1, reach)
	for _, sum := range sums {
		product := d.product(sum.counts)
		for row := range total.size {
			first, end := product.columns(row)
			for column := first; column < end; column++ {
				*total.at(row, column) += scale(sum.coeff, *product.at(row, column))
			}
		}
	}
	return total
}

func (d dicke) operator(hamiltonian []spin.Term) operator { return d.matrix(hamiltonian) }

// norm is Gershgorin's bound, the largest sum of magnitudes in a row.
func (d dicke) norm(hamiltonian []spin.Term) float64 {
	matrix := d.matrix(hamiltonian)
	largest := 0.0
	for row := range slices.Chunk(matrix.entries, 2*matrix.reach+1) {
		largest = max(largest, cmplxs.Norm(row, 1))
	}
	return largest
}

// mean returns the expectation value of a product.
func (d dicke) mean(counts axisCounts, state []complex128) float64 {
	image := make([]complex128, len(state))
	d.product(counts).ApplyRows(image, state, 0)
	return real(dot(state, image))
}
