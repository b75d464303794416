package exact

import (
	"context"
	"math"
	"math/big"
	"time"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

// The passes.
const (
	// usualRate is the λ that the first pass allows for.
	// It is somewhat above the mean of 1 that two unrelated product states have.
	usualRate = 1.25
	// highestRate is λ where each spin's own amplitude is leastAmplitude, so that rounding the settings decides it.
	highestRate = 41
	// Further passes may each cost this many times the first, or else briefPass, so that the estimate stays of use.
	mostPassGrowth = 8
	briefPass      = 10 * time.Second
	// passShare is the part of the remaining progress that a pass takes, since most often none follows.
	passShare = 0.9
)

// The long integers.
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

// completeRates replaces NaN by λ, in passes that each allow for twice the rate of the one before.
func (l largeSpin) completeRates(ctx context.Context, rates []float64, progress func(share float64)) error {
	var unknown []int // rows
	for row, rate := range rates {
		if math.IsNaN(rate) {
			unknown = append(unknown, row)
		}
	}

	mostCost := max(mostPassGrowth*l.expectedEchoCost(), mostPassGrowth*l.plainCost, float64(briefPass))
	done := 0.0
	for allowed := usualRate; len(unknown) > 0 && allowed <= highestRate; allowed *= 2 {
		pass := l.newEchoPass(allowed, l.timesOf(unknown))
		if allowed > usualRate && pass.cost() > mostCost {
			break
		}
		doneAfter := done + passShare*(1-done)
		echoes, err := pass.run(ctx, func(share float64) { progress(done + share*(doneAfter-done)) })
		if err != nil {
			return err
		}
		done = doneAfter

		var tooSmall []int
		for i, row := range unknown {
			rate := -2 * echoes[i].logAmplitude / float64(l.basis.sites)
			if rate > allowed {
				tooSmall = append(tooSmall, row)
			} else if !echoes[i].isBesideZero(l.times[row], l.basis.sites) {
				rates[row] = rate
			}
		}
		unknown = tooSmall
	}
	return nil
}

func (p problem) timesOf(rows []int) []float64 {
	times := make([]float64, len(rows))
	for i, row := range rows {
		times[i] = p.times[row]
	}
	return times
}

// expectedEchoCost is that of one pass, if the usual rate needs it.
func (l largeSpin) expectedEchoCost() float64 {
	usualAmplitude := math.Exp(-usualRate * float64(l.basis.sites) / 2)
	if !l.observesRate() || usualAmplitude > leastPlainAmplitude {
		return 0
	}
	return l.newEchoPass(usualRate, l.times).cost()
}

// echoPass finds the amplitudes of a large spin in long integers. They are right to 40 bits if they exceed 2^−depth.
type echoPass struct {
	largeSpin
	stops    []float64 // the rising times to find them at
	depth    int
	branches []coherent // of the start
}

// newEchoPass allows for amplitudes down to exp(−N·rate/2).
func (l largeSpin) newEchoPass(rate float64, stops []float64) echoPass {
	depth := math.Ceil(rate * float64(l.basis.sites) / 2 / math.Ln2)
	pass := echoPass{largeSpin: l, stops: stops, depth: int(depth)}
	for _, branch := range l.basis.branches {
		pass.branches = append(pass.branches, newCoherent(branch))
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
	words := (float64(bits) + binomialBits*float64(e.basis.sites)) / wordBits
	return float64(e.basis.sites+1) * products * (wideProductCost + wideWordCost*words)
}

// productsInRow returns how many entries a row of H has, with the rounding of their sum counted as one more.
func productsInRow(hamiltonian []spin.Term) float64 {
	var hasFlips [hamiltonianReach + 1]bool // by how many spins a term flips
	for _, sum := range joinLike(hamiltonian) {
		hasFlips[sum.counts.flips()] = true
	}

	products := 2.0 // the diagonal, and the rounding
	for _, has := range hasFlips[1:] {
		if has {
			products += 2 // on either side of the diagonal
		}
	}
	return products
}

// startWith returns ψ(0) with so many fraction bits.
func (e echoPass) startWith(bits int) polynomial {
	state := make(polynomial, e.basis.sites+1)
	for _, branch := range e.branches {
		branch.addTo(state, bits)
	}
	return state
}

// overlap returns ⟨ψ(0)|state⟩.
func (e echoPass) overlap(state polynomial) *wide {
	sum := new(wide)
	for _, branch := range e.branches {
		sum.add(branch.overlap(state))
	}
	return sum
}

// eachRow calls work on all cores, with a sum that is zero and a scratch number.
func (e echoPass) eachRow(ctx context.Context, work func(row int, sum *wide, scratch *big.Int)) error {
	return parallel.Ranges(ctx, e.basis.sites+1, wideStretch, func(first, end int) {
		var sum wide
		var scratch big.Int
		for row := first; row < end; row++ {
			sum.clear()
			work(row, &sum, &scratch)
		}
	})
}
