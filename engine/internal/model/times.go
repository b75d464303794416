package model

import (
	"math"
	"strconv"
)

// ratioSlack lets a ratio of typed decimals, such as 0.3/0.1 = 2.9999999999999996, count as the whole number that
// was meant. quench allows the same when it checks the number of rows.
const ratioSlack = 1e-9

// RowCount returns the number of rows t = 0, every, 2·every, … that do not pass tMax.
func RowCount(tMax, every float64) int { return int(startsUpTo(tMax, every)) }

// startsUpTo counts the times 0, spacing, 2·spacing, … that do not pass last.
func startsUpTo(last, spacing float64) float64 { return math.Floor(last/spacing*(1+ratioSlack)) + 1 }

// Tidy rounds to 12 digits, so that 3 × 0.1 is 0.3.
func Tidy(x float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return tidy
}

// roundDivisors are products of twos and fives, so a short decimal stays short when divided by one.
var roundDivisors = []float64{1, 1.25, 1.6, 2, 2.5, 4, 5, 8}

// StepDividing returns the longest short decimal that divides every and is no longer than longest.
func StepDividing(every, longest float64) float64 {
	const mostSteps = 1e15 // ends the search if longest is 0; whole numbers are exact in float64 up to here

	leastSteps := min(every/longest*(1-ratioSlack), mostSteps)
	for decade := 1.0; ; decade *= 10 {
		for _, divisor := range roundDivisors {
			steps := divisor * decade
			if steps < leastSteps || steps != math.Trunc(steps) {
				continue
			}
			return Tidy(every / steps)
		}
	}
}
