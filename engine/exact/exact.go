// Package exact solves a quench without sampling, where its size or its form allows:
//
//   - any model of up to 20 spins, and up to 30 where its symmetries leave about 10⁶ states;
//   - equal couplings of all pairs, with uniform fields and start, at any size, as one large spin;
//   - XX, XY and transverse Ising chains of up to 2048 sites by free fermions, if they are open and start from a
//     product state, or start from a state of definite parity; the Ising ring from plus or cat at any length;
//   - any model with terms along z alone at any size, in closed form, except for the Loschmidt rate.
//
// [SolveInfinite] approaches the infinite chain, square or cubic lattice through such solutions.
//
// Of the settings it reads the model, the start, the times and the observables.
package exact

import (
	"context"
	"fmt"
	"slices"
	"time"

	"weiss/engine/internal/model"
	named "weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/sector"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// Table holds the observables at t = 0, Every, 2·Every, … up to TMax.
type Table struct {
	Times  []float64
	Names  []string    // the settings' Columns
	Values [][]float64 // [name][row]; NaN where a value is undefined, or a Loschmidt amplitude is lost in rounding
	Method string      // how it was solved, in a few words

	Hamiltonian string // written out
}

const (
	longestSolve = 24 * time.Hour  // as estimated
	mostValues   = 20_000_000      // rows × observables
	mostPairs    = 1024 * 1023 / 2 // that a power couples, or an observable sums over
)

// problem is what a solver needs of the settings.
type problem struct {
	model   *model.Model
	drive   drive
	times   []float64
	names   []string // the moments
	columns *model.Columns

	uniform  *model.Model // of uniformModel; may be nil
	unlisted bool         // the pairs are too many to list, so that there is no drive and only a large spin will do

	negligible float64 // the size of the first term that a series in time leaves out
	rowsMemory int64   // bytes for the states of the rows that share one series
}

// solver is one way to solve a problem.
type solver struct {
	method      string
	nanoseconds float64 // on one core, roughly
	solve       func(ctx context.Context, r report) error
}

// report takes a solver's results as they come.
type report struct {
	advance func(t float64)
	row     func(row int, values []float64)
}

// Estimate returns at once roughly how long [Solve] takes on one core. For bad settings, or a
// quench beyond the limits, the error is a *quench.Error that states them.
func Estimate(s quench.Settings) (time.Duration, error) {
	_, chosen, err := choose(s)
	return time.Duration(chosen.nanoseconds), err
}

// Solve computes the table on all cores. It refuses what [Estimate] refuses, and returns the
// context's error once that is cancelled. progress, which may be nil, is called on the caller's
// goroutine with a fraction that rises to 1.
func Solve(ctx context.Context, s quench.Settings, progress func(fraction float64)) (*Table, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p, chosen, err := choose(s)
	if err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(float64) {}
	}
	table, err := p.tabulate(ctx, chosen, progress)
	if err == nil {
		table.Hamiltonian = model.Describe(s)
	}
	return table, err
}

func newProblem(s quench.Settings) (problem, error) {
	p := problem{times: rowTimes(s), negligible: 1e-15, rowsMemory: 1 << 27}
	var err error
	p.model, err = model.BuildAt(s, p.times)
	if err != nil {
		return p, err
	}
	p.columns, err = model.NewColumns(p.model, s)
	if err != nil {
		return p, err
	}
	p.names = p.columns.Moments
	p.uniform = uniformModel(p.model)
	refusal := p.checkPairs(s)
	if refusal == nil && p.hasTooManyCouplings() {
		refusal = tooLarge(s)
	}
	p.unlisted = refusal != nil
	if !p.unlisted {
		p.drive = newDrive(p.model)
	} else if p.uniform == nil {
		return p, refusal
	}
	return p, nil
}

// hasTooManyCouplings reports whether no solver that lists the pairs of a power could apply.
func (p problem) hasTooManyCouplings() bool {
	m := p.model
	alongZ := !slices.ContainsFunc(m.LongRange, func(c model.LongRange) bool { return c.Axis != spin.Z }) &&
		!slices.ContainsFunc(m.Fields, func(f model.Interaction) bool { return f.Factors[0].Axis != spin.Z })
	isChain := m.Pairs != nil && m.Pairs.Count <= m.Sites
	return len(m.LongRange) > 0 && m.Sites > sector.MaxSites && !isChain && (!alongZ || m.Pairs.Count > mostPairs)
}

