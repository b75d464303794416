package exact

import (
	"context"
	"math"
	"math/cmplx"
	"sync"

	"weiss/engine/internal/workers/parallel"
)

const (
	// chebyshevReach is the most ‖H‖·time in one step of a constant H. Each step has a tail of further terms, but the
	// longer it is, the more of its terms each row must add up.
	chebyshevReach = 200
	// taylorReach is the same where H changes. Terms grow to about e^taylorReach before they cancel, which costs
	// between two and three digits.
	taylorReach = 6
	// stretch is the rows of a vector, 32 kB, that one core takes at a time. It is a multiple of sector.BlockLength.
	stretch = 2048
	// leastNorm stands in for a norm too small to have a reciprocal. The terms that it scales have no weight.
	leastNorm = 1e-300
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

// propagator carries a state forward by series ψ(t) = Σ_k (−i)^k weight_k(t) v_k with real weights.
// The vectors v_k are the costly part, and serve all times within a step.
type propagator struct {
	negligible float64        // the size of the first term that a series leaves out
	state      []complex128   // at the start of the next step; it shares its memory with one of the others
	sums       [][]complex128 // by stop

	// While term k is found, newer is v_(k−1), and v_k takes the place of v_(k−2) in older. Then the two swap.
	newer, older  []complex128
	changeProduct []complex128 // for Taylor series: the segment's change times the last vector that H has acted on
}

// workVectors is how many vectors a propagator holds besides one for each stop.
const workVectors = 3

// series gives v_k by a recurrence that starts from v_0 = ψ.
type series struct {
	// advance writes rows [first, end) of v_k.
	advance func(k, first, end int)
	weights [][]float64 // [stop][k], each of even length; the last stop has the most
}

// newPropagator takes start for its own use.
func newPropagator(start []complex128, negligible float64) *propagator {
	return &propagator{negligible: negligible, state: start, newer: start, older: make([]complex128, len(start))}
}

// step moves the state from t to the last of the rising stops, and tells progress which share of
// that is done. It returns the state at each stop, valid until the next step.
func (p *propagator) step(
	ctx context.Context, s segment, t float64, stops []float64, progress func(share float64),
) ([][]complex128, error) {
	var expanded series
	if s.change == nil {
		expanded = p.chebyshev(s, t, stops)
	} else {
		expanded = p.taylor(s, t, stops)
	}
	for len(p.sums) < len(stops) {
		p.sums = append(p.sums, make([]complex128, len(p.state)))
	}

	lastStop := len(stops) - 1
	terms := len(expanded.weights[lastStop])
	for k := range terms {
		err := parallel.Ranges(ctx, len(p.state), stretch, func(first, end int) {
			if k == 0 {
				p.begin(len(stops), first, end)
				return
			}
			expanded.advance(k, first, end)
			if k%2 == 1 {
				p.addTwoTerms(expanded.weights, k, first, end)
			}
		})
		if err != nil {
			return nil, err
		}
		p.newer, p.older = p.older, p.newer
		progress(float64(k) / float64(terms))
	}

	p.state = p.sums[lastStop]
	return p.sums[:len(stops)], nil
}

// begin writes rows [first, end) of v_0, and sets all that comes before it to zero.
func (p *propagator) begin(stops, first, end int) {
	copy(p.older[first:end], p.state[first:end])
	clear(p.newer[first:end])
	if p.changeProduct != nil {
		clear(p.changeProduct[first:end])
	}
	for _, sum := range p.sums[:stops] {
		clear(sum[first:end])
	}
}

// addTwoTerms adds the terms k − 1 and k, for odd k, to rows [first, end) of the sums.
// Two terms at a time halve the traffic to memory, which the sums would otherwise dominate.
func (p *propagator) addTwoTerms(weightsByStop [][]float64, k, first, end int) {
	sign := float64(1 - k&2) // (−i)^(k−1)
	even, odd := p.newer[first:end], p.older[first:end]
	for stop, weights := range weightsByStop {
		if k < len(weights) {
			addPair(p.sums[stop][first:end], sign*weights[k-1], even, sign*weights[k], odd)
		}
	}
}

// addPair adds a·even − i·b·odd.
func addPair(sum []complex128, a float64, even []complex128, b float64, odd []complex128) {
	even, odd = even[:len(sum)], odd[:len(sum)]
	for i := range sum {
		sum[i] += complex(a*real(even[i])+b*imag(odd[i]), a*imag(even[i])-b*real(odd[i]))
	}
}

// chebyshev expands exp(−iHτ) = Σ_k (2 − δ_k0) (−i)^k J_k(aτ) T_k(H/a), with a ≥ ‖H‖.
// So v_k = T_k(H/a) ψ, which is (H/a) v_0 for k = 1, and 2(H/a) v_(k−1) − v_(k−2) from then on.
func (p *propagator) chebyshev(s segment, t float64, stops []float64) series {
	advance := func(k, first, end int) {
		withProduct(s.first, p.newer, first, end, func(product []complex128) {
			factor := float64(min(k, 2)) / max(s.norm, leastNorm)
			next := p.older[first:][:len(product)]
			for i, value := range product {
				next[i] = scale(factor, value) - next[i]
			}
		})
	}

	weights := make([][]float64, len(stops))
	for i, stop := range stops {
		weights[i] = besselWeights(s.norm*(stop-t), p.negligible)
	}
	return series{advance: advance, weights: weights}
}

// besselWeights returns an even number of (2 − δ_k0) J_k(x), up to where they stay negligible.
// That is past k = x, before which they oscillate.
func besselWeights(x, negligible float64) []float64 {
	weights := []float64{math.J0(x)}
	for k := 1; ; k++ {
		bessel := math.Jn(k, x)
		if k%2 == 0 && float64(k) > x && math.Abs(bessel) < negligible {
			return weights
		}
		weights = append(weights, 2*bessel)
	}
}

// taylor expands ψ(t + uh) = Σ_k (−iu)^k v_k. With H = A + uB across the step of length h,
// Schrödinger's equation gives k v_k = h (A v_(k−1) + iB v_(k−2)).
func (p *propagator) taylor(s segment, t float64, stops []float64) series {
	h := stops[len(stops)-1] - t
	sharePassed := (t - s.from) / (s.to - s.from) // A = first + sharePassed·change
	shareOfStep := h / (s.to - s.from)            // B = shareOfStep·change
	if p.changeProduct == nil {
		p.changeProduct = make([]complex128, len(p.state))
	}

	advance := func(k, first, end int) {
		next := p.older[first:end]
		changeProduct := p.changeProduct[first:end]

		s.first.ApplyRows(next, p.newer, first)
		for i, value := range changeProduct { // of v_(k−2), from the term before
			next[i] += complex(-shareOfStep*imag(value), shareOfStep*real(value))
		}

		s.change.ApplyRows(changeProduct, p.newer, first)
		factor := h / float64(k)
		for i, value := range changeProduct {
			next[i] = scale(factor, next[i]+scale(sharePassed, value))
		}
	}

	// The same recurrence in the norms bounds every term.
	terms := 1
	for older, newer := 0.0, 1.0; older+newer > p.negligible || terms%2 == 1; terms++ {
		older, newer = newer, h*(s.norm*newer+shareOfStep*s.changeNorm*older)/float64(terms)
	}

	weights := make([][]float64, len(stops))
	for i, stop := range stops {
		weights[i] = powers((stop-t)/h, terms)
	}
	return series{advance: advance, weights: weights}
}

// powers returns 1, u, u², …
func powers(u float64, count int) []float64 {
	values := make([]float64, count)
	values[0] = 1
	for k := 1; k < count; k++ {
		values[k] = values[k-1] * u
	}
	return values
}

var stretches = sync.Pool{New: func() any { return new([stretch]complex128) }}

// withProduct calls use with rows [first, end) of the operator times src, at most a stretch.
func withProduct(o operator, src []complex128, first, end int, use func(rows []complex128)) {
	scratch := stretches.Get().(*[stretch]complex128)
	defer stretches.Put(scratch)

	rows := scratch[:end-first]
	o.ApplyRows(rows, src, first)
	use(rows)
}

// scale takes two multiplications, where a product of complex numbers takes four.
func scale(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }

// dot returns ⟨bra|ket⟩. It adds in order on every processor, where cmplxs.Dot keeps several sums on amd64.
func dot(bra, ket []complex128) complex128 {
	var sum complex128
	for i, value := range ket {
		sum += cmplx.Conj(bra[i]) * value
	}
	return sum
}
