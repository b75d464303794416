package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// mostChainSites keeps the orbitals, of which a step holds five copies, within 1 GB.
const mostChainSites = 2048

// freeChain follows the orbitals W of a Gaussian state: the 2M×M matrix with ⟨γ γᵀ⟩ = 2 W W†, for M modes.
// Under H = Σ c·(−i γ_p γ_q) they obey
//
//	i dW/dt = hW,    h_pq = −2ic = −h_qp.
//
// The vector that is propagated is W, row by row. chain_fermions.go turns spins into fermions, and chain_start.go
// finds W(0). From W(t), chain_observables.go gives the moments as Pfaffians, and chain_echo.go λ as a determinant.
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
	f := freeChain{problem: p, chain: c, observables: newChainObservables(p, c)}
	return &solver{method: "free fermions on a chain", nanoseconds: f.mainCost() + f.checkCost(), solve: f.solve}
}

func (f freeChain) solve(ctx context.Context, r report) error {
	if !f.observesRate() {
		return f.evolveOrbitals(ctx, r)
	}

	checkShare := f.checkCost() / (f.mainCost() + f.checkCost())
	checks, err := f.disturbedRates(ctx, func(t float64) { r.advance(checkShare * t) })
	if err != nil {
		return err
	}

	rate := slices.Index(f.moments, model.Loschmidt)
	f.negligible = echoNegligible
	return f.evolveOrbitals(ctx, report{
		advance: func(t float64) { r.advance(t + checkShare*(f.end()-t)) },
		row: func(row int, values []float64) {
			values[rate] = confirmed(values[rate], checks[row])
			r.row(row, values)
		},
	})
}

// evolveOrbitals reports every row, with a λ that is still to be confirmed.
func (f freeChain) evolveOrbitals(ctx context.Context, r report) error {
	start, err := f.orbitals(ctx, f.startContractions())
	if err != nil {
		return err
	}
	measure := func(ctx context.Context, t float64, state []complex128) []float64 {
		values := f.observables.measure(ctx, t, state)
		if i := slices.Index(f.moments, model.Loschmidt); i >= 0 {
			values[i] = f.rate(ctx, start, state)
		}
		return values
	}
	return f.propagate(ctx, f.hopping(), slices.Clone(start), measure, r)
}

// rowsOf cuts the orbitals into their rows, one for each Majorana operator.
func (c *chain) rowsOf(orbitals []complex128) [][]complex128 {
	return slices.Collect(slices.Chunk(orbitals, c.modes))
}

// hopping is the dynamics of the orbitals. It gives h times speed, and a bound on its norm that is looser by the factor
// slack. Both are 1 except in the check of λ.
type hopping struct {
	*chain
	speed, slack float64
}

func (f freeChain) hopping() hopping { return hopping{chain: f.chain, speed: 1, slack: 1} }

// hop is one entry of h, which is imaginary.
type hop struct {
	column int
	imag   float64
}

// hopMatrix is h by rows. It acts on all the orbitals at once.
type hopMatrix [][]hop

func (h hopping) matrix(hamiltonian []spin.Term) hopMatrix {
	rows := make(hopMatrix, 2*h.modes)
	for _, term := range hamiltonian {
		factors, multiple := h.placed(term.Factors)
		product, _ := h.asBilinear(factors)
		entry := -2 * h.speed * multiple * term.Coeff * product.coeff
		if entry != 0 {
			rows[product.first] = append(rows[product.first], hop{column: product.last, imag: entry})
			rows[product.last] = append(rows[product.last], hop{column: product.first, imag: -entry})
		}
	}
	return rows
}

func (h hopping) operator(hamiltonian []spin.Term) operator { return h.matrix(hamiltonian) }

// norm is Gershgorin's bound, the largest sum of magnitudes in a row.
func (h hopping) norm(hamiltonian []spin.Term) float64 {
	largest := 0.0
	for _, row := range h.matrix(hamiltonian) {
		sum := 0.0
		for _, entry := range row {
			sum += math.Abs(entry.imag)
		}
		largest = max(largest, sum)
	}
	return h.slack * largest
}

// ApplyRows counts in entries of the vector, so dst may begin and end within a row of W.
func (h hopMatrix) ApplyRows(dst, src []complex128, first int) {
	clear(dst)
	modes := len(h) / 2
	offset := first % modes
	for row := first / modes; len(dst) > 0; row++ {
		length := min(len(dst), modes-offset)
		for _, entry := range h[row] {
			cmplxs.AddScaled(dst[:length], complex(0, entry.imag), src[entry.column*modes+offset:][:length])
		}
		dst = dst[length:]
		offset = 0
	}
}

// spread estimates how many places an orbital covers, on average over the rows.
func (f freeChain) spread() float64 {
	const tailSites = 15 // about how far beyond the light cone the orbitals are not negligible

	if !f.isAlongAxes() {
		return float64(f.modes)
	}
	lightCone := f.hopping().norm(f.drive.magnitudesUntil(f.end()))
	return min(float64(f.modes), lightCone+2*tailSites)
}

// orbitalsCost estimates the nanoseconds to find the orbitals at all rows.
func (f freeChain) orbitalsCost() float64 {
	const (
		hopCost     = 1.0 // for one entry of h to act on one entry of the orbitals, as measured
		drivenShare = 0.3 // how much of its general estimate a driven evolution takes, as measured
	)
	modes := float64(f.modes)
	productCost := hopCost * 2 * float64(len(f.drive.terms)) * modes
	evolution := f.evolutionCost(f.hopping().norm, 2*f.modes*f.modes, productCost)
	if !f.drive.constant {
		evolution *= drivenShare
	}
	start := modes * modes * f.spread()
	return start + evolution
}

// mainCost estimates the nanoseconds of evolveOrbitals. With λ, that does all the work of the check again.
func (f freeChain) mainCost() float64 {
	measuring := float64(len(f.times)) * f.observables.cost(f.spread())
	return max(f.orbitalsCost(), f.checkCost()) + measuring
}
