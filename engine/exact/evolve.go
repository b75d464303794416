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

// space is a way to hold the state as a vector: the symmetric sector, or the modes of a ring.
type space interface {
	dynamics
	start(ctx context.Context) ([]complex128, error)
	observable(terms []spin.Term) observable
	// loschmidt is λ as a function of the state.
	loschmidt(start []complex128) observable
}

// operator sets dst to rows first, first+1, … of its product with src.
type operator interface {
	ApplyRows(dst, src []complex128, first int)
}

// observable may return anything once ctx is cancelled.
type observable func(ctx context.Context, state []complex128) float64

// measurement returns the moments of a state at time t, and may return anything once ctx is cancelled.
type measurement func(ctx context.Context, t float64, state []complex128) []float64

const (
	rowsPerStep       = 16      // that share one series
	observablesMemory = 1 << 26 // bytes for those kept from row to row
)

// evolve reports every row.
func (p problem) evolve(ctx context.Context, in space, r report) error {
	start, err := in.start(ctx)
	if err != nil {
		return err
	}
	return p.propagate(ctx, in, start, p.measurer(in, start), r)
}

// propagate steps from kink to kink, never across one. It takes start for its own use.
func (p problem) propagate(ctx context.Context, in dynamics, start []complex128, measure measurement, r report) error {
	walker := newPropagator(start, p.negligible)
	r.row(0, measure(ctx, 0, walker.state))
	mostRows := max(1, min(rowsPerStep, int(p.rowsMemory/16)/len(start)))
	row, edges := 1, p.drive.kinks(p.end())
	for i, to := range edges[1:] {
		piece := p.segment(in, edges[i], to)
		for t := piece.from; t < to; {
			next := min(to, max(t+piece.longestStep(), math.Nextafter(t, to)), p.times[min(row+mostRows, len(p.times))-1])
			rows := 0
			for row+rows < len(p.times) && p.times[row+rows] <= next {
				rows++
			}
			stops := slices.Compact(append(slices.Clone(p.times[row:row+rows]), next))
			states, err := walker.step(ctx, piece, t, stops, func(share float64) { r.advance(t + share*(next-t)) })
			if err != nil {
				return err
			}
			for _, state := range states[:rows] {
				r.row(row, measure(ctx, p.times[row], state))
				row++
			}
			t = next
			r.advance(t)
		}
	}
	return ctx.Err()
}

func (p problem) segment(in dynamics, from, to float64) segment {
	first, change := p.drive.at(from), p.drive.before(to)
	piece := segment{from: from, to: to, first: in.operator(first), norm: max(in.norm(first), in.norm(change))}
	for i := range change {
		change[i].Coeff -= first[i].Coeff
	}
	piece.changeNorm = in.norm(change)
	if piece.changeNorm > 0 {
		piece.change = in.operator(change)
	}
	return piece
}

func (p problem) measurer(in space, start []complex128) measurement {
	observables := make([]observable, len(p.names))
	if i := slices.Index(p.names, model.Loschmidt); i >= 0 {
		observables[i] = in.loschmidt(slices.Clone(start))
	}
	return func(ctx context.Context, t float64, state []complex128) []float64 {
		values := make([]float64, len(p.names))
		for i, name := range p.names {
			switch {
			case ctx.Err() != nil:
				return values
			case observables[i] == nil || name == model.Energy && !p.drive.constant:
				observables[i] = in.observable(p.model.FewestTerms(name, t))
			}
			values[i] = observables[i](ctx, state)
			if 8*len(state)*(i+1) > observablesMemory && name != model.Loschmidt {
				observables[i] = nil
			}
		}
		return values
	}
}

// evolutionCost estimates the nanoseconds of evolve, without its observables, from those of one
// product of H with a vector of the given length.
func (p problem) evolutionCost(norm func([]spin.Term) float64, length int, product float64) float64 {
	phase := norm(p.drive.integrator(math.Abs)(p.end()))
	segments := float64(len(p.drive.kinks(p.end())) - 1)
	rows := float64(len(p.times))
	products := 1.3*phase + 20*(segments+rows/rowsPerStep)
	if !p.drive.constant {
		products = 2 * (5*phase + 15*(segments+rows/rowsPerStep))
	}
	return products*(product+10*float64(length)+1000) + (segments+rows)*1000*float64(len(p.drive.terms))
}

// leastAmplitude is where rounding, near 10⁻¹⁵, spoils the sixth decimal of an amplitude's logarithm.
const leastAmplitude = 1e-9

// logEcho returns ln|amplitude|², or NaN if the amplitude is below least.
func logEcho(amplitude complex128, least float64) float64 {
	echo := real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude)
	if echo < least*least {
		return math.NaN()
	}
	return math.Log(min(echo, 1))
}
