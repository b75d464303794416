package method

import (
	"math"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
)

// LogWeights names the array that describes γ = ln|W| in each row.
const LogWeights = "log weights"

// The sums in a row of LogWeights.
const (
	logTotal   = iota // Σγ
	logSquares        // Σγ²
	notFinite         // the number of weights that are not finite
	LogWeightSums
)

// AddLogWeights adds trajectories to a row of LogWeights.
func AddLogWeights(row []float64, logW []kernel.Vec) {
	var total, squares float64
	for g := range logW {
		for _, gamma := range &logW[g] {
			total += float64(gamma)
			squares += float64(gamma) * float64(gamma)
		}
	}
	row[logTotal] += total
	row[logSquares] += squares
	if math.IsNaN(squares) || math.IsInf(squares, 0) {
		for g := range logW {
			for _, gamma := range &logW[g] {
				if !kernel.IsFinite(gamma) {
					row[notFinite]++
				}
			}
		}
	}
}

// ReadWeights reduces a row of LogWeights, which count one weight for every so many trajectories.
func ReadWeights(
	batches [][]float64, logWeights sums.Rows, row, trajectoriesPerWeight int, norm estimate.BatchSums,
) Weights {
	var count, total, squares, nonFinite float64
	for _, batch := range batches {
		ofRow := logWeights.At(batch, row)
		count += batch[0] / float64(trajectoriesPerWeight)
		total += ofRow[logTotal]
		squares += ofRow[logSquares]
		nonFinite += ofRow[notFinite]
	}
	return Weights{
		Norm:      norm.Estimate(),
		NormSums:  norm,
		LogMean:   total / count,
		LogVar:    max(0, (squares-total*total/count)/(count-1)),
		NonFinite: int64(nonFinite),
	}
}

// Trajectories returns how many each batch holds.
func Trajectories(batches [][]float64) []float64 {
	counts := make([]float64, len(batches))
	for b, batch := range batches {
		counts[b] = batch[0]
	}
	return counts
}
