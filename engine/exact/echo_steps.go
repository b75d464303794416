package exact

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"weiss/engine/internal/model/spin"
)

// echoStep is a time within which H is linear, and that one Taylor series covers.
type echoStep struct {
	from, to float64
	reach    float64 // bounds (‖H(from)‖ + ‖H(to) − H(from)‖)·(to − from)
}

// longestReach balances fewer terms against longer numbers: terms grow to e^reach before they cancel.
func (e echoPass) longestReach() float64 { return float64(e.depth+guardBits) / 4 }

// steps end at all kinks and stops.
func (e echoPass) steps() iter.Seq[echoStep] {
	edges := slices.Concat(e.drive.kinks(e.lastStop()), e.stops)
	slices.Sort(edges)
	edges = slices.Compact(edges)
	return func(yield func(echoStep) bool) {
		for i, to := range edges[1:] {
			from := edges[i]
			first, change := e.drive.across(from, to)
			norm, changeNorm := max(e.in.norm(first), e.in.norm(e.drive.before(to))), e.in.norm(change)
			count := max(1, math.Ceil((norm+changeNorm)*(to-from)/e.longestReach()))
			length := (to - from) / count
			step := echoStep{to: from, reach: (norm + changeNorm/count) * length}
			for left := count - 1; left >= 0; left-- {
				step.from, step.to = step.to, to-left*length
				if !yield(step) {
					return
				}
			}
		}
	}
}

// stepBits allows for the growth of the terms.
func (e echoPass) stepBits(reach float64) int { return e.depth + guardBits + int(reach/math.Ln2) }

// bySteps takes any schedules.
func (e echoPass) bySteps(ctx context.Context, progress func(share float64)) ([]echo, error) {
	steps, reach := slices.Collect(e.steps()), 0.0
	for _, step := range steps {
		reach = max(reach, step.reach)
	}
	bits, size := e.stepBits(reach), e.in.sites+1
	series := wideSeries{
		state: e.startWith(bits), current: make(polynomial, size), previous: make(polynomial, size),
		first: make(wideBand, size), change: make(wideBand, size),
	}
	var echoes []echo
	for _, step := range steps {
		advance := func(share float64) { progress((step.from + share*(step.to-step.from)) / e.lastStop()) }
		if err := e.takeStep(ctx, series, step, advance); err != nil {
			return nil, err
		}
		if step.to != e.stops[len(echoes)] {
			continue
		}
		series.first.set(e.drive.before(step.to), 1)
		err := e.eachRow(ctx, func(row int, sum *wide, scratch *big.Int) {
			series.first.addRow(sum, row, series.state, scratch)
			series.current[row].setShifted(sum, -factorBits)
		})
		if err != nil {
			return nil, err
		}
		echoes = append(echoes, echo{e.overlap(series.state).logAbs(bits), e.overlap(series.current).logAbs(bits)})
	}
	return echoes, nil
}

// wideSeries is the memory of the steps.
type wideSeries struct {
	state, current, previous polynomial
	first, change            wideBand
}

// takeStep sums ψ(t + h) = Σ_k v_k. With H = A + uB as u goes from 0 to 1, k v_k = −ih (A v_(k−1) + B v_(k−2)).
func (e echoPass) takeStep(ctx context.Context, s wideSeries, step echoStep, progress func(share float64)) error {
	first, change := e.drive.across(step.from, step.to)
	length := step.to - step.from
	s.first.set(first, complex(0, -length))
	s.change.set(change, complex(0, -length))
	for row := range s.state {
		s.current[row].set(&s.state[row])
		s.previous[row].clear()
	}
	count := taylorTerms(length*e.in.norm(first), length*e.in.norm(change), e.depth+tailBits)
	next := make(polynomial, len(s.state))
	for k := 1; k <= count; k++ {
		order := big.NewInt(int64(k))
		err := e.eachRow(ctx, func(row int, sum *wide, scratch *big.Int) {
			s.first.addRow(sum, row, s.current, scratch)
			s.change.addRow(sum, row, s.previous, scratch)
			next[row].setShifted(sum, -factorBits)
			next[row].divide(order, scratch)
			s.state[row].add(&next[row])
		})
		if err != nil {
			return err
		}
		s.previous, s.current, next = s.current, next, s.previous
		progress(float64(k) / float64(count))
	}
	return nil
}

// taylorTerms returns after how many terms the bound k n_k = a n_(k−1) + b n_(k−2) on their norms is below 2^−bits.
func taylorTerms(a, b float64, bits int) int {
	logScale := 0.0 // of the two sizes, which would underflow
	count := 0
	for before, size := 0.0, 1.0; logScale > -float64(bits)*math.Ln2; {
		count++
		before, size = size, (a*size+b*before)/float64(count)
		sum := before + size
		before, size = before/sum, size/sum
		logScale += math.Log(sum)
	}
	return count
}

// stepsCost takes all steps to be like the mean one, so that it needs to list none.
func (e echoPass) stepsCost() float64 {
	const (
		extraProducts = 2  // that the division and the sum of a term are worth
		setUpTerms    = 10 // that the matrices of a step cost
	)
	phase := e.in.norm(e.drive.integrator(math.Abs)(e.lastStop()))
	pieces := float64(len(e.drive.kinks(e.lastStop())) + len(e.stops))
	steps := max(pieces, phase/e.longestReach())
	reach := phase / steps
	change := reach / steps // as in one ramp
	terms := setUpTerms + taylorTerms(reach, change, e.depth+tailBits)
	var varying []spin.Term
	for _, term := range e.drive.terms {
		if len(e.drive.schedules[term.schedule]) > 1 {
			varying = append(varying, spin.Term{Factors: term.factors})
		}
	}
	products := 2 * (productsInRow(e.drive.at(0)) + productsInRow(varying) + extraProducts)
	meanBits := e.stepBits(reach) - e.depth/2 // as the terms shrink
	return steps * float64(terms) * e.rowsCost(products, meanBits)
}
