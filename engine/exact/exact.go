package exact

import (
	"context"
	"slices"
	"time"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// Table holds the observables at t = 0, Every, 2·Every, … up to TMax.
type Table struct {
	Times  []float64
	Names  []string    // the settings' Columns
	Values [][]float64 // [name][row]; NaN where a value is undefined, or a Loschmidt amplitude is lost in rounding
	// Errors is nil unless the Values are a mean over draws of the disorder. It then holds the standard error of each.
	Errors [][]float64
	Draws  int64  // in that mean; fewer than were asked for if Solve also returns the context's error
	Method string // how it was solved, in a few words

	Hamiltonian string // written out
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
	if progress == nil {
		progress = func(float64) {}
	}

	if s.IsAverage() {
		return solveAverage(ctx, s, progress)
	}
	p, chosen, err := choose(s)
	if err != nil {
		return nil, err
	}
	table, err := p.tabulate(ctx, chosen, progress)
	if err != nil {
		return nil, err
	}
	table.Hamiltonian = model.Describe(s)
	return table, nil
}

// tabulate runs a solver, and works out the columns from the moments that it reports.
func (p problem) tabulate(ctx context.Context, chosen solver, progress func(fraction float64)) (*Table, error) {
	table := &Table{
		Times:  p.times,
		Names:  slices.Clone(p.columns.Names),
		Values: zeroColumns(len(p.columns.Names), len(p.times)),
		Method: chosen.method,
	}
	err := chosen.solve(ctx, report{
		advance: func(t float64) {
			if t < p.end() {
				progress(t / p.end())
			}
		},
		row: func(row int, moments []float64) {
			for i, value := range p.columns.At(p.times[row], moments) {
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

func zeroColumns(columns, rows int) [][]float64 {
	var values [][]float64
	for range columns {
		values = append(values, make([]float64, rows))
	}
	return values
}
