package exact

import (
	"context"
	"fmt"
	"math"

	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

const (
	// largestSector is the dimension of 20 spins without symmetry. A vector then takes 16 MB.
	largestSector = 1 << 20
	// longestBlocks allows for the amplitudes that sector.Blocks hold more than once, or pad with.
	longestBlocks = 2 * largestSector
	// neighbourMemory is the bytes that a sector beyond sector.TabulatedSites may keep.
	neighbourMemory = 512 << 20
)

// wholeStateSolvers evolve the state within the sector of the quench's symmetries. With its basis B, ψ = Bv and
//
//	i dv/dt = (B†HB) v,    ⟨O⟩ = v† (B†OB) v.
//
// The two solvers differ in how they hold v, and either may be nil or missing.
func wholeStateSolvers(p problem) []*solver {
	if p.model.Sites > sector.MaxSites {
		return nil
	}
	group := sector.Symmetries(p.model)
	if group.Dim() > largestSector {
		return nil
	}

	solvers := []*solver{basisSolver(p, group)}
	if group.BlocksLength() <= longestBlocks {
		solvers = append(solvers, blockSolver(p, group))
	}
	return solvers
}

// basisSolver holds one amplitude for each orbit of states, which suits the many symmetries of a
// periodic lattice.
func basisSolver(p problem, group *sector.Group) *solver {
	const (
		listingCost    = 10  // for each of the 2^N states
		searchCost     = 100 // to find one neighbour, besides a nanosecond for each symmetry
		neighbourBytes = 4
	)
	m := p.model
	cost, flips := p.wholeStateCost(group, group.Dim(), rowCost{alone: 3, perFlip: 2.5})
	cost += math.Ldexp(listingCost, m.Sites)
	if m.Sites > sector.TabulatedSites {
		neighbours := group.Dim() * len(flips)
		if neighbourBytes*neighbours > neighbourMemory {
			return nil
		}
		cost += float64(neighbours) * float64(searchCost+group.Order())
	}

	solve := func(ctx context.Context, r report) error {
		basis, err := sector.New(ctx, m)
		if err != nil {
			return err
		}
		if err := basis.Prepare(ctx, flips); err != nil {
			return err
		}
		return p.evolve(ctx, sectorSpace[*sector.Operator]{basis: basis, sites: m.Sites}, r)
	}
	return &solver{method: wholeStateMethod(group), nanoseconds: cost, solve: solve}
}

// blockSolver holds the state as sector.Blocks, which suits open boxes and models of little symmetry.
func blockSolver(p problem, group *sector.Group) *solver {
	cost, _ := p.wholeStateCost(group, group.BlocksLength(), rowCost{alone: 4, perFlip: 1.4})
	solve := func(ctx context.Context, r report) error {
		blocks := sector.NewBlocks(p.model, group)
		return p.evolve(ctx, sectorSpace[*sector.BlockOperator]{basis: blocks, sites: p.model.Sites}, r)
	}
	return &solver{method: wholeStateMethod(group), nanoseconds: cost, solve: solve}
}

func wholeStateMethod(group *sector.Group) string {
	return fmt.Sprintf("evolution of the whole state, in a symmetric sector of dimension %d", group.Dim())
}

// rowCost is roughly the nanoseconds that one row of a product takes by itself, and for each set of flipped sites.
// For blocks, sector's BenchmarkBlockOperator measures their sum.
type rowCost struct{ alone, perFlip float64 }

// wholeStateCost estimates the nanoseconds of evolve on vectors of the given length. It also returns all the sets of
// sites that H and the observables flip.
func (p problem) wholeStateCost(group *sector.Group, length int, row rowCost) (cost float64, flips []uint32) {
	productCost := func(terms []spin.Term) float64 {
		return float64(length) * (row.alone + row.perFlip*float64(len(group.Flips(terms))))
	}

	allTerms := p.drive.at(0)
	cost = p.evolutionCost(termNorm, length, productCost(allTerms))
	for _, name := range p.moments {
		terms := p.model.FewestTerms(name, 0)
		cost += float64(len(p.times)) * productCost(terms)
		allTerms = append(allTerms, terms...)
	}
	return cost, group.Flips(allTerms)
}

// sectorSpace is the space of a sector.Basis or of sector.Blocks, whose operators have the type O.
type sectorSpace[O operator] struct {
	basis interface {
		Start(ctx context.Context) ([]complex128, error)
		Operator(terms []spin.Term) O
	}
	sites int
}

func (s sectorSpace[O]) start(ctx context.Context) ([]complex128, error) { return s.basis.Start(ctx) }

func (s sectorSpace[O]) operator(hamiltonian []spin.Term) operator {
	return s.basis.Operator(hamiltonian)
}

func (sectorSpace[O]) norm(hamiltonian []spin.Term) float64 { return termNorm(hamiltonian) }

func (s sectorSpace[O]) expectation(terms []spin.Term) stateFunction {
	projected := s.operator(terms)
	return func(ctx context.Context, state []complex128) float64 {
		parts := make([]float64, (len(state)+stretch-1)/stretch)
		_ = parallel.Ranges(ctx, len(state), stretch, func(first, end int) { // the caller checks ctx
			withProduct(projected, state, first, end, func(product []complex128) {
				parts[first/stretch] = real(dot(state[first:end], product))
			})
		})

		sum := 0.0
		for _, part := range parts { // in order, so that the workers do not change the rounding
			sum += part
		}
		return sum
	}
}

func (s sectorSpace[O]) loschmidtRate(start []complex128) stateFunction {
	return func(_ context.Context, state []complex128) float64 {
		return -logEcho(dot(start, state), leastAmplitude) / float64(s.sites)
	}
}

// termNorm bounds the norm of a sum of terms. It shares each product of Sᶻ among its sites. A site's
// share is then Sᶻ·B with B diagonal on other sites, and adds to the site's x and y fields in
// quadrature. The norms of all other terms add.
func termNorm(terms []spin.Term) float64 {
	var shares [sector.MaxSites][3]float64 // by site and axis
	sum := 0.0
	for _, term := range terms {
		norm := math.Ldexp(math.Abs(term.Coeff), -len(term.Factors))
		if len(term.Factors) > 1 && len(flippedBy(term)) > 0 {
			sum += norm
			continue
		}
		for _, factor := range term.Factors {
			shares[factor.Site][factor.Axis] += norm / float64(len(term.Factors))
		}
	}

	for _, share := range shares {
		sum += math.Hypot(math.Hypot(share[spin.X], share[spin.Y]), share[spin.Z])
	}
	return sum
}
