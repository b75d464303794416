package estimate

import "math"

// OverDraws is the mean of tables of values over draws of the disorder, with its error from their scatter.
type OverDraws struct {
	counts         []float64   // by column
	means, squares [][]float64 // by column and row; the squares are of the deviations, as in Welford's method
}

// Add takes one draw. The columns that it lacks are left out of their means.
func (o *OverDraws) Add(values [][]float64, lacking []bool) {
	for column, rows := range values {
		if column == len(o.counts) {
			o.counts = append(o.counts, 0)
			o.means = append(o.means, make([]float64, len(rows)))
			o.squares = append(o.squares, make([]float64, len(rows)))
		}
		if lacking[column] {
			continue
		}
		o.counts[column]++
		for row, value := range rows {
			deviation := value - o.means[column][row]
			o.means[column][row] += deviation / o.counts[column]
			o.squares[column][row] += deviation * (value - o.means[column][row])
		}
	}
}

// Result returns NaN for a mean of no draws, and for the error of one.
func (o *OverDraws) Result() (means, errs [][]float64) {
	for column, count := range o.counts {
		var ofMeans, ofErrs []float64
		for row, mean := range o.means[column] {
			ofMeans = append(ofMeans, mean*count/count)
			ofErrs = append(ofErrs, math.Sqrt(o.squares[column][row]/(count*(count-1))))
		}
		means = append(means, ofMeans)
		errs = append(errs, ofErrs)
	}
	return means, errs
}
