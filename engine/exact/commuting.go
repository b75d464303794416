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

// commuting is a model whose terms all lie along z, so that U = exp(−i∫H dt) is diagonal.
//
// A product that flips some sites picks up a phase from the terms that touch them. For each state
// of the flipped sites that phase is a product over the other sites, and so is the matrix element.
type commuting struct {
	model    *model.Model
	touching [][]int     // the terms of H on each site
	angles   []spin.Term // ∫H dt
}

// commutingSolver takes any graph, start and schedules, but not λ, which is a partition function.
func commutingSolver(p problem) *solver {
	m := p.model
	c := &commuting{model: m, touching: make([][]int, m.Sites)}
	for i, term := range p.drive.terms {
		for _, factor := range term.factors {
			if factor.Axis != spin.Z {
				return nil
			}
			c.touching[factor.Site] = append(c.touching[factor.Site], i)
		}
	}
	if slices.Contains(p.names, model.Loschmidt) {
		return nil
	}
	work := float64(m.Sites)
	for _, name := range p.names {
		for _, term := range m.FewestTerms(name, 0) {
			flipped, touched := flippedBy(term), len(term.Factors)
			for _, factor := range flipped {
				touched += len(c.touching[factor.Site])
			}
			work += math.Ldexp(float64(touched), len(flipped))
		}
	}
	return &solver{
		method:      "closed form for terms along z",
		nanoseconds: 100 * work * float64(len(p.times)) * math.Pow(float64(len(m.Start)), 2),
		solve:       func(ctx context.Context, r report) error { return c.solve(ctx, p, r) },
	}
}

func flippedBy(term spin.Term) []spin.Factor {
	return slices.DeleteFunc(slices.Clone(term.Factors), func(f spin.Factor) bool { return f.Axis == spin.Z })
}

func (c *commuting) solve(ctx context.Context, p problem, r report) error {
	angles := p.drive.integrator(func(strength float64) float64 { return strength })
	for row, t := range p.times {
		c.angles = angles(t)
		values := make([]float64, len(p.names))
		for i, name := range p.names {
			terms := c.model.FewestTerms(name, t)
			for _, bra := range c.model.Start {
				for _, ket := range c.model.Start {
					pair := newBranchPair(bra, ket)
					for _, term := range terms {
						values[i] += term.Coeff * real(c.element(ctx, pair, term))
					}
					if err := ctx.Err(); err != nil {
						return err
					}
				}
			}
		}
		r.row(row, values)
		r.advance(t)
	}
	return nil
}

// element returns ⟨bra|U† (product of the term's factors) U|ket⟩.
func (c *commuting) element(ctx context.Context, pair branchPair, term spin.Term) complex128 {
	flipped := flippedBy(term)
	var sum complex128
	kets, turns := map[int]spin.Spinor{}, map[int]float64{}
	for state := 0; state < 1<<len(flipped) && ctx.Err() == nil; state++ {
		clear(kets)
		clear(turns)
		for _, factor := range term.Factors {
			kets[factor.Site] = pair.ket[factor.Site]
		}
		// Flipping a spin of value s changes an angle θ·s·Sᶻ by −2sθ·Sᶻ, unless both spins flip.
		phase := 0.0
		for bit, factor := range flipped {
			ket, s := kets[factor.Site], float64(state>>bit&1)-0.5
			if s > 0 {
				ket.Down = 0
			} else {
				ket.Up = 0
			}
			kets[factor.Site] = ket
			for _, i := range c.touching[factor.Site] {
				angle := c.angles[i]
				if len(angle.Factors) == 1 {
					phase -= 2 * s * angle.Coeff
					continue
				}
				other := angle.Factors[0].Site + angle.Factors[1].Site - factor.Site
				if !slices.ContainsFunc(flipped, func(f spin.Factor) bool { return f.Site == other }) {
					turns[other] -= 2 * s * angle.Coeff
				}
			}
		}
		for _, factor := range term.Factors {
			kets[factor.Site] = kets[factor.Site].Apply(factor.Axis)
		}
		for site, turn := range turns {
			ket, present := kets[site]
			if !present {
				ket = pair.ket[site]
			}
			half := cmplx.Rect(1, turn/2)
			kets[site] = spin.Spinor{Down: ket.Down * cmplx.Conj(half), Up: ket.Up * half}
		}
		sum += cmplx.Rect(1, phase) * pair.overlapWith(kets)
	}
	return sum
}

// branchPair gives the overlap of two product states after a change to a few sites of the ket.
type branchPair struct {
	bra, ket   []spin.Spinor
	rest       complex128 // the amplitudes times the overlaps that are not zero
	orthogonal int
}

func isOrthogonal(overlap complex128) bool {
	return math.Abs(real(overlap))+math.Abs(imag(overlap)) < 1e-12
}

func newBranchPair(bra, ket model.Branch) branchPair {
	pair := branchPair{bra: bra.Spins, ket: ket.Spins, rest: cmplx.Conj(bra.Amplitude) * ket.Amplitude}
	for site, spinor := range bra.Spins {
		if overlap := spinor.Dot(ket.Spins[site]); isOrthogonal(overlap) {
			pair.orthogonal++
		} else {
			pair.rest *= overlap
		}
	}
	return pair
}

func (p branchPair) overlapWith(changed map[int]spin.Spinor) complex128 {
	product, missed := p.rest, p.orthogonal
	for _, site := range slices.Sorted(maps.Keys(changed)) { // a fixed order, for fixed rounding
		product *= p.bra[site].Dot(changed[site])
		if overlap := p.bra[site].Dot(p.ket[site]); isOrthogonal(overlap) {
			missed--
		} else {
			product /= overlap
		}
	}
	if missed > 0 {
		return 0
	}
	return product
}
