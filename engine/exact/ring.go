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
// mode k = π. Each pair ±k stays in u_k|0⟩ + v_k c†_k c†_−k|0⟩, and the vector is u, v, u, v, …
type ring struct {
	sites    int
	cat      bool
	sin, cos []float64 // of πj/N, for j < 2N
}

// ringSolver applies to the periodic Ising chain from plus or cat. J and Γ may vary in time.
func ringSolver(p problem, s quench.Settings) *solver {
	sites := p.model.Sites
	if !isIsingRing(p.model) || len(s.Bonds)+len(s.Fields)+len(s.States) > 0 || s.Initial != "plus" && s.Initial != "cat" || s.Theta != 0 || s.Phi != 0 {
		return nil
	}
	in := ring{sites: sites, cat: s.Initial == "cat"}
	for j := range 2 * sites {
		sin, cos := math.Sincos(math.Pi * float64(j) / float64(sites))
		in.sin, in.cos = append(in.sin, sin), append(in.cos, cos)
	}
	cost := p.evolutionCost(in.norm, sites, 5*float64(sites))
	for _, name := range p.names {
		for _, product := range in.monomials(p.model.FewestTerms(name, 0)) {
			size := float64(len(product.majoranas))
			cost += float64(len(p.times)) * size * (size*size/4 + 5*float64(sites))
		}
	}
	return &solver{
		method:      "free fermions",
		nanoseconds: cost,
		solve:       func(ctx context.Context, r report) error { return p.evolve(ctx, in, r) },
	}
}

// isIsingRing takes a model without terms from tables.
func isIsingRing(m *model.Model) bool {
	// isUniform reports whether the terms are none, or the same along the axis for every site.
	isUniform := func(terms []model.Interaction, axis spin.Axis) bool {
		return len(terms) == 0 || len(terms) == m.Sites && !slices.ContainsFunc(terms, func(term model.Interaction) bool {
			return term.Factors[0].Axis != axis || term.Key() != terms[0].Key()
		})
	}
	axis := slices.Index(m.Sides, m.Sites)
	return axis >= 0 && m.IsSquare() && m.Wraps(axis) && m.Pairs == nil && isUniform(m.Couplings, spin.Z) && isUniform(m.Fields, spin.X)
}

// start has every pair empty for plus, and in the ground state of Γ = 0 for cat.
func (r ring) start(context.Context) ([]complex128, error) {
	state := make([]complex128, r.sites/2*2)
	for i := 0; i < len(state); i += 2 {
		state[i] = 1
		if r.cat {
			sin, cos := math.Sincos(math.Pi * float64(i+1) / float64(2*r.sites))
			state[i], state[i+1] = complex(sin, 0), complex(0, cos)
		}
	}
	return state, nil
}

// ringHamiltonian acts on (u_k, v_k) as (J/2 cos k − Γ) σᶻ − (J/2 sin k) σʸ, up to a constant.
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
		k, sign := row|1, float64(1-2*(row&1))
		dst[i] = complex(sign*(h.j/2*h.cos[k]-h.gamma), 0)*src[row] + complex(0, sign*h.j/2*h.sin[k])*src[row^1]
	}
}

// loschmidt sums the logarithms of the pairs' amplitudes, so that their product may be however small.
// The rounding of any one pair is divided by N.
func (r ring) loschmidt(start []complex128) observable {
	return func(_ context.Context, state []complex128) float64 {
		sum := 0.0
		for i := 0; i < len(state); i += 2 {
			sum += logEcho(dot(start[i:i+2], state[i:i+2]), leastAmplitude/float64(r.sites))
		}
		return -sum / float64(r.sites)
	}
}
