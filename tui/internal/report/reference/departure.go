package reference

import (
	"fmt"
	"math"
	"sort"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// Gap is how far apart two curves are at one time.
type Gap struct{ Time, Size float64 }

// Comparison is what the rows that two curves share say of them.
type Comparison struct {
	Differ         bool
	First, Largest Gap     // among the rows where they clearly differ
	To             float64 // the last time that was compared
	Resolution     float64 // the least gap that would count there
}

// Compare holds the curve against the trusted rows of another. Errors may be nil, and so may trusted, for all rows.
func (c Curve) Compare(times, values, errors []float64, trusted []bool) (result Comparison) {
	const (
		leastErrors = 5    // so that chance raises no alarm in hundreds of rows
		leastGap    = 1e-3 // a smaller one may be many errors, but matters little
		rounding    = 1e-9
	)
	other := Curve{Errors: errors}
	for i, t := range c.Times {
		row := sort.SearchFloat64s(times, t-rounding)
		if row == len(times) || times[row] > t+rounding || trusted != nil && !trusted[row] {
			continue
		}
		gap := Gap{Time: t, Size: math.Abs(values[row] - c.Values[i])}
		if math.IsNaN(gap.Size) {
			continue
		}

		result.To = t
		result.Resolution = max(leastErrors*math.Hypot(other.ErrorAt(row), c.ErrorAt(i)), leastGap)
		if gap.Size <= result.Resolution {
			continue
		}
		if !result.Differ {
			result.Differ = true
			result.First = gap
		}
		if gap.Size > result.Largest.Size {
			result.Largest = gap
		}
	}
	return result
}

// saysMoreThan prefers the earlier departure, and without one the longer agreement.
func (c Comparison) saysMoreThan(other Comparison) bool {
	if c.Differ || other.Differ {
		return c.Differ && (!other.Differ || c.First.Time <= other.First.Time)
	}
	return c.To >= other.To
}

// TestOfApproximation says where an approximation leaves the trusted rows of a run or its reference, which may be nil,
// or else that it has not so far. It is empty if the approximation lacks the observable.
func TestOfApproximation(approximate, known *Curves, times []float64, series engine.Series) string {
	curve, found := approximate.Of(series.Name)
	if !found {
		return ""
	}

	against := "trusted rows"
	result := curve.Compare(times, series.Value, series.Err, series.Trusted)
	if other, found := known.Of(series.Name); found {
		ofKnown := curve.Compare(other.Times, other.Values, other.Errors, nil)
		if ofKnown.saysMoreThan(result) {
			against, result = other.Noun(), ofKnown
		}
	}

	symbol := words.Symbol(series.Name)
	if !result.Differ {
		const format = "The approximation of %s has not left the %s so far, to t = %s, " +
			"where a gap of %s would show. That is no bound on its later error."
		return fmt.Sprintf(format, symbol, against, words.Time(result.To), words.Rounded(result.Resolution, 1))
	}
	return fmt.Sprintf("The approximation of %s leaves the %s at t = %s, and is %s off at %s.", symbol, against,
		words.Time(result.First.Time), words.Rounded(result.Largest.Size, 2), words.Time(result.Largest.Time))
}
