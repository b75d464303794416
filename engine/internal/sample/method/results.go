package method

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums/estimate"
)

// Results is what sums say, row by row.
type Results struct {
	Batches float64   // that hold samples, or as many equal ones as they are worth
	Weights []Weights // nil if the method has no norm
	Series  []Series
	// CarriesNorm marks series that are not divided by the norm, and so share its rounding.
	CarriesNorm bool
	// NormRounds marks a norm whose sampling error can be below the rounding that its sites add up.
	NormRounds bool
	// Steepening is the power of the samples by which α, the growth of ln 𝒩 with the reach, rises.
	Steepening float64

	Draws *Draws // nil unless the results are an average over the disorder
}

// Draws counts those of an average: all of them, and in each row those whose norm has had a fault, and those that are
// past their breakdown time.
type Draws struct {
	Count            float64
	Unsound, Drifted []float64
}

// Weights describes the trajectories' weights W at one row.
type Weights struct {
	Norm            estimate.Estimate
	NormSums        estimate.BatchSums // empty where the norm is known exactly
	LogMean, LogVar float64            // of γ = ln|W|
	NonFinite       int64
}

// Series is one moment, or one column.
type Series struct {
	Name   string
	Values []estimate.Estimate
	Range  model.Range

	// TailFactors is nil, or for each row how much too small heavy tails may leave the jackknife's error.
	TailFactors []float64
	// Gains is nil for a moment. For a function of moments it is, in each row, how far the column moves when they
	// move by their ranges, as their errors show it.
	Gains []float64
	// Parts are the moments of a column whose range has no ends, which it is judged by.
	Parts []Series
	// Amplitudes is nil for a series that is trusted as far as the norm. Otherwise each value is the
	// logarithm of an amplitude, and is judged by that.
	Amplitudes []Amplitude
	// Rates is λ itself, in a column that is a formula of it. Such a column has the Amplitudes of λ.
	Rates []estimate.Estimate
	// HasOperators marks such a formula that has other moments too.
	HasOperators bool

	// The rest is zero unless [Set.Amend] sets it.

	ErrorBar ErrorBar
	// ChosenByErrorAlone lets the estimate of λ with the least error win a row, even if it is unusable.
	ChosenByErrorAlone bool
	// UnsureWarning replaces the usual warning about rows that are [Amplitude.Unsure]. Its %s takes those rows.
	UnsureWarning string
}

// ErrorBar says what the error bars of a series hold. Each value holds less than the one before.
type ErrorBar int

// The kinds of error bar.
const (
	// Whole is the sampling, the curvature of a function, the step's bias and all rounding.
	Whole ErrorBar = iota
	// WithClearBias is the sampling, the rounding of the steps, and as much of the bias as is clearly measured.
	WithClearBias
	SamplingAlone
)

// Err returns the error of the sampling in a row.
func (s Series) Err(row int) float64 {
	value := s.Values[row]
	if isFunction := s.Gains != nil; isFunction && s.ErrorBar == Whole {
		value = value.WidenedForPairs()
	}
	if s.TailFactors == nil {
		return value.Err()
	}
	return value.Err() * s.TailFactors[row]
}

// Scale returns how many times a magnetization's bias or rounding a row may have.
func (s Series) Scale(row int) float64 {
	switch {
	case s.Gains != nil && s.Gains[row] > 0 && !math.IsInf(s.Gains[row], 1):
		return s.Gains[row]
	case math.IsInf(s.Range.Width(), 1):
		return 1
	}
	return s.Range.Width()
}
