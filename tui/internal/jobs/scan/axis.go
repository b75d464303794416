package scan

import (
	"context"
	"math"
	"slices"
	"strconv"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/field"
	"weiss/tui/internal/jobs/sweep"
)

// DefaultAxes tries time-steps on both sides of the one that s would use, all dividing its rows,
// and for a field that has a delay, none against a delay of one row.
func DefaultAxes(ctx context.Context, s quench.Settings) ([]sweep.Axis, error) {
	used, err := afterPilots(ctx, s)
	if err != nil {
		return nil, err
	}
	format := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

	usual := math.Round(used.Every / used.Dt)
	stepsPerRow := slices.Compact([]float64{roundCount(usual / 4), roundCount(usual / 2), usual, 2 * usual})
	if len(stepsPerRow) < 3 { // the usual step is a whole row, so none is longer
		stepsPerRow = append(stepsPerRow, 4)
	}
	steps := collect(stepsPerRow, func(n float64) string { return format(used.Every / n) })

	axes := []sweep.Axis{{Key: "dt", Values: steps}}
	if field.HasDelay(used.Weiss) {
		axes = append(axes, sweep.Axis{Key: "delay", Values: []string{"0", format(used.Every)}})
	}
	return axes, nil
}

// roundCount rounds down to 1, 2, 5, 10, 20, …, which divide a short decimal into a short decimal.
func roundCount(n float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(max(n, 1))))
	for _, step := range []float64{5, 2} {
		if n >= step*decade {
			return step * decade
		}
	}
	return decade
}

// combine returns base under every combination of values, the last axis changing fastest.
func combine(base quench.Settings, axes []sweep.Axis) ([]quench.Settings, error) {
	for _, axis := range axes {
		if axis.Key == "about" || axis.Key == "check-step" {
			return nil, sweep.BadAxis(axis.Key, "makes no difference to a scan")
		}
	}
	combinations, err := sweep.Combinations(axes)
	if err != nil {
		return nil, err
	}

	all := make([]quench.Settings, len(combinations))
	for i, values := range combinations {
		all[i], err = withValues(base, sweep.Keys(axes), values)
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func withValues(s quench.Settings, keys, values []string) (quench.Settings, error) {
	for i, key := range keys {
		before := s
		if err := s.Set(key, values[i]); err != nil {
			return s, err
		}
		if key == "jn" { // setting it may clear j, but the base already has the j that goes with it
			s.J = before.J
		}
		for _, earlier := range keys[:i] {
			if s.Get(earlier) == "" && before.Get(earlier) != "" { // as sites is, once lattice is set
				return s, sweep.BadAxis(earlier, "has no effect beside "+key)
			}
		}
	}
	return s, nil
}
