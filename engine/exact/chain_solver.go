package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

const (
	// mostChainSites keeps the orbitals, of which a step holds five copies, within 1 GB.
	mostChainSites = 2048
	// hopCost is the nanoseconds for one entry of h to act on one entry of the orbitals, as measured.
	hopCost = 1.0
	// drivenShare is how much of its general estimate a driven evolution takes, as measured.
	drivenShare = 0.3
	// tailSites is about how far beyond the light cone the orbitals are not negligible.
	tailSites = 15
)

// freeChain follows the orbitals W of a Gaussian state: the 2M×M matrix with ⟨γ γᵀ⟩ = 2 W W†, for M modes.
// Under H = Σ c·(−i γ_p γ_q) they obey i dW/dt = hW, with h_pq = −2ic = −h_qp.
type freeChain struct {
	problem
	*chain
	observables *chainObservables
}

// chainSolver applies to couplings of neighbours in a chain across one axis, with fields along it.
func chainSolver(p problem) *solver {
	if p.model.Sites > mostChainSites {
		return nil
	}
	c := newChain(p)
	if c == nil {
		return nil
	}
	f := freeChain{p, c, newChainObservables(p, c)}
	return &solver{method: "free fermions on a chain", nanoseconds: f.mainCost() + f.checkCost(), solve: f.solve}
}

func (f freeChain) solve(ctx context.Context, r report) error {
	column := slices.Index(f.names, model.Loschmidt)
	checkShare := f.checkCost() / (f.mainCost() + f.checkCost())
	var checks []float64
	if column >= 0 {
		var err error
		checks, err = f.disturbedRates(ctx, func(t float64) { r.advance(checkShare * t) })
		if err != nil {
			return err
		}
		f.negligible = echoNegligible
	}
	start, err := f.orbitals(ctx, f.startContractions())
	if err != nil {
		return err
	}
	measure := func(ctx context.Context, t float64, state []complex128) []float64 {
		values := f.observables.measure(ctx, t, state)
		if column >= 0 {
			values[column] = f.rate(ctx, start, state)
		}
		return values
	}
	return f.propagate(ctx, f.hopping(), slices.Clone(start), measure, report{
		advance: func(t float64) { r.advance(t + checkShare*(f.end()-t)) },
		row: func(row int, values []float64) {
			if column >= 0 {
				values[column] = confirmed(values[column], checks[row])
			}
			r.row(row, values)
		},
	})
}

// hopping gives h times speed, and a bound on its norm that is looser by the factor slack.
type hopping struct {
	*chain
	speed, slack float64
}

func (f freeChain) hopping() hopping { return hopping{chain: f.chain, speed: 1, slack: 1} }

// hop is one entry of h, which is imaginary.
type hop struct {
	column int
	entry  float64
}

// hops is h by rows. It acts on all the orbitals at once.
type hops [][]hop

func (h hopping) hops(hamiltonian []spin.Term) hops {
	rows := make(hops, 2*h.modes)
	for _, term := range hamiltonian {
		factors, factor := h.placed(term.Factors)
		product, _ := h.asBilinear(factors)
		entry := -2 * h.speed * factor * term.Coeff * product.coeff
		if entry != 0 {
			rows[product.first] = append(rows[product.first], hop{product.last, entry})
			rows[product.last] = append(rows[product.last], hop{product.first, -entry})
		}
	}
	return rows
}

func (h hopping) operator(hamiltonian []spin.Term) operator { return h.hops(hamiltonian) }

// norm is Gershgorin's bound, the largest sum of magnitudes in a row.
func (h hopping) norm(hamiltonian []spin.Term) float64 {
	largest := 0.0
	for _, row := range h.hops(hamiltonian) {
		sum := 0.0
		for _, one := range row {
			sum += math.Abs(one.entry)
		}
		largest = max(largest, sum)
	}
	return h.slack * largest
}

func (h hops) ApplyRows(dst, src []complex128, first int) {
	clear(dst)
	modes := len(h) / 2
	for row, offset := first/modes, first%modes; len(dst) > 0; row, offset = row+1, 0 {
		length := min(len(dst), modes-offset)
		for _, one := range h[row] {
			cmplxs.AddScaled(dst[:length], complex(0, one.entry), src[one.column*modes+offset:][:length])
		}
		dst = dst[length:]
	}
}

// spread estimates how many places an orbital covers, on average over the rows.
func (f freeChain) spread() float64 {
	if !f.isAlongAxes() {
		return float64(f.modes)
	}
	phase := f.hopping().norm(f.drive.integrator(math.Abs)(f.end()))
	return min(float64(f.modes), phase+2*tailSites)
}

// orbitalsCost estimates the nanoseconds to find the orbitals at all rows.
func (f freeChain) orbitalsCost() float64 {
	modes := float64(f.modes)
	product := hopCost * 2 * float64(len(f.drive.terms)) * modes
	evolution := f.evolutionCost(f.hopping().norm, 2*f.modes*f.modes, product)
	if !f.drive.constant {
		evolution *= drivenShare
	}
	return modes*modes*f.spread() + evolution
}

func (f freeChain) mainCost() float64 {
	measuring := float64(len(f.times)) * f.observables.cost(f.spread())
	return max(f.orbitalsCost(), f.checkCost()) + measuring
}
