// Package method is the interface between a run and its ways to sample. Each way has a folder here.
package method

import (
	"context"
	"math"
	"sync"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// A Builder makes a method from the description of its sums, be that new or from a file, and
// refuses one that does not fit the settings. It does little work.
type Builder func(*Setup, sums.Part) (Method, error)

// A Method samples trajectories into the sums of its part, and reduces those to series.
type Method interface {
	// Memory estimates the bytes that one Sampler takes, and those that all share.
	Memory() (sampler, shared int64)
	// Prepare does the slow work that samplers need, once. It must not depend on the seed.
	Prepare(ctx context.Context, control Control) error
	// NewSampler returns a sampler for one goroutine.
	NewSampler(steps sums.Steps) Sampler
	// Read takes the part's sums in each batch that holds some. It needs no Prepare, and is safe
	// for concurrent use.
	Read(ctx context.Context, batches [][]float64) (Results, error)
}

// A RowTaker is a method that gives some rows of its series so well that no other need sample them.
type RowTaker interface {
	// TakenRows marks those rows, or is nil. It needs Prepare.
	TakenRows() []bool
}

// A RowSkipper is a method that can save the work of the rows that a [RowTaker] takes.
type RowSkipper interface {
	// SkipRows is called after Prepare and before NewSampler.
	SkipRows(taken []bool)
}

// A Sampler evolves trajectories.
type Sampler interface {
	// Sample adds this many trajectories, a multiple of 32, to a part's sums, which are zero but
	// for that count. It asks proceed every few milliseconds, and gives up if that says no.
	Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool
}

// Control steers slow work.
type Control struct {
	Proceed  func() bool // waits out a pause, and is false once the work is unwanted
	Progress func(fraction float64)
}

// Setup is what the methods of one run share.
type Setup struct {
	Settings     quench.Settings // with every default filled in
	Model        *model.Model
	Columns      *model.Columns
	Rows         int
	Grid         *timegrid.Grid
	Stride       int  // cells of the grid from one row to the next
	OldErrorBars bool // see [sums.Layout.OldErrorBars]

	// These are ready when methods prepare.
	Channels []*noise.Channel
	Tier     *kernel.Tier
	// WeissField is the averaged field, which a method finds if it is nil, and the run saves.
	WeissField []float32
}

// Cells returns the number of cells to the last row.
func (s *Setup) Cells() int { return (s.Rows - 1) * s.Stride }

// Time returns the time of a row.
func (s *Setup) Time(row int) float64 { return model.Tidy(float64(row) * s.Settings.Every) }

// Times returns the times of all rows.
func (s *Setup) Times() []float64 {
	times := make([]float64, s.Rows)
	for row := range times {
		times[row] = s.Time(row)
	}
	return times
}

// ByRow describes an array with this shape in each row.
func (s *Setup) ByRow(name string, shape ...int) sums.Array {
	return sums.Array{Name: name, Shape: append([]int{s.Rows}, shape...)}
}

// StartValues returns a function that gives moments at t = 0, summed exactly over the branches
// of the start when it is first called.
func (s *Setup) StartValues(observe []string) func() []estimate.Estimate {
	return sync.OnceValue(func() (values []estimate.Estimate) {
		for _, value := range s.Model.StartValues(observe) {
			values = append(values, estimate.Estimate{Value: math.Round(value*1e12)/1e12 + 0})
		}
		return values
	})
}

// Results is what sums say, row by row.
type Results struct {
	Batches float64   // that hold samples, or as many equal ones as they are worth
	Weights []Weights // nil if the method has no norm
	Series  []Series
	// CarriesNorm marks series that are not divided by the norm, and so share its rounding.
	CarriesNorm bool
	// Steepening is the power of the samples by which α, the growth of ln 𝒩 with the reach, rises.
	Steepening float64
}

// Weights describes the trajectories' weights at one row.
type Weights struct {
	Norm            estimate.Estimate
	NormSums        estimate.BatchSums // empty where the norm is known exactly
	LogMean, LogVar float64            // of γ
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
	// OldErrHoldsBias marks the methods whose error bars held the step's bias even in [sums.Layout.OldErrorBars].
	OldErrHoldsBias bool
	// ChosenByErrorAlone marks λ from a run file with one guide, whose rows must keep the values that they had.
	ChosenByErrorAlone bool
}

// Err returns the error of the sampling in a row.
func (s Series) Err(row int) float64 {
	if s.TailFactors == nil {
		return s.Values[row].Err()
	}
	return s.Values[row].Err() * s.TailFactors[row]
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
