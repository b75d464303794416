package exact

import (
	"context"
	"fmt"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// solveAverage solves each draw of the disorder in turn. Every column is formed in a draw, and then averaged. If it is
// cancelled, it also returns the mean so far.
func solveAverage(ctx context.Context, s quench.Settings, progress func(fraction float64)) (*Table, error) {
	if _, err := Estimate(s); err != nil {
		return nil, err
	}

	var mean estimate.OverDraws
	var table *Table
	for done := range s.Realizations {
		p, chosen, err := choose(s.Draw(s.Realization + done))
		var draw *Table
		if err == nil {
			draw, err = p.tabulate(ctx, chosen, func(fraction float64) {
				progress((float64(done) + fraction) / float64(s.Realizations))
			})
		}
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return nil, fmt.Errorf("in realization %d: %w", s.Realization+done, err)
		}
		mean.Add(draw.Values, p.columns.Lacking)
		table = draw
		table.Draws = done + 1
	}
	if table == nil {
		return nil, ctx.Err()
	}
	table.Values, table.Errors = mean.Result()
	table.Hamiltonian = model.Describe(s)
	return table, ctx.Err()
}
