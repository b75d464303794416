// Package estimate turns sums over batches into values with errors.
package estimate

import "math"

// BatchSums is a quantity as sums over the batches that hold samples. Either each batch has its own
// sum and count, or every two batches b ≠ c have a sum over count[b]·count[c] pairs.
type BatchSums struct {
	count []float64
	sums  []float64 // one for each batch, or a symmetric matrix with a zero diagonal
}

// Plain takes each batch's count and sum.
func Plain(counts, sums []float64) BatchSums { return BatchSums{counts, sums} }

// Crossed takes each batch's count and the matrix of sums. One batch alone says nothing.
func Crossed(counts, sums []float64) BatchSums {
	if len(counts) == 1 {
		sums = []float64{math.NaN()}
	}
	return BatchSums{counts, sums}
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
		count = count*count - squares
	}
	return sum / count
}

// An Estimate is a value and what it would be with each batch left out.
type Estimate struct {
	Value   float64
	leftOut []float64
	// For crossed batches, how far each pair of them moves the value.
	influence []float64
	rounding  float64 // an error that all batches share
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
		pull := 0.0
		for c, other := range m.count {
			if c != b {
				e.influence[b*n+c] = (m.sums[b*n+c] - e.Value*count*other) / pairs
				pull += 2 * e.influence[b*n+c]
			}
		}
		e.leftOut[b] = e.Value - pull*pairs/(pairs-2*count*(total-count))
	}
	return e
}

// combine returns f(a, b), whose slopes in a and b are given.
func combine(a, b Estimate, f func(a, b float64) float64, slopeA, slopeB float64) Estimate {
	e := Estimate{Value: f(a.Value, b.Value), leftOut: make([]float64, 0, len(a.leftOut))}
	if a.rounding+b.rounding > 0 {
		e.rounding = math.Hypot(slopeA*a.rounding, slopeB*b.rounding)
	}
	for i := range a.leftOut {
		e.leftOut = append(e.leftOut, f(a.leftOut[i], b.leftOut[i]))
	}
	for i := range a.influence {
		e.influence = append(e.influence, slopeA*a.influence[i]+slopeB*b.influence[i])
	}
	return e
}

// Over returns the ratio of two estimates from the same batches.
func (e Estimate) Over(norm Estimate) Estimate {
	return combine(e, norm, func(a, b float64) float64 { return a / b }, 1/norm.Value, -e.Value/(norm.Value*norm.Value))
}

// Plus returns the sum of two estimates from the same batches.
func (e Estimate) Plus(other Estimate) Estimate {
	return combine(e, other, func(a, b float64) float64 { return a + b }, 1, 1)
}

// Minus returns the difference of two estimates from the same batches.
func (e Estimate) Minus(other Estimate) Estimate {
	return combine(e, other, func(a, b float64) float64 { return a - b }, 1, -1)
}

// Batches returns how many batches bear on the value.
func (e Estimate) Batches() int {
	count := 0
	for _, value := range e.leftOut {
		if value != e.Value {
			count++
		}
	}
	return count
}

// NoiseErr returns the part of the error that differs between batches.
func (e Estimate) NoiseErr() float64 {
	e.rounding = 0
	return e.Err()
}

// Err returns one standard error, by the jackknife, or NaN from too few batches.
func (e Estimate) Err() float64 {
	n := float64(len(e.leftOut))
	if n == 0 { // known exactly, or not at all
		return 0 * e.Value
	}
	if n < 2 || n < 3 && e.influence != nil {
		return math.NaN()
	}
	var centre, variance, pairwise float64
	for _, value := range e.leftOut {
		centre += (value - e.Value) / n
	}
	for _, value := range e.leftOut {
		variance += (n - 1) / n * (value - e.Value - centre) * (value - e.Value - centre)
	}
	// The jackknife counts twice the variance that belongs to pairs of batches and to neither
	// alone. This is the unbiased variance of a U-statistic, kept above that part.
	if e.influence != nil && n > 3 {
		for _, influence := range e.influence {
			pairwise += 2 * influence * influence
		}
		variance = max(pairwise, (variance*(n-2)-pairwise*n*(n-1)/(n-2))/(n-3))
	}
	// Equal batches differ by the order of their additions, which is no error.
	if err := math.Sqrt(variance + e.rounding*e.rounding); !(err < 1e-13*math.Abs(e.Value)) {
		return err
	}
	return 0
}
