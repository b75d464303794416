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
	largestSector   = 1 << 20
	neighbourMemory = 1 << 29 // bytes that a sector beyond sector.TabulatedSites may keep
)

// wholeStateSolvers evolve the state within the sector of the quench's symmetries. Either may be nil.
func wholeStateSolvers(p problem) []*solver {
	if p.model.Sites > sector.MaxSites {
		return nil
	}
	group := sector.Symmetries(p.model)
	if group.Dim() > largestSector {
		return nil
	}
	solvers := []*solver{sectorSolver(p, group)}
	if group.BlocksLength() <= 2*largestSector {
		solvers = append(solvers, blockSolver(p, group))
	}
	return solvers
}

func wholeStateMethod(group *sector.Group) string {
	return fmt.Sprintf("evolution of the whole state, in a symmetric sector of dimension %d", group.Dim())
}

// wholeStateCost estimates the nanoseconds of evolve, from those that one row of a product takes by
// itself and for each set of flipped sites. It also returns all those sets.
func (p problem) wholeStateCost(group *sector.Group, length int, perRow, perFlip float64) (float64, []uint32) {
	product := func(terms []spin.Term) float64 {
		return float64(length) * (perRow + perFlip*float64(len(group.Flips(terms))))
	}
	all := p.drive.at(0)
	cost := p.evolutionCost(termNorm, length, product(all))
	for _, name := range p.names {
		terms := p.model.FewestTerms(name, 0)
		cost += float64(len(p.times)) * product(terms)
		all = append(all, terms...)
	}
	return cost, group.Flips(all)
}

// sectorSolver holds one amplitude for each orbit of states, which suits the many symmetries of a
// periodic lattice.
func sectorSolver(p problem, group *sector.Group) *solver {
	m, dim := p.model, group.Dim()
	cost, flips := p.wholeStateCost(group, dim, 3, 2.5)
	cost += math.Ldexp(10, m.Sites)
	if m.Sites > sector.TabulatedSites {
		if 4*dim*len(flips) > neighbourMemory {
			return nil
		}
		cost += float64(dim*len(flips)) * float64(100+group.Order())
	}
	return &solver{
		method:      wholeStateMethod(group),
		nanoseconds: cost,
		solve: func(ctx context.Context, r report) error {
			basis, err := sector.New(ctx, m)
			if err != nil {
				return err
			}
			if err := basis.Prepare(ctx, flips); err != nil {
				return err
			}
			return p.evolve(ctx, sectorSpace[*sector.Operator]{basis, m.Sites}, r)
		},
	}
}

// blockSolver holds the state as sector.Blocks, which suits open boxes and models of little symmetry.
func blockSolver(p problem, group *sector.Group) *solver {
	cost, _ := p.wholeStateCost(group, group.BlocksLength(), 4, 1.4)
	return &solver{
		method:      wholeStateMethod(group),
		nanoseconds: cost,
		solve: func(ctx context.Context, r report) error {
			return p.evolve(ctx, sectorSpace[*sector.BlockOperator]{sector.NewBlocks(p.model, group), p.model.Sites}, r)
		},
	}
}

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

func (s sectorSpace[O]) observable(terms []spin.Term) observable {
	projected := s.operator(terms)
	return func(ctx context.Context, state []complex128) float64 {
		parts := make([]float64, (len(state)+stretch-1)/stretch)
		_ = parallel.Ranges(ctx, len(state), stretch, func(first, end int) { // the caller checks ctx
			withProduct(projected, state, first, end, func(rows []complex128) { parts[first/stretch] = real(dot(state[first:end], rows)) })
		})
		sum := 0.0
		for _, part := range parts {
			sum += part
		}
		return sum
	}
}

func (s sectorSpace[O]) loschmidt(start []complex128) observable {
	return func(_ context.Context, state []complex128) float64 {
		return -logEcho(dot(start, state), leastAmplitude) / float64(s.sites)
	}
}

// termNorm bounds the norm of a sum of terms. It shares each product of Sᶻ among its sites. A site's
// share is then Sᶻ·B with B diagonal on other sites, and adds to the site's x and y fields in
// quadrature. The norms of all other terms add.
func termNorm(terms []spin.Term) float64 {
	var sites [sector.MaxSites][3]float64
	sum := 0.0
	for _, term := range terms {
		norm := math.Ldexp(math.Abs(term.Coeff), -len(term.Factors))
		if len(term.Factors) > 1 && len(flippedBy(term)) > 0 {
			sum += norm
			continue
		}
		for _, factor := range term.Factors {
			sites[factor.Site][factor.Axis] += norm / float64(len(term.Factors))
		}
	}
	for _, site := range sites {
		sum += math.Hypot(math.Hypot(site[spin.X], site[spin.Y]), site[spin.Z])
	}
	return sum
}
