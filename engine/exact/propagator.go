package exact

import (
	"context"
	"math"
	"math/cmplx"
	"sync"

	"weiss/engine/internal/workers/parallel"
)

const (
	// Most ‖H‖·time in one step. Taylor terms grow to about e^taylorReach before they cancel.
	chebyshevReach = 200
	taylorReach    = 6
	stretch        = 2048 // rows of a vector that one core takes at a time
)

var stretches = sync.Pool{New: func() any { return new([stretch]complex128) }}

// withProduct calls use with rows [first, end) of the operator times src, at most a stretch.
func withProduct(o operator, src []complex128, first, end int, use func(rows []complex128)) {
	scratch := stretches.Get().(*[stretch]complex128)
	defer stretches.Put(scratch)
	o.ApplyRows(scratch[:end-first], src, first)
	use(scratch[:end-first])
}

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

// propagator carries a state forward by series ψ(t) = Σ_k (−i)^k weight_k(t) v_k with real weights.
// The vectors v_k are the costly part, and serve all times within a step.
type propagator struct {
	negligible     float64      // the size of the first term that a series leaves out
	state          []complex128 // until the first step, and then one of sums
	current, spare []complex128
	changed        []complex128 // for Taylor series alone
	sums           [][]complex128
}

// workVectors is how many vectors a propagator holds besides one for each stop.
const workVectors = 3

// series gives v_k by a recurrence that starts from v_0 = ψ.
type series struct {
	// advance replaces rows [first, end) of v_(k−2) in spare by those of v_k. current is v_(k−1).
	advance func(k, first, end int)
	weights [][]float64 // [stop][k], each of even length; the last stop has the most
}

// newPropagator takes start for its own use.
func newPropagator(start []complex128, negligible float64) *propagator {
	return &propagator{negligible: negligible, state: start, current: start, spare: make([]complex128, len(start))}
}

// step moves the state from t to the last of the rising stops, and tells progress which share of
// that is done. It returns the state at each stop, valid until the next step.
func (p *propagator) step(ctx context.Context, s segment, t float64, stops []float64, progress func(float64)) ([][]complex128, error) {
	terms := p.chebyshev
	if s.change != nil {
		terms = p.taylor
	}
	sum := terms(s, t, stops)
	for len(p.sums) < len(stops) {
		p.sums = append(p.sums, make([]complex128, len(p.state)))
	}
	count := len(sum.weights[len(stops)-1])
	for k := range count {
		err := parallel.Ranges(ctx, len(p.state), stretch, func(first, end int) {
			if k == 0 {
				p.begin(len(stops), first, end)
				return
			}
			sum.advance(k, first, end)
			// Two terms at a time halve the traffic to memory, which the sums would otherwise dominate.
			for stop, weights := range sum.weights {
				if sign := float64(1 - k&2); k%2 == 1 && k < len(weights) {
					addPair(p.sums[stop][first:end], sign*weights[k-1], p.current[first:end], sign*weights[k], p.spare[first:end])
				}
			}
		})
		if err != nil {
			return nil, err
		}
		p.current, p.spare = p.spare, p.current
		progress(float64(k) / float64(count))
	}
	p.state = p.sums[len(stops)-1]
	return p.sums[:len(stops)], nil
}

// begin sets v_0 to the state, and all that comes before it to zero.
func (p *propagator) begin(stops, first, end int) {
	copy(p.spare[first:end], p.state[first:end])
	clear(p.current[first:end])
	if p.changed != nil {
		clear(p.changed[first:end])
	}
	for _, sum := range p.sums[:stops] {
		clear(sum[first:end])
	}
}

// addPair adds a·even − i·b·odd.
func addPair(sum []complex128, a float64, even []complex128, b float64, odd []complex128) {
	even, odd = even[:len(sum)], odd[:len(sum)]
	for i := range sum {
		sum[i] += complex(a*real(even[i])+b*imag(odd[i]), a*imag(even[i])-b*real(odd[i]))
	}
}

func scale(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }

// chebyshev expands exp(−iHτ) = Σ_k (2 − δ_k0) (−i)^k J_k(aτ) T_k(H/a), with a ≥ ‖H‖.
func (p *propagator) chebyshev(s segment, t float64, stops []float64) series {
	sum := series{advance: func(k, first, end int) {
		withProduct(s.first, p.current, first, end, func(rows []complex128) {
			// A norm next to nothing has no reciprocal, and its terms have no weight.
			next, factor := p.spare[first:][:len(rows)], float64(min(k, 2))/max(s.norm, 1e-300)
			for i, value := range rows {
				next[i] = scale(factor, value) - next[i]
			}
		})
	}}
	for _, stop := range stops {
		phase := s.norm * (stop - t)
		weights := []float64{math.J0(phase)}
		for k := 1; ; k++ {
			bessel := math.Jn(k, phase)
			if k%2 == 0 && float64(k) > phase && math.Abs(bessel) < p.negligible {
				break
			}
			weights = append(weights, 2*bessel)
		}
		sum.weights = append(sum.weights, weights)
	}
	return sum
}

// taylor expands ψ(t + uh) = Σ_k (−iu)^k v_k. With H = A + uB across the step of length h,
// Schrödinger's equation gives k v_k = h (A v_(k−1) + iB v_(k−2)).
func (p *propagator) taylor(s segment, t float64, stops []float64) series {
	h := stops[len(stops)-1] - t
	passed, part := (t-s.from)/(s.to-s.from), h/(s.to-s.from)
	if p.changed == nil {
		p.changed = make([]complex128, len(p.state))
	}
	sum := series{advance: func(k, first, end int) {
		next, changed := p.spare[first:end], p.changed[first:end] // change·v_(k−2), and then change·v_(k−1)
		s.first.ApplyRows(next, p.current, first)
		for i, value := range changed {
			next[i] += complex(-part*imag(value), part*real(value))
		}
		s.change.ApplyRows(changed, p.current, first)
		factor := h / float64(k)
		for i, value := range changed {
			next[i] = scale(factor, next[i]+scale(passed, value))
		}
	}}
	// The same recurrence in the norms bounds every term.
	count := 1
	for before, size := 0.0, 1.0; before+size > p.negligible || count%2 == 1; count++ {
		before, size = size, h*(s.norm*size+part*s.changeNorm*before)/float64(count)
	}
	for _, stop := range stops {
		weights := []float64{1}
		for len(weights) < count {
			weights = append(weights, weights[len(weights)-1]*((stop-t)/h))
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
