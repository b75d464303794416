package quench

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Values stand in place of the schedules or angles of the same names, which must then be empty or zero.
type Values struct {
	// Gamma, HY, HZ, HN, Theta and Phi have a number for each site.
	Gamma, HY, HZ, HN, Theta, Phi []float64
	// J, JX, JY and JN are symmetric matrices with a zero diagonal, row after row. They couple any pair of sites.
	J, JX, JY, JN []float64
}

// valueList is one of those lists, with its key.
type valueList struct {
	key      string
	values   *[]float64
	isMatrix bool
}

func (v *Values) lists() []valueList {
	return []valueList{
		{key: "j", values: &v.J, isMatrix: true},
		{key: "jx", values: &v.JX, isMatrix: true},
		{key: "jy", values: &v.JY, isMatrix: true},
		{key: "jn", values: &v.JN, isMatrix: true},
		{key: "gamma", values: &v.Gamma},
		{key: "hy", values: &v.HY},
		{key: "hz", values: &v.HZ},
		{key: "hn", values: &v.HN},
		{key: "theta", values: &v.Theta},
		{key: "phi", values: &v.Phi},
	}
}

func (v Values) hasMatrix() bool { return len(v.J)+len(v.JX)+len(v.JY)+len(v.JN) > 0 }

func isScalar(v value) bool { return v.kind == scalarValue }

// parseNumbers reads a flat list.
func parseNumbers(items []value, largest float64) ([]float64, error) {
	numbers := make([]float64, len(items))
	for i, item := range items {
		var err error
		numbers[i], err = arithmetic(-largest, largest).parse(item)
		if err != nil {
			return nil, item.blame(fmt.Errorf("value %d %w", i+1, err))
		}
	}
	return numbers, nil
}

func formatNumbers(numbers []float64) string { return formatList(numbers, realCodec.text) }

// parseMatrix reads a list of rows, or a flat list, which is how two sites' matrix differs from two points in time.
func parseMatrix(items []value, largest float64) ([]float64, error) {
	const symmetry = 1e-9 // allows for the rounding of a program that works out both halves

	entries := items
	if !isScalar(items[0]) {
		entries = nil
		for i, row := range items {
			if len(row.items) != len(items) {
				const format = "must be a square matrix, but row %d of %d has %d numbers"
				return nil, row.blame(fmt.Errorf(format, i+1, len(items), len(row.items)))
			}
			entries = append(entries, row.items...)
		}
	}
	side := matrixSide(len(entries))
	if side < 2 || side*side != len(entries) {
		return nil, errors.New("must be a number, points such as [[0, 3.0], [2, 0.5]], a formula, or a square matrix")
	}
	matrix, err := parseNumbers(entries, largest)
	if err != nil {
		return nil, err
	}

	scale := max(slices.Max(matrix), -slices.Min(matrix))
	for j := range side {
		if own := entries[j*side+j]; matrix[j*side+j] != 0 {
			return nil, own.blame(fmt.Errorf("couples site %d to itself by %s; the diagonal must be 0", j, own))
		}
		for k := range j {
			below, above := j*side+k, k*side+j
			if math.Abs(matrix[below]-matrix[above]) > symmetry*scale {
				const format = "must be symmetric, but has %s for sites %d and %d, and %s for %d and %d"
				return nil, entries[below].blame(fmt.Errorf(format, entries[below], j, k, entries[above], k, j))
			}
			matrix[below] = matrix[above]
		}
	}
	return matrix, nil
}

func matrixSide(entries int) int { return int(math.Sqrt(float64(entries))) }

func formatMatrix(matrix []float64) string {
	side := matrixSide(len(matrix))
	if side <= 2 {
		return formatNumbers(matrix)
	}
	return formatList(slices.Collect(slices.Chunk(matrix, side)), formatNumbers)
}

// checkValueLists checks their lengths.
func (s Settings) checkValueLists() *Error {
	sites := s.SiteCount()
	total := 0
	for _, list := range s.Values.lists() {
		count := len(*list.values)
		total += count
		switch {
		case count == 0:
		case list.isMatrix && count != sites*sites:
			return s.refuse(
				list.key,
				fmt.Sprintf("is a matrix of %d sites, and there are %d", matrixSide(count), sites),
			)
		case !list.isMatrix && count != sites:
			problem := fmt.Sprintf("has %d values for %d sites", count, sites)
			if count == 2 && !strings.Contains("theta phi", list.key) {
				problem += "; points in time are written as [[0, 3.0], [2, 0.5]]"
			}
			return s.refuse(list.key, problem)
		}
		if total > maxValues {
			return s.refuse(
				list.key,
				fmt.Sprintf("brings the matrices to %d numbers; the limit is %d", total, maxValues),
			)
		}
	}
	return nil
}
