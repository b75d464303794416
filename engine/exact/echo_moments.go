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

// byMoments takes a constant H. With a ≥ ‖H‖ and the moments μ_k = ⟨ψ|T_k(H/a)|ψ⟩, which serve all times,
//
//	A(t) = Σ_k (2 − δ_k0) (−i)^k J_k(at) μ_k.
func (e echoPass) byMoments(ctx context.Context, progress func(share float64)) ([]echo, error) {
	bits, norm := e.depth+guardBits, normMargin*e.in.norm(e.drive.at(0))
	share := 1 - e.besselCost()/e.momentsCost()
	count := besselTerms(norm*e.lastStop(), bits)
	moments, err := e.moments(ctx, norm, count+1, func(done float64) { progress(share * done) })
	if err != nil {
		return nil, err
	}
	echoes, group := make([]echo, len(e.stops)), parallel.Workers(ctx)
	for first := 0; first < len(echoes); first += group {
		end := min(first+group, len(echoes))
		err := parallel.Tasks(ctx, end-first, func(i int) error {
			echoes[first+i] = sumMoments(moments, norm, e.stops[first+i], bits)
			return nil
		})
		if err != nil {
			return nil, err
		}
		progress(share + (1-share)*float64(end)/float64(len(echoes)))
	}
	return echoes, nil
}

// moments follows v_(k+1) = 2(H/a) v_k − v_(k−1) from v_0 = ψ and v_1 = (H/a) ψ. They are real, since H is Hermitian.
func (e echoPass) moments(ctx context.Context, norm float64, count int, progress func(float64)) ([]big.Int, error) {
	current, previous := e.startWith(e.depth+guardBits), make(polynomial, e.in.sites+1)
	scaled := make(wideBand, len(current))
	scaled.set(e.drive.at(0), complex(1/norm, 0))
	moments := make([]big.Int, count)
	for k := range moments {
		moments[k].Set(&e.overlap(current).re)
		doubling := min(k, 1)
		err := e.eachRow(ctx, func(row int, sum *wide, scratch *big.Int) {
			scaled.addRow(sum, row, current, scratch)
			sum.setShifted(sum, doubling-factorBits)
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
	least := int(min(x, math.MaxInt64/2)) + 1
	return least + sort.Search(math.MaxInt32, func(more int) bool {
		k := float64(least + more)
		return math.Sqrt(k*k-x*x)-k*math.Acosh(k/x) < -float64(bits)*math.Ln2
	})
}

// sumMoments finds the J_k(x) up to a factor by Miller's recurrence J_(k−1) = (2k/x) J_k − J_(k+1), from where they
// are negligible, and the factor from J_0 + 2 Σ J_2k = 1. The slope has a(μ_(k+1) + μ_(k−1))/2 for μ_k.
func sumMoments(moments []big.Int, norm, t float64, bits int) echo {
	// x is exactly numerator/denominator, so that each J_k is for the same x.
	x := new(big.Rat).SetFloat64(norm * t)
	var amplitude, slope, total wide
	var order, weight, product big.Int
	bessel, above := big.NewInt(1), new(big.Int)
	bessel.Lsh(bessel, guardBits)
	for k := besselTerms(norm*t, bits) - 1; k >= 0; k-- {
		weight.Lsh(bessel, uint(min(k, 1)))
		addTurned(&amplitude, k, product.Mul(&weight, &moments[k]))
		product.Add(&moments[k+1], &moments[max(k-1, 1-k)])
		addTurned(&slope, k, product.Mul(&product, &weight))
		if k%2 == 0 {
			total.re.Add(&total.re, &weight)
		}
		product.Mul(bessel, order.Mul(big.NewInt(int64(2*k)), x.Denom()))
		above.Sub(product.Quo(&product, x.Num()), above)
		bessel, above = above, bessel
	}
	logTotal := total.logAbs(0)
	return echo{amplitude.logAbs(bits) - logTotal, slope.logAbs(bits) - logTotal + math.Log(norm/2)}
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

func (e echoPass) momentsCost() float64 {
	hamiltonian, bits := e.drive.at(0), e.depth+guardBits
	products := productsInRow(hamiltonian)
	isImaginary := func(term spin.Term) bool { return countAxes(term.Factors)[spin.Y] == 1 }
	isComplex := slices.ContainsFunc(hamiltonian, isImaginary)
	for _, branch := range e.bras {
		isComplex = isComplex || imag(branch.ratio) != 0 || imag(branch.weight) != 0
		if branch.ratio != 0 {
			products += 2
		}
	}
	if isComplex {
		products *= 2
	}
	terms := besselTerms(e.in.norm(hamiltonian)*e.lastStop(), bits)
	return float64(terms)*e.rowsCost(products, bits) + e.besselCost()
}

// besselCost is the part of momentsCost that sumMoments takes, with two long products for each term.
func (e echoPass) besselCost() float64 {
	const shortProducts = 10 // that the rest of a term is worth
	norm, bits := e.in.norm(e.drive.at(0)), e.depth+guardBits
	words := float64(bits) / wordBits
	meanTerms := float64(besselTerms(norm*(e.stops[0]+e.lastStop())/2, bits))
	perTerm := shortProducts*(wideProductCost+wideWordCost*words) + wideWordCost*words*words
	return float64(len(e.stops)) * meanTerms * perTerm
}
