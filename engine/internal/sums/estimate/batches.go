// Package estimate turns sums over batches into values with errors, by the jackknife.
//
// In goes a quantity's sum in each batch, as [BatchSums]. Out comes an [Estimate], which keeps what the value would
// be with each batch left out. So ratios and other functions of estimates have errors that allow for their
// correlations. Start at [BatchSums.Estimate] and [Estimate.Err].
//
// gonum has no jackknife.
package estimate

import "math"

// BatchSums is a quantity as sums over the batches that hold samples. Either each batch has its own
// sum and count, or every two batches b ≠ c have a sum over count[b]·count[c] pairs.
type BatchSums struct {
	count []float64
	sums  []float64 // one for each batch, or a symmetric matrix with a zero diagonal
}

// Plain takes each batch's count and sum.
func Plain(counts, sums []float64) BatchSums { return BatchSums{count: counts, sums: sums} }

// Crossed takes each batch's count and the matrix of sums. One batch alone says nothing.
func Crossed(counts, sums []float64) BatchSums {
	if len(counts) == 1 {
		sums = []float64{math.NaN()}
	}
	return BatchSums{count: counts, sums: sums}
}

// IsCrossed reports whether the sums are over pairs of batches.
func (m BatchSums) IsCrossed() bool { return len(m.sums) > len(m.count) }

// Batches returns how many batches hold samples.
func (m BatchSums) Batches() int { return len(m.count) }

// Window returns the mean over size batches from first on, wrapping around.
func (m BatchSums) Window(first, size int) float64 {
	var sum, count, squares float64
	n := len(m.count)
	for i := first; i < first+size; i++ {
		count += m.count[i%n]
		squares += m.count[i%n] * m.count[i%n]
		if !m.IsCrossed() {
			sum += m.sums[i%n]
			continue
		}
		for j := first; j < first+size; j++ {
			sum += m.sums[i%n*n+j%n]
		}
	}
	if m.IsCrossed() {
		pairs := count*count - squares
		return sum / pairs
	}
	return sum / count
}

// Estimate returns the mean over all batches.
func (m BatchSums) Estimate() Estimate {
	n := len(m.count)
	e := Estimate{Value: m.Window(0, n), leftOut: make([]float64, n)}
	var total, pairs float64
	for _, count := range m.count {
		pairs += 2 * total * count
		total += count
	}

	if !m.IsCrossed() {
		for b, count := range m.count {
			e.leftOut[b] = e.Value - (m.sums[b]-e.Value*count)/(total-count)
		}
		return e
	}

	e.influence = make([]float64, n*n)
	for b, count := range m.count {
		ofBatch := 0.0 // the influence of all pairs that hold b
		for c, other := range m.count {
			if c != b {
				e.influence[b*n+c] = (m.sums[b*n+c] - e.Value*count*other) / pairs
				ofBatch += 2 * e.influence[b*n+c]
			}
		}
		pairsLeft := pairs - 2*count*(total-count)
		e.leftOut[b] = e.Value - ofBatch*pairs/pairsLeft
	}
	return e
}
