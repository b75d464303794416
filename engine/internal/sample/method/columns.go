package method

import (
	"context"
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/workers/parallel"
)

// columnsOf takes a series for each of the moments, and jackknifes each function of them as a whole.
func (s *Setup) columnsOf(ctx context.Context, moments []Series) ([]Series, error) {
	columns := make([]Series, len(s.Columns.Names))
	for i := range moments {
		moments[i].Range = s.Columns.MomentRanges[i]
	}
	var functions []model.Function
	for _, f := range s.Columns.Functions {
		for i, column := range f.Columns {
			columns[column] = moments[f.Moments[0]]
			if f.At != nil {
				columns[column] = s.emptyColumn(column, append([]int{f.Moments[i]}, f.SharedMoments()...), moments)
			}
		}
		if f.At != nil {
			functions = append(functions, f)
		}
	}
	if len(functions) == 0 {
		return columns, nil
	}
	return columns, parallel.Tasks(ctx, s.Rows, func(row int) error {
		t := s.Time(row)
		for _, f := range functions {
			in := make([]estimate.Estimate, len(f.Moments))
			for i, moment := range f.Moments {
				in[i] = moments[moment].Values[row]
			}
			sharedErr := largestErrOfRange(moments, f.SharedMoments(), row)
			known := isClearOfPoles(f, t, s.rounding(row), in)
			for i, value := range estimate.Function(in, len(f.Columns), func(in, out []float64) { f.At(t, in, out) }) {
				if !known {
					value = value.Unknown()
				}
				column := &columns[f.Columns[i]]
				column.Gains[row] = value.Err() / max(sharedErr, largestErrOfRange(moments, f.Moments[i:i+1], row))
				column.Values[row] = s.allowForCurvature(f, t, in, value)
			}
		}
		return nil
	})
}

// allowForCurvature widens the error of a function that can have a pole. Such a function has one column.
func (s *Setup) allowForCurvature(f model.Function, t float64, moments []estimate.Estimate, value estimate.Estimate) estimate.Estimate {
	if s.OldErrorBars || f.Directions == nil && f.Margins == nil {
		return value
	}
	column := make([]float64, 1)
	return value.WidenedForCurvature(moments, func(in []float64) float64 {
		f.At(t, in, column)
		return column[0]
	})
}

// largestErrOfRange returns the largest share of its range that the error of one of some moments has.
func largestErrOfRange(moments []Series, among []int, row int) float64 {
	largest := 0.0
	for _, i := range among {
		largest = max(largest, moments[i].Values[row].Err()/moments[i].Range.Width())
	}
	return largest
}

// emptyColumn returns a column that is a function of the used moments, without its values.
func (s *Setup) emptyColumn(column int, used []int, moments []Series) Series {
	series := Series{
		Name:            s.Columns.Names[column],
		Values:          make([]estimate.Estimate, s.Rows),
		Gains:           make([]float64, s.Rows),
		Range:           s.Columns.Ranges[column],
		OldErrHoldsBias: moments[used[0]].OldErrHoldsBias,
	}
	for _, i := range used {
		if math.IsInf(series.Range.Width(), 1) {
			series.Parts = append(series.Parts, moments[i])
		}
		if series.TailFactors == nil {
			series.TailFactors = slices.Clone(moments[i].TailFactors)
		}
		for row, factor := range moments[i].TailFactors { // a function has the heaviest tails of its moments
			series.TailFactors[row] = max(series.TailFactors[row], factor)
		}
	}
	return series
}

// rounding bounds what float32 leaves of a moment that is zero, which no error bar shows, since all batches
// share it. The weights of a superposition's branches drift apart by the rounding of every site.
func (s *Setup) rounding(row int) float64 {
	const perStep, measuringSteps = 1e-7, 10
	if row == 0 {
		return 0
	}
	bound := perStep * float64(measuringSteps+s.Grid.StepsBefore(row*s.Stride))
	if len(s.Model.Start) > 1 {
		bound *= float64(s.Model.Sites)
	}
	return bound
}

// leastErrors is how far from a pole or its like a function must be for its error to mean something.
const leastErrors = 4

// isClearOfPoles reports whether a function has no pole, jump or corner within the errors of its moments. The
// jackknife sees only its slope, which there says nothing of how far off the value may be.
func isClearOfPoles(f model.Function, t, rounding float64, moments []estimate.Estimate) bool {
	if slices.ContainsFunc(f.Directions, func(first int) bool { return !isClearOfZero(rounding, moments[first:][:3]...) }) {
		return false
	}
	if f.Margins == nil {
		return true
	}
	values, shifted := make([]float64, len(moments)), make([]float64, len(moments))
	for i, moment := range moments {
		values[i] = moment.Value
		// Unequally, or a difference would not move.
		shifted[i] = moment.Value + rounding*(1+sums.EvenlySpread(uint64(i)))
	}
	margins, moved := f.Margins(t, values), f.Margins(t, shifted)
	quantities := estimate.Function(moments, len(margins), func(in, out []float64) {
		for i, margin := range f.Margins(t, in) {
			out[i] = margin.Quantity
		}
	})
	for i, margin := range margins {
		if margin.Distance < leastErrors*quantities[i].Err()+math.Abs(moved[i].Quantity-margin.Quantity) {
			return false
		}
	}
	return true
}

// isClearOfZero reports whether a vector is long enough, beside its error and rounding, for a ratio's error to mean something.
func isClearOfZero(rounding float64, vector ...estimate.Estimate) bool {
	var length, err float64
	for _, part := range vector {
		length, err = math.Hypot(length, part.Value), math.Hypot(err, part.Err())
	}
	return !(length < leastErrors*err+rounding)
}
