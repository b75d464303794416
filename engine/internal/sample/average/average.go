// Package average keeps the mean of a run's columns over draws of the disorder.
//
// Each draw is a whole run of its own. Its columns, connected correlators and λ among them, are formed from its own
// samples, and only then added to the sums of a batch. So the scatter between batches holds both that between draws and
// their sampling noise. Every draw counts, broken down or not, and the sums say how many have.
//
// [Sums.Add] takes one draw, and [Sums.Read] gives the readings that package trust judges.
package average

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
)

// Name is the method's name in run files.
const Name = "average"

// What is summed over draws in each row.
const (
	ofNorm = iota
	ofLogMean
	ofLogVar
	ofNonFinite
	ofUnsound  // draws whose norm has had a fault by then
	ofDrifted  // draws that are past their breakdown time
	ofFineNorm // in the check of the step
	weightSums
)

// What is summed over draws for each column in each row.
const (
	ofValue    = iota
	ofChange   // from the halved step to the whole one
	ofTails    // the tail factor, less 1
	ofUnusable // draws whose amplitude is not trusted
	valueSums
)

// What is counted for each column, since vacancies can leave a draw without it.
const (
	ofDraws = iota
	ofCheckedDraws
	countSums
)

// Sums locates the arrays of an average.
type Sums struct {
	columns               *model.Columns
	hasRate, hasOperators []bool // by column
	rows                  int
	part                  sums.Part

	draws, weights, values, counts sums.Rows
}

// New takes the setup of any one draw.
func New(setup *method.Setup) *Sums {
	columns := len(setup.Columns.Names)
	part := sums.Part{Method: Name, Observe: setup.Columns.Names, Sums: []sums.Array{
		sums.Trajectories,
		{Name: "draws", Shape: []int{1, countSums}},
		{Name: "counts", Shape: []int{columns, countSums}},
		setup.ByRow("weights", weightSums),
		setup.ByRow("values", columns, valueSums),
	}}
	return &Sums{
		columns:      setup.Columns,
		hasRate:      setup.Columns.Having(func(moment string) bool { return moment == model.Loschmidt }),
		hasOperators: setup.Columns.Having(func(moment string) bool { return moment != model.Loschmidt }),
		rows:         setup.Rows,
		part:         part,
		draws:        part.Rows("draws"),
		counts:       part.Rows("counts"),
		weights:      part.Rows("weights"),
		values:       part.Rows("values"),
	}
}

// Part describes them.
func (s *Sums) Part() sums.Part { return s.part }

// Add sets the sums, which are zero but for the count of trajectories, to those of one draw. Its columns are those of
// its own model.
func (s *Sums) Add(into []float64, draw method.Readings, columns *model.Columns) {
	isChecked := draw.Fine.Series != nil
	count := func(counts []float64) {
		counts[ofDraws] = 1
		counts[ofCheckedDraws] = oneIf(isChecked)
	}
	count(s.draws.At(into, 0))

	faults := trust.FaultsOfDraw(draw.Own)
	for row, w := range draw.Own.Weights {
		weights := s.weights.At(into, row)
		weights[ofNorm] = w.Norm.Value
		weights[ofLogMean] = w.LogMean
		weights[ofLogVar] = w.LogVar
		weights[ofNonFinite] = float64(w.NonFinite)
		weights[ofUnsound] = oneIf(row >= faults.FirstUnsound)
		weights[ofDrifted] = oneIf(row >= faults.FirstDrifted)
		if isChecked {
			weights[ofFineNorm] = draw.Fine.Weights[row].Norm.Value
		}
	}

	for i, series := range draw.Own.Series {
		if columns.Lacking[i] {
			continue
		}
		count(s.counts.At(into, i))
		for row, value := range series.Values {
			values := s.values.At(into, row)[i*valueSums:]
			// Ratios and products of means are biased by 1/samples, which more draws would not lower.
			values[ofValue] = value.Debiased()
			if row >= faults.FirstUnsound &&
				series.Amplitudes == nil { // its ratio may be wild, and the true one is not
				values[ofValue] = max(series.Range.Low, min(values[ofValue], series.Range.High))
			}
			if isChecked {
				values[ofChange] = draw.Coarse.Series[i].Values[row].Value - draw.Fine.Series[i].Values[row].Value
			}
			if series.TailFactors != nil && !math.IsNaN(series.TailFactors[row]) {
				values[ofTails] = series.TailFactors[row] - 1
			}
			values[ofUnusable] = oneIf(series.Amplitudes != nil && faults.Unusable[row])
		}
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
