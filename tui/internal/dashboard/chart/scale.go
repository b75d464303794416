package chart

import "math"

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// scale maps values to positions in cells: columns from the left, or rows from the bottom.
type scale struct {
	origin, unit float64 // the value at position 0 and the size of a cell, in decades if log
	log          bool
}

// position is NaN for a value that the axis cannot hold, and else finite.
func (s scale) position(value float64) float64 {
	const far = 1e9 // outside any chart, and yet an int
	if !finite(value) {
		return math.NaN()
	}
	if s.log {
		value = math.Log10(max(value, 0))
	}
	return max(min((value-s.origin)/s.unit, far), -far)
}

// cell is the nearest whole position; a value without one is far outside any chart.
func (s scale) cell(value float64) int {
	position := s.position(value)
	if math.IsNaN(position) {
		return math.MinInt32
	}
	return int(math.Round(position))
}

func (s scale) value(position float64) float64 {
	value := s.origin + position*s.unit
	if s.log {
		return math.Pow(10, value)
	}
	return value
}

func (s scale) positions(values []float64) []float64 {
	mapped := make([]float64, len(values))
	for i, value := range values {
		mapped[i] = s.position(value)
	}
	return mapped
}
