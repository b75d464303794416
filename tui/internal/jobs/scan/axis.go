package scan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/field"
)

// maxCombinations is a round limit, which stops a mistyped scan before it is planned.
const maxCombinations = 1000

// Axis is one setting and the values to try, as a flag would give them.
type Axis struct {
	Key    string
	Values []string
}

// ParseAxis reads "dt=0.1,0.05". Commas in brackets belong to a value, and so do all commas
// if there is a semicolon to part the values.
func ParseAxis(text string) (Axis, error) {
	key, list, found := strings.Cut(text, "=")
	if !found || strings.TrimSpace(list) == "" {
		return Axis{}, badAxis(text, "must be a setting and its values, such as dt=0.1,0.05")
	}

	separator := ','
	if strings.Contains(list, ";") {
		separator = ';'
	}
	values := splitOutsideBrackets(list, separator)
	if slices.Contains(values, "") {
		return Axis{}, badAxis(text, "has an empty value")
	}
	return Axis{Key: strings.TrimSpace(key), Values: values}, nil
}

func splitOutsideBrackets(list string, separator rune) []string {
	var values []string
	var depth, start int
	for i, r := range list {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == separator && depth == 0:
			values = append(values, strings.TrimSpace(list[start:i]))
			start = i + 1
		}
	}
	return append(values, strings.TrimSpace(list[start:]))
}

func badAxis(value, problem string) error {
	return &quench.Error{Key: "vary", Value: value, Problem: problem}
}

// DefaultAxes tries time-steps on both sides of the one that s would use, all dividing its rows,
// and for a field that has a delay, none against a delay of one row.
func DefaultAxes(ctx context.Context, s quench.Settings) ([]Axis, error) {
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

	axes := []Axis{{Key: "dt", Values: steps}}
	if field.HasDelay(used.Weiss) {
		axes = append(axes, Axis{Key: "delay", Values: []string{"0", format(used.Every)}})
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
func combine(base quench.Settings, axes []Axis) ([]quench.Settings, error) {
	combinations := []quench.Settings{base}
	for i, axis := range axes {
		earlierKeys := keysOf(axes[:i])
		switch {
		case axis.Key == "about" || axis.Key == "check-step":
			return nil, badAxis(axis.Key, "makes no difference to a scan")
		case slices.Contains(earlierKeys, axis.Key):
			return nil, badAxis(axis.Key, "is given twice; list its values once, with commas")
		case len(axis.Values) == 0 || len(combinations)*len(axis.Values) > maxCombinations:
			return nil, badAxis(axis.Key, fmt.Sprintf("must leave from 1 to %d combinations in all", maxCombinations))
		}

		var err error
		combinations, err = axis.extend(combinations)
		if err != nil {
			return nil, err
		}

		for _, key := range earlierKeys {
			if combinations[0].Get(key) == "" { // as sites is, once lattice is set
				return nil, badAxis(key, "has no effect beside "+axis.Key)
			}
		}
	}
	return combinations, nil
}

// extend returns each of the combinations with each of the axis's values.
func (a Axis) extend(combinations []quench.Settings) ([]quench.Settings, error) {
	var extended []quench.Settings
	for _, s := range combinations {
		for _, value := range a.Values {
			j := s.J
			if err := s.Set(a.Key, value); err != nil {
				return nil, err
			}
			if a.Key == "jn" { // setting it may clear j, but the base already has the j that goes with it
				s.J = j
			}
			extended = append(extended, s)
		}
	}
	return extended, nil
}

func keysOf(axes []Axis) []string {
	return collect(axes, func(axis Axis) string { return axis.Key })
}
