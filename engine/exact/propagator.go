package exact

import (
	"context"
	"math"
	"math/cmplx"

	"weiss/engine/internal/parallel"
)

const (
	// negligible is the size of the first term that a series leaves out.
	negligible = 1e-15
	// Most ‖H‖·time in one step. Taylor terms grow to about e^taylorReach before they cancel.
	chebyshevReach = 200
	taylorReach    = 6
	stretch        = 2048 // rows of a vector that one core takes at a time
)

// segment is H = first + change·(t − from)/(to − from).
type segment struct {
	from, to         float64
	first, change    operator // change is nil if H is constant
	norm, changeNorm float64  // bounds on H throughout, and on change
}

func (s segment) longestStep() float64 {
	if s.change == nil {
		return chebyshevReach / s.norm
	}
	return taylorReach / s.norm
}

// propagator carries a state forward by series ψ(t) = Σ_k weight_k(t) v_k, summed to rounding.
// The vectors v_k are the costly part, and serve all times within a step.
type propagator struct {
	state                    []complex128
	previous, current, spare []complex128
	sums                     [][]complex128
}

// series gives v_k by a recurrence that starts from v_0 = ψ.
type series struct {
	// advance writes rows [first, end) of v_k to spare, from v_(k−1) in current. It owns previous.
	advance func(k, first, end int)
	weights [][]complex128 // [stop][k]; the last stop has the most
}

func newPropagator(start []complex128) *propagator {
	vector := func() []complex128 { return make([]complex128, len(start)) }
	return &propagator{state: start, previous: vector(), current: vector(), spare: vector()}
}

// step moves the state from t to the last of the rising stops. It returns the state at each,
// valid until the next step.
func (p *propagator) step(ctx context.Context, s segment, t float64, stops []float64) ([][]complex128, error) {
	terms := p.chebyshev
	if s.change != nil {
		terms = p.taylor
	}
	sum := terms(s, t, stops)
	for len(p.sums) < len(stops) {
		p.sums = append(p.sums, make([]complex128, len(p.state)))
	}
	for stop := range stops {
		clear(p.sums[stop])
	}
	clear(p.previous)
	copy(p.spare, p.state)
	for k := range sum.weights[len(stops)-1] {
		err := parallel.Ranges(ctx, len(p.state), stretch, func(first, end int) {
			if k > 0 {
				sum.advance(k, first, end)
			}
			for stop, weights := range sum.weights {
				if k < len(weights) {
					addMultiple(p.sums[stop][first:end], weights[k], p.spare[first:end])
				}
			}
		})
		if err != nil {
			return nil, err
		}
		p.current, p.spare = p.spare, p.current
	}
	copy(p.state, p.sums[len(stops)-1])
	return p.sums[:len(stops)], nil
}

func addMultiple(sum []complex128, factor complex128, vector []complex128) {
	for i, value := range vector[:len(sum)] {
		sum[i] += factor * value
	}
}

// chebyshev expands exp(−iHτ) = Σ_k (2 − δ_k0) (−i)^k J_k(aτ) T_k(H/a), with a ≥ ‖H‖.
func (p *propagator) chebyshev(s segment, t float64, stops []float64) series {
	sum := series{advance: func(k, first, end int) {
		next, current, previous := p.spare[first:end], p.current[first:end], p.previous[first:end]
		s.first.ApplyRows(next, p.current, first)
		factor := complex(float64(min(k, 2))/s.norm, 0)
		for i := range next {
			next[i], previous[i] = factor*next[i]-previous[i], current[i]
		}
	}}
	for _, stop := range stops {
		phase := s.norm * (stop - t)
		weights := []complex128{complex(math.J0(phase), 0)}
		for k, turn := 1, complex128(-2i); ; k, turn = k+1, -1i*turn {
			bessel := math.Jn(k, phase)
			if float64(k) > phase && math.Abs(bessel) < negligible {
				break
			}
			weights = append(weights, turn*complex(bessel, 0))
		}
		sum.weights = append(sum.weights, weights)
	}
	return sum
}

// taylor expands ψ(t + uh) = Σ_k u^k v_k. With H = A + uB across the step of length h,
// Schrödinger's equation gives k v_k = −ih (A v_(k−1) + B v_(k−2)).
func (p *propagator) taylor(s segment, t float64, stops []float64) series {
	h := stops[len(stops)-1] - t
	passed, part := (t-s.from)/(s.to-s.from), h/(s.to-s.from)
	sum := series{advance: func(k, first, end int) {
		// previous holds change·v_(k−2).
		next, previous := p.spare[first:end], p.previous[first:end]
		s.first.ApplyRows(next, p.current, first)
		addMultiple(next, complex(part, 0), previous)
		s.change.ApplyRows(previous, p.current, first)
		for i := range next {
			next[i] = complex(0, -h/float64(k)) * (next[i] + complex(passed, 0)*previous[i])
		}
	}}
	// The same recurrence in the norms bounds every term.
	count := 1
	for before, size := 0.0, 1.0; before+size > negligible; count++ {
		before, size = size, h*(s.norm*size+part*s.changeNorm*before)/float64(count)
	}
	for _, stop := range stops {
		weights := []complex128{1}
		for len(weights) < count {
			weights = append(weights, weights[len(weights)-1]*complex((stop-t)/h, 0))
		}
		sum.weights = append(sum.weights, weights)
	}
	return sum
}

// dot returns ⟨bra|ket⟩.
func dot(bra, ket []complex128) complex128 {
	var sum complex128
	for i, value := range ket {
		sum += cmplx.Conj(bra[i]) * value
	}
	return sum
}
