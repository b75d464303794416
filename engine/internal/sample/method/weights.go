package method

import (
	"math"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
)

// LogWeights names the array that holds, for each row, Σγ, Σγ² and the number of weights that are
// not finite.
const LogWeights = "log weights"

// AddLogWeights adds trajectories to a row of LogWeights.
func AddLogWeights(row []float64, logW []kernel.Vec) {
	var total, squares float64
	for g := range logW {
		for _, gamma := range &logW[g] {
			total += float64(gamma)
			squares += float64(gamma) * float64(gamma)
		}
	}
	row[0], row[1] = row[0]+total, row[1]+squares
	if math.IsNaN(squares) || math.IsInf(squares, 0) {
		for g := range logW {
			for _, gamma := range &logW[g] {
				if !kernel.IsFinite(gamma) {
					row[2]++
				}
			}
		}
	}
}

// ReadWeights reduces a row of LogWeights, which count one weight for every so many trajectories.
func ReadWeights(batches [][]float64, logWeights sums.Rows, row, trajectoriesPerWeight int, norm estimate.BatchSums) Weights {
	var n, total, squares, nonFinite float64
	for _, batch := range batches {
		sums := logWeights.At(batch, row)
		n, total, squares, nonFinite = n+batch[0]/float64(trajectoriesPerWeight), total+sums[0], squares+sums[1], nonFinite+sums[2]
	}
	return Weights{Norm: norm.Estimate(), NormSums: norm, LogMean: total / n, LogVar: max(0, (squares-total*total/n)/(n-1)), NonFinite: int64(nonFinite)}
}

// Trajectories returns how many each batch holds.
func Trajectories(batches [][]float64) []float64 {
	counts := make([]float64, len(batches))
	for b, batch := range batches {
		counts[b] = batch[0]
	}
	return counts
}
