package dtwa

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// solveAverage takes the problem of a typical draw, whose step then holds for all. Every column is formed in a draw,
// and then averaged. It returns the table so far with any error.
func (p *problem) solveAverage(ctx context.Context, s quench.Settings, o Options) (table *Table, err error) {
	s.Dt, s.Every, s.Samples = p.Settings.Dt, p.Settings.Every, p.Settings.Samples
	var mean estimate.OverDraws
	var pace pace

	for done := int64(0); done < s.Realizations; {
		number := s.Realization + done
		draw, err := newProblem(s.Draw(number))
		if err != nil {
			return table, fmt.Errorf("in realization %d: %w", number, err)
		}
		sampled := draw.newTally()
		sampled.key.Seed = rand.NewPCG(s.Seed, uint64(number)).Uint64()
		err = sampled.fill(
			ctx,
			s.Samples,
			func() { o.progress(done*p.goal()+sampled.samples, s.Realizations*p.goal()) },
		)
		if err != nil {
			return table, err
		}

		columns := sampled.columns()
		values := make([][]float64, len(columns))
		for i, column := range columns {
			for _, value := range column.Values {
				values[i] = append(values[i], value.Debiased())
			}
		}
		mean.Add(values, draw.Columns.Lacking)
		done++

		table = p.emptyTable(s)
		table.Samples, table.Goal = done*p.goal(), s.Realizations*p.goal()
		table.Values, table.Errors = mean.Result()
		for i, errs := range table.Errors {
			for row, err := range errs {
				errs[row] = math.Hypot(err, draw.roundingErr(columns[i], row))
			}
		}
		table.noticeDoubts(done, "draws")
		if o.Improved != nil {
			pace.ifDue(func() { o.Improved(table) })
		}
	}
	return table, nil
}
