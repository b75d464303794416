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

// Setup is what the methods of one run share.
type Setup struct {
	Settings quench.Settings // with every default filled in
	Model    *model.Model
	Columns  *model.Columns
	Rows     int
	Grid     *timegrid.Grid
	Stride   int // cells of the grid from one row to the next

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
			const scale = 1e12 // so that a value which is zero but for rounding prints as 0, and never as −0
			values = append(values, estimate.Estimate{Value: math.Round(value*scale)/scale + 0})
		}
		return values
	})
}

// PrepareNoise chooses the kernels and factors the noise, unless that is done.
func (s *Setup) PrepareNoise(ctx context.Context) error {
	if s.Tier != nil {
		return nil
	}
	tier, err := kernel.Choose()
	if err != nil {
		return err
	}
	if err := noise.FactorAll(ctx, s.Channels, s.Settings.Noise); err != nil {
		return err
	}
	s.Tier = tier
	return nil
}
