package estimate

import "math"

// An Estimate is a value and what it would be with each batch left out.
type Estimate struct {
	Value     float64
	leftOut   []float64
	influence []float64 // for crossed batches, how far each pair of them moves the value
	sharedErr float64   // which all batches have alike, as they do their rounding
}

// Err returns one standard error, or NaN from too few batches. With xᵦ the value without batch b, of n,
//
//	err² = (n − 1)/n · Σ (xᵦ − x̄)² + sharedErr²
func (e Estimate) Err() float64 {
	n := float64(len(e.leftOut))
	isCrossed := e.influence != nil
	if n == 0 { // known exactly, or not at all
		return 0 * e.Value
	}
	if n < 2 || n < 3 && isCrossed {
		return math.NaN()
	}

	var centre, variance float64
	for _, value := range e.leftOut {
		centre += (value - e.Value) / n
	}
	for _, value := range e.leftOut {
		deviation := value - e.Value - centre
		variance += (n - 1) / n * deviation * deviation
	}
	if isCrossed && n > 3 {
		variance = e.crossedVariance(variance)
	}

	// Equal batches differ by the order of their additions in float64, which is no error.
	const leastRelativeErr = 1e-13
	err := math.Sqrt(variance + e.sharedErr*e.sharedErr)
	if err < leastRelativeErr*math.Abs(e.Value) {
		return 0
	}
	return err
}

// crossedVariance corrects the jackknife, which counts twice the variance P that belongs to pairs of batches and
// to neither alone. It is the unbiased variance of a U-statistic, kept above that part:
//
//	max(P, ((n − 2)·jackknife − n(n − 1)/(n − 2)·P)/(n − 3))
func (e Estimate) crossedVariance(jackknife float64) float64 {
	n := float64(len(e.leftOut))
	pairwise := e.pairVariance()
	unbiased := (jackknife*(n-2) - pairwise*n*(n-1)/(n-2)) / (n - 3)
	return max(pairwise, unbiased)
}

func (e Estimate) pairVariance() float64 {
	variance := 0.0
	for _, influence := range e.influence {
		variance += 2 * influence * influence
	}
	return variance
}

// Debiased returns the value less the jackknife's estimate of its bias, which is of order one over the samples.
func (e Estimate) Debiased() float64 {
	n := float64(len(e.leftOut))
	shift := 0.0
	for _, value := range e.leftOut {
		shift += (value - e.Value) / n
	}
	if math.IsNaN(shift) { // from one batch
		return e.Value
	}
	return e.Value - (n-1)*shift
}

// NoiseErr returns the part of the error that differs between batches.
func (e Estimate) NoiseErr() float64 {
	e.sharedErr = 0
	return e.Err()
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

// Over returns the ratio of two estimates from the same batches.
func (e Estimate) Over(norm Estimate) Estimate {
	divide := func(a, b float64) float64 { return a / b }
	return combine(e, norm, divide, 1/norm.Value, -e.Value/(norm.Value*norm.Value))
}

// Plus returns the sum of two estimates from the same batches.
func (e Estimate) Plus(other Estimate) Estimate {
	return combine(e, other, func(a, b float64) float64 { return a + b }, 1, 1)
}

// Minus returns the difference of two estimates from the same batches.
func (e Estimate) Minus(other Estimate) Estimate {
	return combine(e, other, func(a, b float64) float64 { return a - b }, 1, -1)
}

// combine returns f(a, b), whose slopes in a and b are given.
func combine(a, b Estimate, f func(a, b float64) float64, slopeA, slopeB float64) Estimate {
	e := Estimate{Value: f(a.Value, b.Value), leftOut: make([]float64, 0, len(a.leftOut))}
	if a.sharedErr+b.sharedErr > 0 {
		e.sharedErr = math.Hypot(slopeA*a.sharedErr, slopeB*b.sharedErr)
	}
	for i := range a.leftOut {
		e.leftOut = append(e.leftOut, f(a.leftOut[i], b.leftOut[i]))
	}
	for i := range a.influence {
		e.influence = append(e.influence, slopeA*a.influence[i]+slopeB*b.influence[i])
	}
	return e
}
