package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sums/rounding"
)

// Function jackknifes a function of estimates from the same batches, which sets several values.
// Their errors hold the rounding of the estimates, which a difference of large ones magnifies.
func Function(of []Estimate, values int, f func(in, out []float64)) []Estimate {
	in := make([]float64, len(of))
	out := make([]float64, values)
	evaluate := func(argument func(e *Estimate) float64) []float64 {
		for i := range of {
			in[i] = argument(&of[i])
		}
		f(in, out)
		return out
	}

	of, batches, pairs := aligned(of)
	results := make([]Estimate, values)
	for i, value := range evaluate(func(e *Estimate) float64 { return e.Value }) {
		results[i].Value = value
		if batches > 0 {
			results[i].leftOut = make([]float64, batches)
		}
		if pairs > 0 {
			results[i].influence = make([]float64, pairs)
		}
	}
	if batches == 0 {
		return results
	}

	for b := range batches {
		for i, value := range evaluate(func(e *Estimate) float64 { return e.leftOut[b] }) {
			results[i].leftOut[b] = value
		}
	}
	for pair := range pairs {
		b, c := pair/batches, pair%batches
		if b >= c { // the matrix is symmetric
			continue
		}
		for i, value := range evaluate(func(e *Estimate) float64 { return e.Value + e.influence[pair] }) {
			change := value - results[i].Value
			results[i].influence[b*batches+c] = change
			results[i].influence[c*batches+b] = change
		}
	}
	for i, value := range evaluate(func(e *Estimate) float64 { return e.Value * (1 + rounding.Epsilon) }) {
		if change := math.Abs(value - results[i].Value); !math.IsNaN(change) {
			results[i].sharedErr = change
		}
	}
	for shifted := range of {
		if of[shifted].sharedErr > 0 {
			evaluate(func(e *Estimate) float64 { return e.Value })
			in[shifted] += of[shifted].sharedErr
			f(in, out)
			for i, moved := range out {
				results[i] = results[i].Widened(moved - results[i].Value)
			}
		}
	}
	return results
}

// aligned returns estimates that all have the same batches, and the same pairs of them. Different methods may give an
// estimate that has no pairs, or that fewer batches bear on.
func aligned(of []Estimate) (copies []Estimate, batches, pairs int) {
	for _, e := range of {
		batches = max(batches, len(e.leftOut))
	}
	for _, e := range of {
		if len(e.influence) == batches*batches {
			pairs = len(e.influence)
		}
	}
	isUnlike := func(e Estimate) bool { return len(e.leftOut) < batches || len(e.influence) != pairs }
	if !slices.ContainsFunc(of, isUnlike) {
		return of, batches, pairs
	}

	for _, e := range of {
		if len(e.leftOut) < batches {
			e.sharedErr = e.Err()
			e.leftOut = slices.Repeat([]float64{e.Value}, batches)
		}
		if len(e.influence) != pairs {
			e.influence = make([]float64, pairs)
		}
		copies = append(copies, e)
	}
	return copies, batches, pairs
}

// WidenedForCurvature takes the estimates that e is a function f of. The jackknife sees only the slope of f, but near
// a pole f moves much further one way than the other. So the estimates are moved by two errors each way, along the
// line on which they vary with e, and the error becomes half of the larger change, if that is more.
func (e Estimate) WidenedForCurvature(of []Estimate, f func(in []float64) float64) Estimate {
	const errors = 2
	err := e.NoiseErr()
	if !(err > 0) {
		return e
	}
	of, _, _ = aligned(of)
	variance := stat.Variance(e.leftOut, nil)
	above, below := make([]float64, len(of)), make([]float64, len(of))
	for i, part := range of {
		shift := errors * err * stat.Covariance(part.leftOut, e.leftOut, nil) / variance
		above[i] = part.Value + shift
		below[i] = part.Value - shift
	}
	curved := max(math.Abs(f(above)-e.Value), math.Abs(f(below)-e.Value)) / errors
	if !(curved > err) {
		return e
	}
	return e.Widened(math.Sqrt(curved*curved - err*err))
}

// Widened returns the estimate with a further error, which all batches share.
func (e Estimate) Widened(err float64) Estimate {
	e.sharedErr = math.Hypot(e.sharedErr, err)
	return e
}

// Unknown returns an estimate from the same batches that has no value.
func (e Estimate) Unknown() Estimate {
	return combine(e, e, func(_, _ float64) float64 { return math.NaN() }, 0, 0)
}

// WidenedForPairs allows for a slope that vanishes by chance. With crossed batches, a function's deviation can be
// a·z + b·(z² − 1) for one normal z, and the jackknife then sees the slope a + 2b·z. That is zero just where the
// value is furthest off, and leaves only √2·b, the error from pairs of batches. So that part is counted again.
func (e Estimate) WidenedForPairs() Estimate {
	const again = 2 // errors, which brings the worst values of the study's campaign from 7.7 errors to under 6
	return e.Widened(again * math.Sqrt(e.pairVariance()))
}
