package exact

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sort"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

// normMargin keeps the spectrum of H/a within ±1 after its coefficients are rounded.
const normMargin = 1 + 1e-9

// byMoments takes a constant H. With a ≥ ‖H‖ and the Chebyshev moments μ_k = ⟨ψ|T_k(H/a)|ψ⟩, which serve all times,
//
//	A(t) = Σ_k (2 − δ_k0) (−i)^k J_k(at) μ_k.
func (e echoPass) byMoments(ctx context.Context, progress func(share float64)) ([]echo, error) {
	bits := e.depth + guardBits
	norm := normMargin * e.basis.norm(e.drive.at(0))
	momentsShare := 1 - e.besselCost()/e.momentsCost()

	count := besselTerms(norm*e.lastStop(), bits) + 1 // the slope takes one more
	moments, err := e.chebyshevMoments(ctx, norm, count, func(share float64) { progress(momentsShare * share) })
	if err != nil {
		return nil, err
	}

	// The stops go to the workers a few at a time, so that progress is called on this goroutine.
	echoes := make([]echo, len(e.stops))
	workers := parallel.Workers(ctx)
	for first := 0; first < len(echoes); first += workers {
		end := min(first+workers, len(echoes))
		err := parallel.Tasks(ctx, end-first, func(i int) error {
			echoes[first+i] = sumMoments(moments, norm, e.stops[first+i], bits)
			return nil
		})
		if err != nil {
			return nil, err
		}
		progress(momentsShare + (1-momentsShare)*float64(end)/float64(len(echoes)))
	}
	return echoes, nil
}

// chebyshevMoments follows v_(k+1) = 2(H/a) v_k − v_(k−1) from v_0 = ψ and v_1 = (H/a) ψ, and returns μ_k = ⟨ψ|v_k⟩.
// They are real, since H is Hermitian.
func (e echoPass) chebyshevMoments(
	ctx context.Context, norm float64, count int, progress func(share float64),
) ([]big.Int, error) {
	current := e.startWith(e.depth + guardBits)
	previous := make(polynomial, len(current))
	scaledH := make(wideBand, len(current))
	scaledH.set(e.drive.at(0), complex(1/norm, 0))

	moments := make([]big.Int, count)
	for k := range moments {
		moments[k].Set(&e.overlap(current).re)

		doublings := min(k, 1)
		err := e.eachRow(ctx, func(row int, sum *wide, scratch *big.Int) {
			scaledH.addRow(sum, row, current, scratch)
			sum.setShifted(sum, doublings-factorBits)
			sum.subtract(&previous[row])
			previous[row].set(sum)
		})
		if err != nil {
			return nil, err
		}
		current, previous = previous, current
		progress(float64(k) / float64(count))
	}
	return moments, nil
}

// besselTerms returns the least k > x from which on J_k(x) < 2^−bits, by Kapteyn's bound
// J_k(x) ≤ exp(√(k² − x²) − k·arcosh(k/x)).
func besselTerms(x float64, bits int) int {
	least := int(min(x, math.MaxInt64/2)) + 1 // an estimate may ask for any x
	return least + sort.Search(math.MaxInt32, func(more int) bool {
		k := float64(least + more)
		return math.Sqrt(k*k-x*x)-k*math.Acosh(k/x) < -float64(bits)*math.Ln2
	})
}

// sumMoments finds the J_k(x) up to a factor by Miller's recurrence J_(k−1) = (2k/x) J_k − J_(k+1), from where they
// are negligible, and the factor from J_0 + 2 Σ J_2k = 1. The slope has a(μ_(k+1) + μ_|k−1|)/2 for μ_k.
func sumMoments(moments []big.Int, norm, t float64, bits int) echo {
	// x is exactly numerator/denominator, so that each J_k is for the same x.
	x := new(big.Rat).SetFloat64(norm * t)
	bessel := new(big.Int).Lsh(big.NewInt(1), guardBits) // J_k
	above := new(big.Int)                                // J_(k+1)

	var amplitude, slope, factor wide
	var weight, term, neighbours, numerator, quotient big.Int
	for k := besselTerms(norm*t, bits) - 1; k >= 0; k-- {
		weight.Lsh(bessel, uint(min(k, 1))) // (2 − δ_k0) J_k
		addTurned(&amplitude, k, term.Mul(&weight, &moments[k]))
		neighbours.Add(&moments[k+1], &moments[max(k-1, 1-k)])
		addTurned(&slope, k, term.Mul(&weight, &neighbours))
		if k%2 == 0 {
			factor.re.Add(&factor.re, &weight)
		}

		numerator.Mul(big.NewInt(int64(2*k)), x.Denom()) // of 2k/x
		quotient.Mul(bessel, &numerator)
		quotient.Quo(&quotient, x.Num())
		above.Sub(&quotient, above)
		bessel, above = above, bessel
	}

	logFactor := factor.logAbs(0)
	return echo{
		logAmplitude: amplitude.logAbs(bits) - logFactor,
		logSlope:     slope.logAbs(bits) - logFactor + math.Log(norm/2),
	}
}

// addTurned adds (−i)^k·x.
func addTurned(sum *wide, k int, x *big.Int) {
	switch k % 4 {
	case 0:
		sum.re.Add(&sum.re, x)
	case 1:
		sum.im.Sub(&sum.im, x)
	case 2:
		sum.re.Sub(&sum.re, x)
	default:
		sum.im.Add(&sum.im, x)
	}
}

// momentsCost estimates the nanoseconds of byMoments.
func (e echoPass) momentsCost() float64 {
	hamiltonian := e.drive.at(0)
	products := productsInRow(hamiltonian)
	for _, branch := range e.branches {
		if branch.ratio != 0 {
			products += 2 // in its overlap
		}
	}
	if e.isComplex(hamiltonian) {
		products *= 2
	}

	bits := e.depth + guardBits
	terms := besselTerms(e.basis.norm(hamiltonian)*e.lastStop(), bits)
	return float64(terms)*e.rowsCost(products, bits) + e.besselCost()
}

// isComplex reports whether the vectors v_k have imaginary parts.
func (e echoPass) isComplex(hamiltonian []spin.Term) bool {
	isImaginary := func(term spin.Term) bool { return countAxes(term.Factors)[spin.Y] == 1 }
	hasPhase := func(branch coherent) bool { return imag(branch.ratio) != 0 || imag(branch.weight) != 0 }
	return slices.ContainsFunc(hamiltonian, isImaginary) || slices.ContainsFunc(e.branches, hasPhase)
}

// besselCost is the part of momentsCost that sumMoments takes, with two long products for each term.
func (e echoPass) besselCost() float64 {
	const shortProducts = 10 // that the rest of a term is worth

	norm := e.basis.norm(e.drive.at(0))
	bits := e.depth + guardBits
	words := float64(bits) / wordBits
	meanTerms := float64(besselTerms(norm*(e.stops[0]+e.lastStop())/2, bits))
	perTerm := shortProducts*(wideProductCost+wideWordCost*words) + wideWordCost*words*words
	return float64(len(e.stops)) * meanTerms * perTerm
}
