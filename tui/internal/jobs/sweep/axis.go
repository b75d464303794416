package sweep

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/quench"
)

// MostPoints is a round limit, which stops a mistyped sweep or scan before it is planned.
const MostPoints = 1000

// Axis is one setting and its values, as a flag would give them.
type Axis struct {
	Key    string
	Values []string
}

// ParseAxis reads "dt=0.1,0.05" or "gamma=0.5:3:0.25". Commas in brackets belong to a value, and so do all commas
// if there is a semicolon to part the values.
func ParseAxis(text string) (Axis, error) {
	key, list, found := strings.Cut(text, "=")
	if !found || strings.TrimSpace(list) == "" {
		return Axis{}, BadAxis(text, "must be a setting and its values, such as dt=0.1,0.05 or gamma=0.5:3:0.25")
	}

	separator := ','
	if strings.Contains(list, ";") {
		separator = ';'
	}
	axis := Axis{Key: keyNamed(key)}
	for _, item := range splitOutsideBrackets(list, separator) {
		values, problem := valuesOf(item)
		if problem != "" {
			return Axis{}, BadAxis(text, problem)
		}
		axis.Values = append(axis.Values, values...)
	}
	return axis, nil
}

// keyNamed allows the spellings that a flag does.
func keyNamed(name string) string {
	bare := strings.NewReplacer("-", "", "_", "")
	name = strings.ToLower(strings.TrimSpace(name))
	for _, key := range quench.Keys() {
		if bare.Replace(key.Name) == bare.Replace(name) {
			return key.Name
		}
	}
	return name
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

// valuesOf spells out an item of a list, which is a range or a single value.
func valuesOf(item string) (values []string, problem string) {
	if item == "" {
		return nil, "has an empty value"
	}
	parts := splitOutsideBrackets(item, ':')
	var numbers []float64
	for _, part := range parts {
		if x, isNumber := numberIn(part); isNumber {
			numbers = append(numbers, x)
		}
	}
	switch {
	case len(parts) == 1 || len(numbers) == 0 || strings.Contains(item, "?"): // as in a choice, or a file's name
		return []string{item}, ""
	case len(parts) != 3 || len(numbers) != 3:
		return nil, "has a range that is not three numbers, FROM:TO:STEP"
	}
	return steps(numbers[0], numbers[1], numbers[2])
}

// numberIn reads a number, or arithmetic such as pi/2, as a setting would.
func numberIn(text string) (float64, bool) {
	var s quench.Settings
	if err := s.Set("theta", text); err != nil || text == "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(s.Get("theta"), 64)
	return x, err == nil
}

func steps(from, to, step float64) (values []string, problem string) {
	const (
		rounding = 1e-9 // of a step
		digits   = 12   // so that 3 × 0.1 is 0.3
	)
	count := math.Floor((to-from)/step+rounding) + 1
	switch {
	case step == 0 || !(count >= 1):
		return nil, "has a range whose STEP does not lead from FROM to TO"
	case count > MostPoints:
		return nil, fmt.Sprintf("has a range of more than %d values", MostPoints)
	}

	for i := range int(count) {
		x := from + float64(i)*step
		if math.Abs(x) < rounding*math.Abs(step) {
			x = 0
		}
		values = append(values, strconv.FormatFloat(x, 'g', digits, 64))
	}
	return values, ""
}

// BadAxis is the error for a value of --vary.
func BadAxis(value, problem string) error {
	return &quench.Error{Key: "vary", Value: value, Problem: problem}
}

// Keys returns the key of each axis.
func Keys(axes []Axis) []string {
	keys := make([]string, len(axes))
	for i, axis := range axes {
		keys[i] = axis.Key
	}
	return keys
}

// Combinations returns each choice of one value from every axis, with the last axis changing fastest.
func Combinations(axes []Axis) ([][]string, error) {
	combinations := [][]string{nil}
	for i, axis := range axes {
		switch {
		case slices.Contains(Keys(axes[:i]), axis.Key):
			return nil, BadAxis(axis.Key, "is given twice; list its values once, with commas")
		case len(axis.Values) == 0 || len(combinations)*len(axis.Values) > MostPoints:
			return nil, BadAxis(axis.Key, fmt.Sprintf("must leave from 1 to %d combinations in all", MostPoints))
		}

		var longer [][]string
		for _, start := range combinations {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clone(start), value))
			}
		}
		combinations = longer
	}
	return combinations, nil
}
