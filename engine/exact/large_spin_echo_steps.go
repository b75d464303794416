package exact

import (
	"context"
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
func (e echoPass) steps() []echoStep {
	edges := slices.Concat(e.drive.kinks(e.lastStop()), e.stops)
	slices.Sort(edges)
	edges = slices.Compact(edges)

	var steps []echoStep
	for i := range len(edges) - 1 {
		steps = append(steps, e.stepsBetween(edges[i], edges[i+1])...)
	}
	return steps
}

// stepsBetween cuts a time in which H is linear into the fewest equal steps that stay within longestReach.
func (e echoPass) stepsBetween(from, to float64) []echoStep {
	first, change := e.drive.across(from, to)
	norm := max(e.basis.norm(first), e.basis.norm(e.drive.before(to)))
	changeNorm := e.basis.norm(change)

	count := max(1, math.Ceil((norm+changeNorm)*(to-from)/e.longestReach()))
	length := (to - from) / count
	reach := (norm + changeNorm/count) * length

	var steps []echoStep
	for left := count - 1; left >= 0; left-- {
		end := to - left*length // counted from the back, so that the last ends exactly at to
		steps = append(steps, echoStep{from: from, to: end, reach: reach})
		from = end
	}
	return steps
}

// stepBits allows for the growth of the terms.
func (e echoPass) stepBits(reach float64) int { return e.depth + guardBits + int(reach/math.Ln2) }

// bySteps takes any schedules. It evolves the state itself, by a Taylor series for each step.
func (e echoPass) bySteps(ctx context.Context, progress func(share float64)) ([]echo, error) {
	steps := e.steps()
	reach := 0.0
	for _, step := range steps {
		reach = max(reach, step.reach)
	}
	bits := e.stepBits(reach)
	memory := newWideSeries(e.startWith(bits))

	var echoes []echo
	for _, step := range steps {
		advance := func(share float64) { progress((step.from + share*(step.to-step.from)) / e.lastStop()) }
		if err := e.takeStep(ctx, memory, step, advance); err != nil {
			return nil, err
		}

		if nextStop := e.stops[len(echoes)]; step.to == nextStop {
			found, err := e.echoAt(ctx, memory, nextStop, bits)
			if err != nil {
				return nil, err
			}
			echoes = append(echoes, found)
		}
	}
	return echoes, nil
}

// echoAt takes the state at t, and finds |A| = |⟨ψ(0)|ψ(t)⟩| and |dA/dt| = |⟨ψ(0)|H|ψ(t)⟩|.
func (e echoPass) echoAt(ctx context.Context, s wideSeries, t float64, bits int) (echo, error) {
	hamiltonian, product := s.first, s.current // which are free between steps
	hamiltonian.set(e.drive.before(t), 1)
	err := e.eachRow(ctx, func(row int, sum *wide, scratch *big.Int) {
		hamiltonian.addRow(sum, row, s.state, scratch)
		product[row].setShifted(sum, -factorBits)
	})
	if err != nil {
		return echo{}, err
	}
	return echo{logAmplitude: e.overlap(s.state).logAbs(bits), logSlope: e.overlap(product).logAbs(bits)}, nil
}

// wideSeries is the memory of takeStep. Only the state carries over from one step to the next.
type wideSeries struct {
	state             polynomial
	current, previous polynomial // v_(k−1) and v_(k−2)
	first, change     wideBand   // −ihA and −ihB
}

func newWideSeries(start polynomial) wideSeries {
	size := len(start)
	return wideSeries{
		state:    start,
		current:  make(polynomial, size),
		previous: make(polynomial, size),
		first:    make(wideBand, size),
		change:   make(wideBand, size),
	}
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

	count := taylorTerms(length*e.basis.norm(first), length*e.basis.norm(change), e.depth+tailBits)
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
	logScale := 0.0 // of the last two bounds, which would underflow
	count := 0
	older, newer := 0.0, 1.0
	for logScale > -float64(bits)*math.Ln2 {
		count++
		older, newer = newer, (a*newer+b*older)/float64(count)

		sum := older + newer
		older /= sum
		newer /= sum
		logScale += math.Log(sum)
	}
	return count
}

// stepsCost estimates the nanoseconds of bySteps. It takes all steps to be like the mean one, so that it lists none.
func (e echoPass) stepsCost() float64 {
	const (
		extraProducts = 2  // that the division and the sum of a term are worth
		setUpTerms    = 10 // that the matrices of a step cost
	)
	phase := e.basis.norm(e.drive.magnitudesUntil(e.lastStop()))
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
