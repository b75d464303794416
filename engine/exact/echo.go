package exact

import (
	"context"
	"math"
	"math/big"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

const (
	// guardBits keep 40 bits of the least amplitude after rounding has added up. Each of K terms rounds
	// N + 1 coefficients, and a recurrence amplifies that at most K times: K²√N < 2⁷² for any K below 10¹⁰.
	guardBits = 112
	// tailBits is how far below the least amplitude a series ends: 40 bits, and 24 for the number of steps.
	tailBits = 64
	// wideStretch is the coefficients that one core takes at a time, which is some 100 µs of work.
	wideStretch = 256
	// One product with a long integer and its sum cost so many nanoseconds, and more for each word, as measured.
	wideProductCost = 30
	wideWordCost    = 1.8
	wordBits        = 64
)

// echo is the Loschmidt amplitude A at one time.
type echo struct {
	logAmplitude float64 // ln|A|
	logSlope     float64 // ln|dA/dt|
}

// isBesideZero reports whether rounding the settings, which acts like a change of t by one part in 10¹⁵,
// spoils the sixth decimal of λ. That is so where |A| < 10⁻⁹·t·|dA/dt|/N.
func (e echo) isBesideZero(t float64, sites int) bool {
	return e.logAmplitude < e.logSlope+math.Log(leastAmplitude*t/float64(sites))
}

// echoPass finds the amplitudes of a large spin in long integers. They are right to 40 bits if they exceed 2^−depth.
type echoPass struct {
	largeSpin
	stops []float64 // the rising times to find them at
	depth int
	bras  []coherent
}

// newEchoPass allows for amplitudes down to exp(−N·rate/2).
func (l largeSpin) newEchoPass(rate float64, stops []float64) echoPass {
	pass := echoPass{largeSpin: l, stops: stops, depth: int(math.Ceil(rate * float64(l.in.sites) / 2 / math.Ln2))}
	for _, branch := range l.in.branches {
		pass.bras = append(pass.bras, newCoherent(branch))
	}
	return pass
}

func (e echoPass) lastStop() float64 { return e.stops[len(e.stops)-1] }

func (e echoPass) run(ctx context.Context, progress func(share float64)) ([]echo, error) {
	if e.drive.constant {
		return e.byMoments(ctx, progress)
	}
	return e.bySteps(ctx, progress)
}

// cost estimates the nanoseconds of run.
func (e echoPass) cost() float64 {
	if e.drive.constant {
		return e.momentsCost()
	}
	return e.stepsCost()
}

// rowsCost estimates the nanoseconds of so many real products for each coefficient.
func (e echoPass) rowsCost(products float64, bits int) float64 {
	const binomialBits = 0.36 // for each site: the mean of log₂ √C(N, m) is N/(4 ln 2)
	words := (float64(bits) + binomialBits*float64(e.in.sites)) / wordBits
	return float64(e.in.sites+1) * products * (wideProductCost + wideWordCost*words)
}

// productsInRow returns how many entries a row of H has, with the rounding of their sum counted as one more.
func productsInRow(hamiltonian []spin.Term) float64 {
	var hasFlips [3]bool
	for _, sum := range joinLike(hamiltonian) {
		hasFlips[sum.counts.flips()] = true
	}
	products := 2.0
	for _, has := range hasFlips[1:] {
		if has {
			products += 2
		}
	}
	return products
}

func (e echoPass) startWith(bits int) polynomial {
	state := make(polynomial, e.in.sites+1)
	for _, branch := range e.bras {
		branch.addTo(state, bits)
	}
	return state
}

// overlap returns ⟨ψ(0)|state⟩.
func (e echoPass) overlap(state polynomial) *wide {
	sum := new(wide)
	for _, branch := range e.bras {
		sum.add(branch.overlap(state))
	}
	return sum
}

// eachRow calls work on all cores, with a sum that is zero and a scratch number.
func (e echoPass) eachRow(ctx context.Context, work func(row int, sum *wide, scratch *big.Int)) error {
	return parallel.Ranges(ctx, e.in.sites+1, wideStretch, func(first, end int) {
		var sum wide
		var scratch big.Int
		for row := first; row < end; row++ {
			sum.clear()
			work(row, &sum, &scratch)
		}
	})
}
