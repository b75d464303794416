package exact

import (
	"context"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// ring is the Ising ring as free fermions, by Jordan and Wigner with σˣ = 1 − 2c†c.
//
// A start that is even under the spin flip has the momenta k = ±π(2m+1)/N, and for odd N an empty
// mode k = π. Each pair ±k stays in u_k|0⟩ + v_k c†_k c†_−k|0⟩, and up to a common phase
//
//	i d/dt (u_k, v_k) = [(J/2 cos k − Γ) σᶻ − (J/2 sin k) σʸ] (u_k, v_k).
//
// The vector is u, v, u, v, …, so that v_k has the index Nk/π.
type ring struct {
	sites    int
	fromCat  bool
	sin, cos []float64 // of πj/N, for j < 2N
}

// ringSolver applies to the periodic Ising chain from plus or cat. J and Γ may vary in time.
func ringSolver(p problem, s quench.Settings) *solver {
	hasTables := len(s.Bonds)+len(s.Fields)+len(s.States) > 0
	isPlusOrCat := (s.Initial == "plus" || s.Initial == "cat") && !s.IsStartTurned()
	if hasTables || !isPlusOrCat || !isIsingRing(p.model) {
		return nil
	}

	in := newRing(p.model.Sites, s.Initial == "cat")
	return &solver{
		method:      "free fermions",
		nanoseconds: in.cost(p),
		solve:       func(ctx context.Context, r report) error { return p.evolve(ctx, in, r) },
	}
}

// isIsingRing takes a model without terms from tables.
func isIsingRing(m *model.Model) bool {
	axis := slices.Index(m.Sides, m.Sites)
	isRing := axis >= 0 && m.IsSquare() && m.Wraps(axis) && len(m.LongRange) == 0 && !m.HasRules
	return isRing && isUniformAlong(spin.Z, m.Couplings, m.Sites) && isUniformAlong(spin.X, m.Fields, m.Sites)
}

// isUniformAlong reports whether the terms are none, or the same along the axis for every site.
func isUniformAlong(axis spin.Axis, terms []model.Interaction, sites int) bool {
	for _, term := range terms {
		if term.Factors[0].Axis != axis || term.Key() != terms[0].Key() {
			return false
		}
	}
	return len(terms) == 0 || len(terms) == sites
}

func newRing(sites int, fromCat bool) ring {
	r := ring{sites: sites, fromCat: fromCat, sin: make([]float64, 2*sites), cos: make([]float64, 2*sites)}
	for j := range 2 * sites {
		r.sin[j], r.cos[j] = math.Sincos(math.Pi * float64(j) / float64(sites))
	}
	return r
}

// cost estimates the nanoseconds of the evolution, and of the contractions and Pfaffians in each row.
func (r ring) cost(p problem) float64 {
	const modeCost = 5 // for each mode, roughly, in a product with H or in one contraction

	passCost := modeCost * float64(r.sites)
	cost := p.evolutionCost(r.norm, r.sites, passCost)
	for _, name := range p.moments {
		for _, product := range r.majoranaProducts(p.model.FewestTerms(name, 0)) {
			size := float64(len(product.majoranas))
			cost += float64(len(p.times)) * size * (pfaffianCost*size*size + passCost)
		}
	}
	return cost
}

// start has every pair empty for plus. For cat it is the ground state of Γ = 0, with (u, v) = (sin k/2, i cos k/2).
func (r ring) start(context.Context) ([]complex128, error) {
	pairs := r.sites / 2
	state := make([]complex128, 2*pairs)
	for i := 0; i < len(state); i += 2 {
		if !r.fromCat {
			state[i] = 1
			continue
		}
		sin, cos := math.Sincos(math.Pi * float64(i+1) / float64(2*r.sites))
		state[i] = complex(sin, 0)
		state[i+1] = complex(0, cos)
	}
	return state, nil
}

// ringHamiltonian is the operator on the vector of a ring.
type ringHamiltonian struct {
	ring
	j, gamma float64
}

func (r ring) hamiltonian(terms []spin.Term) ringHamiltonian {
	h := ringHamiltonian{ring: r}
	for _, term := range terms {
		if len(term.Factors) == 2 {
			h.j = -term.Coeff
		} else {
			h.gamma = -term.Coeff
		}
	}
	return h
}

func (r ring) operator(hamiltonian []spin.Term) operator { return r.hamiltonian(hamiltonian) }

func (r ring) norm(hamiltonian []spin.Term) float64 {
	h := r.hamiltonian(hamiltonian)
	return math.Abs(h.j)/2 + math.Abs(h.gamma)
}

func (h ringHamiltonian) ApplyRows(dst, src []complex128, first int) {
	for i := range dst {
		row := first + i
		partner := row ^ 1
		k := row | 1                   // in units of π/N
		sign := float64(1 - 2*(row&1)) // +1 for u, and −1 for v

		diagonal := complex(sign*(h.j/2*h.cos[k]-h.gamma), 0)
		offDiagonal := complex(0, sign*h.j/2*h.sin[k])
		dst[i] = diagonal*src[row] + offDiagonal*src[partner]
	}
}

// loschmidtRate sums the logarithms of the pairs' amplitudes, so that their product may be however small.
// The rounding of any one pair is divided by N.
func (r ring) loschmidtRate(start []complex128) stateFunction {
	return func(_ context.Context, state []complex128) float64 {
		sum := 0.0
		for i := 0; i < len(state); i += 2 {
			amplitude := dot(start[i:i+2], state[i:i+2])
			sum += logEcho(amplitude, leastAmplitude/float64(r.sites))
		}
		return -sum / float64(r.sites)
	}
}
