package trust

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/method"
)

const (
	normTolerance = 0.1  // the paper's breakdown
	mostNormErr   = 0.05 // beyond it, the norm can stay near one by luck

	// AmpleBatches is the fewest that a new run has.
	AmpleBatches = 32
	// With leastBatches, normal errors leave 93.6% of values within two error bars and 0.12% beyond four.
	// With eight, that is 91.4% and 0.5%.
	leastBatches = 16
)

// judgeNorm starts the shared trust, and ends it at the first row whose norm has a fault.
func (r *Report) judgeNorm() {
	r.Norm.Name = "norm"
	isTrusted := true
	for row, w := range r.Own.Weights {
		cause := r.normFault(w)
		if isTrusted && cause != "" {
			isTrusted = false
			r.Norm.TrustEnd = TrustEnd{Cause: cause, Time: r.Times[row]}
		}
		r.Norm.add(w.Norm.Value, w.Norm.Err(), isTrusted)
	}
}

// normFault is written so that NaN is a fault.
func (r *Report) normFault(w method.Weights) Cause {
	switch {
	case !r.hasEnoughBatches():
		return FewBatches
	case w.NonFinite > 0:
		return NotFinite
	case !(math.Abs(w.Norm.Value-1) <= normTolerance):
		return NormDrift
	case !(w.Norm.Err() <= mostNormErr):
		return NormError
	}
	return ""
}

func (r *Report) hasEnoughBatches() bool { return math.Round(r.Own.Batches) >= leastBatches }

// normExcess passes one when a norm is too far off or too noisy, and is NaN when it cannot be judged.
func normExcess(norm, err float64) float64 {
	return max(math.Abs(norm-1)/normTolerance, err/mostNormErr)
}

// describeWeights copies the statistics of γ, and fits a slope to the later half of var(γ).
func (r *Report) describeWeights() {
	for _, w := range r.Own.Weights {
		r.LogWMean = append(r.LogWMean, orNaN(w.LogMean))
		r.LogWVar = append(r.LogWVar, orNaN(w.LogVar))
		r.NonFinite = append(r.NonFinite, w.NonFinite)
	}
	half := (len(r.Times) - 1) / 2
	_, slope := stat.LinearRegression(r.Times[half:], r.LogWVar[half:], nil, false)
	r.LogWVarSlope = orNaN(slope)
}

// isWholeState reports whether every bra meets every ket. The pairs then grow as 𝒩², and errors can fall as 1/𝒩.
func (r *Report) isWholeState() bool { return r.Own.Weights[1].NormSums.IsCrossed() }
