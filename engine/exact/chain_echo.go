package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// λ can rest on numbers like e^−N and be right all the same, since rounding errors fade with distance as the entries
// do. A bound from norms would reject those rows. So λ is computed twice, the second time with every source of
// error changed, and is kept where the two agree.
const (
	// echoNegligible ends the series late, because entries far from the diagonal can count beyond their size.
	echoNegligible = 1e-40
	// checkNegligible ends them sooner in the second computation, which then differs if the end matters.
	checkNegligible = 1e-30
	// disturbance changes H and the start by some fifty roundings.
	disturbance = 1e-14
	// checkSlack changes the terms of a series, and with them all its rounding.
	checkSlack = 1.1
	// mostDisagreement in λ leaves it seven decimals.
	mostDisagreement = 1e-7
)

// rate returns λ = −ln|det W(0)†W(t)|/N, or +Inf past underflow, or NaN once ctx is cancelled.
//
// Past a dynamical transition an open chain's overlap with φ = γ_p γ_q ψ(0), for p and q at its two ends, can be e^N
// times that with ψ(0). Rounding at the ends would then mix it in. So there the amplitude is found as ⟨φ|ψ(t)⟩ times
// the contraction of the two ends, which is small by decaying along the chain and not by cancelling.
func (f freeChain) rate(ctx context.Context, start, state []complex128) float64 {
	bra, ket := f.rowsOf(start), f.rowsOf(state)
	p, q := 0, 2*f.modes-1
	if f.hasExtraSite() {
		q = 1 // the start pairs its two operators with the two ends
	}

	direct, err := newOverlap(ctx, bra, ket)
	if err != nil {
		return math.NaN()
	}
	viaEnds, err := newOverlap(ctx, withPair(bra, p, q), ket)
	if err != nil {
		return math.NaN()
	}

	logEcho := direct.logEcho()
	if viaEnds.logEcho() > logEcho {
		logEcho = viaEnds.logEcho() + viaEnds.logContraction(p, q)
	}
	return max(0, -logEcho/float64(len(f.places)))
}

// disturbedRates returns λ at each row from the second computation.
func (f freeChain) disturbedRates(ctx context.Context, advance func(t float64)) ([]float64, error) {
	random := rand.New(rand.NewPCG(1, 1))
	disturb := func(_, _ int, x float64) float64 { return x * (1 + disturbance*(random.Float64()-0.5)) }
	contractions := f.startContractions()
	contractions.Apply(disturb, contractions)
	start, err := f.orbitals(ctx, contractions)
	if err != nil {
		return nil, err
	}

	f.negligible = checkNegligible
	rates := make([]float64, len(f.times))
	measure := func(ctx context.Context, _ float64, state []complex128) []float64 {
		return []float64{f.rate(ctx, start, state)}
	}
	keep := func(row int, values []float64) { rates[row] = values[0] }
	disturbed := hopping{chain: f.chain, speed: 1 + disturbance, slack: checkSlack}
	err = f.propagate(ctx, disturbed, slices.Clone(start), measure, report{advance: advance, row: keep})
	return rates, err
}

// confirmed returns the rate, or NaN unless the second computation agrees.
func confirmed(rate, check float64) float64 {
	if math.Abs(rate-check) <= mostDisagreement {
		return rate
	}
	return math.NaN()
}

// checkCost estimates the nanoseconds of one computation of λ, and is 0 if that is not observed.
func (f freeChain) checkCost() float64 {
	const (
		longerSeries = 1.5 // than for other observables
		entryCost    = 30  // to set up and pass over one entry of the real matrix
		productCost  = 0.2 // in its elimination, which skips zeros
	)
	if !f.observesRate() {
		return 0
	}
	size := 2 * float64(f.modes)
	determinant := size * size * (entryCost + productCost*f.spread())
	determinants := 2 * float64(len(f.times)) * determinant
	return longerSeries*f.orbitalsCost() + determinants
}
