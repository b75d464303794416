package exact

import (
	"context"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// commuting is a model whose terms all lie along z, so that U = exp(−iΘ) is diagonal, with
//
//	Θ = ∫H dt = Σ_j θ_j Sᶻ_j + Σ_(j<k) θ_jk Sᶻ_j Sᶻ_k.
//
// Let a product O flip the set F of sites, and let Π_s project those on the values s_j = ±½. Only the terms with
// just one site in F change their sign, so that
//
//	U†OU = Σ_s exp(iφ) · Π_(k∉F) exp(iα_k Sᶻ_k) · O Π_s,
//	φ = −2 Σ_(j∈F) s_j θ_j,    α_k = −2 Σ_(j∈F) s_j θ_jk.
//
// Each term of this sum acts on single sites, so its element between product states is a product over the sites.
type commuting struct {
	problem
	touching [][]int     // by site: the terms of H that act on it
	angles   []spin.Term // Θ at the row in work
}

// commutingSolver takes any graph, start and schedules, but not λ, which is a partition function.
func commutingSolver(p problem) *solver {
	if p.observesRate() {
		return nil
	}
	c := &commuting{problem: p, touching: make([][]int, p.model.Sites)}
	for i, term := range p.drive.terms {
		for _, factor := range term.factors {
			if factor.Axis != spin.Z {
				return nil
			}
			c.touching[factor.Site] = append(c.touching[factor.Site], i)
		}
	}
	return &solver{method: "closed form for terms along z", nanoseconds: c.cost(), solve: c.solve}
}

// cost estimates the nanoseconds of solve.
func (c *commuting) cost() float64 {
	const visitCost = 100 // of one site, roughly

	visits := float64(c.model.Sites)
	for _, name := range c.moments {
		for _, term := range c.model.FewestTerms(name, 0) {
			flipped := flippedBy(term)
			sites := len(term.Factors)
			for _, factor := range flipped {
				sites += len(c.touching[factor.Site])
			}
			visits += math.Ldexp(float64(sites), len(flipped)) // once for each s
		}
	}
	branchPairs := float64(len(c.model.Start) * len(c.model.Start))
	return visitCost * visits * float64(len(c.times)) * branchPairs
}

// flippedBy returns the factors along x and y.
func flippedBy(term spin.Term) []spin.Factor {
	return slices.DeleteFunc(slices.Clone(term.Factors), func(f spin.Factor) bool { return f.Axis == spin.Z })
}

func (c *commuting) solve(ctx context.Context, r report) error {
	anglesAt := c.drive.integrator(func(strength float64) float64 { return strength })
	for row, t := range c.times {
		c.angles = anglesAt(t)
		values := make([]float64, len(c.moments))
		for i, name := range c.moments {
			values[i] = c.expectation(ctx, c.model.FewestTerms(name, t))
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		r.row(row, values)
		r.advance(t)
	}
	return nil
}

// expectation sums over all pairs of the start's branches. It may return anything once ctx is cancelled.
func (c *commuting) expectation(ctx context.Context, terms []spin.Term) float64 {
	sum := 0.0
	for _, bra := range c.model.Start {
		for _, ket := range c.model.Start {
			if ctx.Err() != nil {
				return sum
			}
			pair := newBranchPair(bra, ket)
			for _, term := range terms {
				sum += term.Coeff * real(c.element(ctx, pair, term))
			}
		}
	}
	return sum
}

// element returns ⟨bra|U†OU|ket⟩ for the product O of the term's factors.
func (c *commuting) element(ctx context.Context, pair branchPair, term spin.Term) complex128 {
	flipped := flippedBy(term)
	changed := map[int]spin.Spinor{} // by site: the spins of the ket that are acted on
	turns := map[int]float64{}       // by site: α

	var sum complex128
	for state := 0; state < 1<<len(flipped) && ctx.Err() == nil; state++ {
		clear(changed)
		for _, factor := range term.Factors {
			changed[factor.Site] = pair.ket[factor.Site]
		}
		for bit, factor := range flipped {
			changed[factor.Site] = project(changed[factor.Site], spinValue(state, bit))
		}
		for _, factor := range term.Factors {
			changed[factor.Site] = changed[factor.Site].Apply(factor.Axis)
		}

		phase := c.phaseAndTurns(flipped, state, turns)
		for site, turn := range turns {
			spinor, isChanged := changed[site]
			if !isChanged {
				spinor = pair.ket[site]
			}
			changed[site] = turnAboutZ(spinor, turn)
		}
		sum += cmplx.Rect(1, phase) * pair.overlapWith(changed)
	}
	return sum
}

// phaseAndTurns returns φ for one state of the flipped sites, and sets turns to α.
func (c *commuting) phaseAndTurns(flipped []spin.Factor, state int, turns map[int]float64) (phase float64) {
	clear(turns)
	for bit, factor := range flipped {
		s := spinValue(state, bit)
		for _, i := range c.touching[factor.Site] {
			angle := c.angles[i]
			if len(angle.Factors) == 1 {
				phase -= 2 * s * angle.Coeff
				continue
			}
			other := angle.Factors[0].Site + angle.Factors[1].Site - factor.Site
			isOther := func(f spin.Factor) bool { return f.Site == other }
			if !slices.ContainsFunc(flipped, isOther) {
				turns[other] -= 2 * s * angle.Coeff
			}
		}
	}
	return phase
}

// spinValue reads one bit of a state as ±½.
func spinValue(state, bit int) float64 { return float64(state>>bit&1) - 0.5 }

// project keeps the part with Sᶻ = s.
func project(spinor spin.Spinor, s float64) spin.Spinor {
	if s > 0 {
		return spin.Spinor{Up: spinor.Up}
	}
	return spin.Spinor{Down: spinor.Down}
}

// turnAboutZ applies exp(i·angle·Sᶻ).
func turnAboutZ(spinor spin.Spinor, angle float64) spin.Spinor {
	half := cmplx.Rect(1, angle/2)
	return spin.Spinor{Down: spinor.Down * cmplx.Conj(half), Up: spinor.Up * half}
}

// branchPair gives the overlap of two product states after a change to a few sites of the ket, at a cost that grows
// with those sites alone.
type branchPair struct {
	bra, ket        []spin.Spinor
	nonzeroProduct  complex128 // the amplitudes times the overlaps of the sites that are not orthogonal
	orthogonalSites int
}

func isOrthogonal(overlap complex128) bool {
	const zeroAfterRounding = 1e-12 // well above what turning both spinors leaves of 0
	return math.Abs(real(overlap))+math.Abs(imag(overlap)) < zeroAfterRounding
}

func newBranchPair(bra, ket model.Branch) branchPair {
	pair := branchPair{bra: bra.Spins, ket: ket.Spins, nonzeroProduct: cmplx.Conj(bra.Amplitude) * ket.Amplitude}
	for site, spinor := range bra.Spins {
		if overlap := spinor.Dot(ket.Spins[site]); isOrthogonal(overlap) {
			pair.orthogonalSites++
		} else {
			pair.nonzeroProduct *= overlap
		}
	}
	return pair
}

func (p branchPair) overlapWith(changed map[int]spin.Spinor) complex128 {
	product := p.nonzeroProduct
	stillOrthogonal := p.orthogonalSites
	for _, site := range slices.Sorted(maps.Keys(changed)) { // a fixed order, for fixed rounding
		product *= p.bra[site].Dot(changed[site])
		if before := p.bra[site].Dot(p.ket[site]); isOrthogonal(before) {
			stillOrthogonal--
		} else {
			product /= before
		}
	}
	if stillOrthogonal > 0 {
		return 0
	}
	return product
}