// checkPairs refuses sums over more pairs of sites than any solver could list.
func (p problem) checkPairs(s quench.Settings) error {
	for _, text := range p.names {
		if name, _ := named.Parse(text); name.Kind == named.Pairs && p.model.DistinctPairs() > mostPairs {
			return &quench.Error{Key: "observe", Value: s.Get("observe"), Problem: fmt.Sprintf(
				"sums over %d pairs of sites that no symmetry of the quench makes alike; the limit for an exact solution is %d", p.model.DistinctPairs(), mostPairs)}
		}
	}
	return nil
}

func rowTimes(s quench.Settings) []float64 {
	times := make([]float64, model.RowCount(s.TMax, s.Every))
	for row := range times {
		times[row] = model.Tidy(float64(row) * s.Every) // so that 3 × 0.7 is not before a jump at 2.1
	}
	return times
}

func (p problem) end() float64 { return p.times[len(p.times)-1] }

// choose returns the quickest solver that applies.
func choose(s quench.Settings) (problem, solver, error) {
	if err := s.Validate(); err != nil {
		return problem{}, solver{}, err
	}
	p, err := newProblem(s)
	if err != nil {
		return p, solver{}, err
	}
	if values := len(p.times) * len(p.columns.Names); values > mostValues {
		return p, solver{}, &quench.Error{Key: "every", Value: s.Get("every"), Problem: fmt.Sprintf(
			"gives %d values for %d observables, and the limit is %d", values, len(p.columns.Names), mostValues)}
	}
	best := quickest(p.solvers(s)...)
	if best == nil {
		return p, solver{}, tooLarge(s)
	}
	if !(best.nanoseconds <= float64(longestSolve)) {
		return p, solver{}, &quench.Error{Key: "t-max", Value: s.Get("t-max"), Problem: fmt.Sprintf(
			"the exact solution would take about %.2g hours, and the limit is %g; lower t-max, the couplings or the number of rows",
			best.nanoseconds/float64(time.Hour), longestSolve.Hours())}
	}
	return p, *best, nil
}

// solvers returns those to choose from, of which any may be nil.
func (p problem) solvers(s quench.Settings) []*solver {
	if p.unlisted {
		return []*solver{largeSpinSolver(p)}
	}
	special := quickest(commutingSolver(p), ringSolver(p, s), largeSpinSolver(p), chainSolver(p))
	if special != nil && slices.Contains(p.names, model.Loschmidt) {
		return []*solver{special} // it keeps a rate that the whole state would lose in rounding
	}
	return append(wholeStateSolvers(p), special)
}

// quickest returns nil if all the candidates are.
func quickest(candidates ...*solver) *solver {
	var best *solver
	for _, candidate := range candidates {
		if candidate != nil && (best == nil || candidate.nanoseconds < best.nanoseconds) {
			best = candidate
		}
	}
	return best
}

func tooLarge(s quench.Settings) error {
	key := layoutKey(s)
	return &quench.Error{Key: key, Value: s.Get(key), Problem: fmt.Sprintf(
		"%d spins are too many to solve exactly. The limit is 20 spins, or 30 where symmetry leaves at most 2^20 "+
			"states (as on a periodic 5x5 or 3x3x3 from a uniform start). Larger quenches that work: power = 0 with "+
			"uniform fields and start; XX, XY and transverse Ising chains of up to %d sites, open from a product "+
			"state, or periodic with every spin along the field's axis; the Ising ring from plus or cat; and, "+
			"without loschmidt, couplings and fields along z alone (with power, up to %d pairs)",
		s.SiteCount(), mostChainSites, mostPairs)}
}

// layoutKey names the setting that gives the sites.
func layoutKey(s quench.Settings) string {
	switch {
	case len(s.Positions) > 0:
		return "positions"
	case len(s.Lattice) == 0:
		return "sites"
	}
	return "lattice"
}

func (p problem) tabulate(ctx context.Context, chosen solver, progress func(float64)) (*Table, error) {
	table := &Table{Times: p.times, Names: slices.Clone(p.columns.Names), Method: chosen.method}
	for range table.Names {
		table.Values = append(table.Values, make([]float64, len(p.times)))
	}
	err := chosen.solve(ctx, report{
		advance: func(t float64) {
			if t < p.end() {
				progress(t / p.end())
			}
		},
		row: func(row int, values []float64) {
			for i, value := range p.columns.At(p.times[row], values) {
				table.Values[i][row] = value + 0 // adding 0 turns −0 into 0
			}
		},
	})
	if err != nil {
		return nil, err
	}
	progress(1)
	return table, nil
}
