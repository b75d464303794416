package exact

import (
	"context"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// dynamics says how H acts on a vector.
type dynamics interface {
	operator(hamiltonian []spin.Term) operator
	// norm bounds the norm of operator(hamiltonian).
	norm(hamiltonian []spin.Term) float64
}

// space is a way to hold the state as a vector, whose moments are measured one by one: the symmetric sector, or the
// modes of a ring.
type space interface {
	dynamics
	start(ctx context.Context) ([]complex128, error)
	expectation(terms []spin.Term) stateFunction
	loschmidtRate(start []complex128) stateFunction
}

// operator sets dst to rows first, first+1, … of its product with src.
type operator interface {
	ApplyRows(dst, src []complex128, first int)
}

// stateFunction returns one moment of a state, and may return anything once ctx is cancelled.
type stateFunction func(ctx context.Context, state []complex128) float64

// measurement returns all the moments of a state at time t, and may return anything once ctx is cancelled.
type measurement func(ctx context.Context, t float64, state []complex128) []float64

const (
	// rowsPerStep is the most rows that share one series. More of them save products with H, but each takes a vector.
	rowsPerStep = 16
	// observablesMemory is the bytes for the operators that are kept from row to row. Others are built anew each time.
	observablesMemory = 64 << 20

	float64Bytes    = 8
	complex128Bytes = 16
)

// evolve reports every row.
func (p problem) evolve(ctx context.Context, in space, r report) error {
	start, err := in.start(ctx)
	if err != nil {
		return err
	}
	return p.propagate(ctx, in, start, p.measurer(in, start), r)
}

// propagate solves i dv/dt = H(t)·v and reports every row. It steps from kink to kink, never across one, and
// overwrites start.
func (p problem) propagate(ctx context.Context, in dynamics, start []complex128, measure measurement, r report) error {
	r.row(0, measure(ctx, 0, start))
	nextRow := 1

	stepper := newPropagator(start, p.negligible)
	mostRows := max(1, min(rowsPerStep, int(p.rowsMemory/complex128Bytes)/len(start)))
	kinks := p.drive.kinks(p.end())
	for i := range len(kinks) - 1 {
		piece := p.segment(in, kinks[i], kinks[i+1])
		for t := piece.from; t < piece.to; {
			rowsAhead := p.times[nextRow:min(nextRow+mostRows, len(p.times))]
			stops, rows := piece.nextStops(t, rowsAhead)
			end := stops[len(stops)-1]

			advance := func(share float64) { r.advance(t + share*(end-t)) }
			states, err := stepper.step(ctx, piece, t, stops, advance)
			if err != nil {
				return err
			}
			for _, state := range states[:rows] {
				r.row(nextRow, measure(ctx, p.times[nextRow], state))
				nextRow++
			}

			t = end
			r.advance(t)
		}
	}
	return ctx.Err()
}

// nextStops returns the times at which the step from t is to give the state: so many of the rows ahead, and its end.
func (s segment) nextStops(t float64, rowsAhead []float64) (stops []float64, rows int) {
	furthest := max(t+s.longestStep(), math.Nextafter(t, s.to)) // a step must move on, however large H is
	end := min(furthest, s.to, rowsAhead[len(rowsAhead)-1])
	for rows < len(rowsAhead) && rowsAhead[rows] <= end {
		rows++
	}
	stops = append(slices.Clone(rowsAhead[:rows]), end)
	return slices.Compact(stops), rows
}

// segment returns H between two kinks.
func (p problem) segment(in dynamics, from, to float64) segment {
	first := p.drive.at(from)
	last := p.drive.before(to)
	change := slices.Clone(last)
	subtractTerms(change, first)

	piece := segment{
		from:       from,
		to:         to,
		first:      in.operator(first),
		norm:       max(in.norm(first), in.norm(last)),
		changeNorm: in.norm(change),
	}
	if piece.changeNorm > 0 {
		piece.change = in.operator(change)
	}
	return piece
}

// measurer builds each moment's function when it is first needed, and keeps as many as fit in observablesMemory.
func (p problem) measurer(in space, start []complex128) measurement {
	functions := make([]stateFunction, len(p.moments))
	if i := slices.Index(p.moments, model.Loschmidt); i >= 0 {
		functions[i] = in.loschmidtRate(slices.Clone(start))
	}
	mostKept := observablesMemory / (float64Bytes * len(start)) // each may hold a diagonal

	return func(ctx context.Context, t float64, state []complex128) []float64 {
		values := make([]float64, len(p.moments))
		for i, name := range p.moments {
			if ctx.Err() != nil {
				break
			}
			if functions[i] == nil || p.changesInTime(name) {
				functions[i] = in.expectation(p.model.FewestTerms(name, t))
			}
			values[i] = functions[i](ctx, state)
			if i >= mostKept && name != model.Loschmidt {
				functions[i] = nil
			}
		}
		return values
	}
}

// changesInTime reports whether the terms of a moment do.
func (p problem) changesInTime(moment string) bool {
	return moment == model.Energy && !p.drive.constant
}

// evolutionCost estimates the nanoseconds of propagate, without its observables, from those of one
// product of H with a vector of the given length.
func (p problem) evolutionCost(norm func([]spin.Term) float64, length int, productCost float64) float64 {
	// These are round figures. A series has some terms for each unit of ‖H‖·time, and a tail in which they fall off.
	const (
		chebyshevTermsPerPhase = 1.3
		chebyshevTail          = 20
		taylorTermsPerPhase    = 5
		taylorTail             = 15

		amplitudeCost = 10   // to add one amplitude of a term to the sums
		passCost      = 1000 // to hand a term to the cores
		buildingCost  = 1000 // for each term of H, in each segment and row
	)
	phase := norm(p.drive.magnitudesUntil(p.end()))
	segments := float64(len(p.drive.kinks(p.end())) - 1)
	rows := float64(len(p.times))
	steps := segments + rows/rowsPerStep

	products := chebyshevTermsPerPhase*phase + chebyshevTail*steps
	if !p.drive.constant {
		products = 2 * (taylorTermsPerPhase*phase + taylorTail*steps) // with H and with its change
	}
	series := products * (productCost + amplitudeCost*float64(length) + passCost)
	building := (segments + rows) * buildingCost * float64(len(p.drive.terms))
	return series + building
}

// leastAmplitude is where rounding, near 10⁻¹⁵, spoils the sixth decimal of an amplitude's logarithm.
const leastAmplitude = 1e-9

// logEcho returns ln|amplitude|², or NaN if the amplitude is below least.
func logEcho(amplitude complex128, least float64) float64 {
	squared := real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude)
	if squared < least*least {
		return math.NaN()
	}
	return math.Log(min(squared, 1))
}
