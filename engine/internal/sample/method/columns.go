package method

import (
	"context"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/workers/parallel"
)

// ColumnsOf takes a series for each of the moments, and jackknifes each function of them as a whole.
func (s *Setup) ColumnsOf(ctx context.Context, moments []Series) ([]Series, error) {
	for i := range moments {
		moments[i].Range = s.Columns.MomentRanges[i]
	}

	columns := make([]Series, len(s.Columns.Names))
	var functions []model.Function
	for _, f := range s.Columns.Functions {
		if f.At == nil { // the column is a moment
			for _, column := range f.Columns {
				columns[column] = moments[f.Moments[0]]
				columns[column].Name = s.Columns.Names[column]
			}
			continue
		}
		functions = append(functions, f)
		for i, column := range f.Columns {
			used := append([]int{f.Moments[i]}, f.SharedMoments()...)
			columns[column] = s.emptyColumn(column, used, moments)
		}
	}
	if len(functions) == 0 {
		return columns, nil
	}

	return columns, parallel.Tasks(ctx, s.Rows, func(row int) error {
		for _, f := range functions {
			s.evaluate(f, row, moments, columns)
		}
		return nil
	})
}

// evaluate sets one row of a function's columns.
func (s *Setup) evaluate(f model.Function, row int, moments, columns []Series) {
	t := s.Time(row)
	arguments := make([]estimate.Estimate, len(f.Moments))
	for i, moment := range f.Moments {
		arguments[i] = moments[moment].Values[row]
	}
	values := estimate.Function(arguments, len(f.Columns), func(in, out []float64) { f.At(t, in, out) })
	isKnown := isClearOfPoles(f, t, s.roundingOfZero(row), arguments)
	canHavePoles := f.Directions != nil || f.Margins != nil
	sharedErr := largestErrOfRange(moments, f.SharedMoments(), row)

	for i, value := range values {
		column := &columns[f.Columns[i]]
		if !isKnown {
			value = value.Unknown()
		}
		ownErr := largestErrOfRange(moments, f.Moments[i:i+1], row)
		column.Gains[row] = value.Err() / max(sharedErr, ownErr)
		if canHavePoles && column.ErrorBar == Whole {
			value = widenedForCurvature(f, t, arguments, value)
		}
		column.Values[row] = value
	}
}

// largestErrOfRange returns the largest share of its range that the error of one of some moments has.
func largestErrOfRange(moments []Series, among []int, row int) float64 {
	largest := 0.0
	for _, i := range among {
		width := moments[i].Range.Width()
		if math.IsInf(width, 1) { // that of λ, whose bias and rounding are a magnetization's
			width = 1
		}
		largest = max(largest, moments[i].Values[row].Err()/width)
	}
	return largest
}

// emptyColumn returns a column that is a function of the used moments, without its values.
func (s *Setup) emptyColumn(column int, used []int, moments []Series) Series {
	series := Series{
		Name:     s.Columns.Names[column],
		Values:   make([]estimate.Estimate, s.Rows),
		Gains:    make([]float64, s.Rows),
		Range:    s.Columns.Ranges[column],
		ErrorBar: moments[used[0]].ErrorBar,
	}
	for _, i := range used {
		if moments[i].Amplitudes != nil {
			series.Amplitudes = moments[i].Amplitudes
			series.Rates = moments[i].Values
			series.HasOperators = len(slices.Compact(slices.Clone(used))) > 1
			continue
		}
		if math.IsInf(series.Range.Width(), 1) {
			series.Parts = append(series.Parts, moments[i])
		}
		// A function has the heaviest tails of its moments.
		if series.TailFactors == nil {
			series.TailFactors = slices.Clone(moments[i].TailFactors)
		}
		for row, factor := range moments[i].TailFactors {
			series.TailFactors[row] = max(series.TailFactors[row], factor)
		}
	}
	return series
}
