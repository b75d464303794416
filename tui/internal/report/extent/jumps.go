package extent

import (
	"math"

	"weiss/tui/internal/report/words"
)

// Rows is a curve at the times at which it was computed. Errors and Trusted may be nil.
type Rows struct {
	Times, Values, Errors []float64
	Trusted               []bool
}

// BrokenAtJumps puts an unknown value between two rows that a line would join with a ramp that nobody computed, as
// across a kick. It reports whether there was any such place.
func (r Rows) BrokenAtJumps() (Rows, bool) {
	// Round guesses. The rows of a sine differ by this share of its range if they are an eighth of a period apart.
	const leastShare, leastErrors = 0.38, 6

	low, high := math.Inf(1), math.Inf(-1)
	for i, value := range r.Values {
		if r.trusts(i) && !math.IsNaN(value) {
			low, high = min(low, value), max(high, value)
		}
	}

	var broken Rows
	for i, value := range r.Values {
		if i > 0 && r.trusts(i-1) && r.trusts(i) {
			noise := leastErrors * math.Hypot(r.errorAt(i-1), r.errorAt(i))
			if math.Abs(value-r.Values[i-1]) > max(leastShare*(high-low), noise, words.LeastDifference) {
				broken.add(r, i, (r.Times[i-1]+r.Times[i])/2, math.NaN())
			}
		}
		broken.add(r, i, r.Times[i], value)
	}
	return broken, len(broken.Values) > len(r.Values)
}

func (r Rows) trusts(i int) bool { return r.Trusted == nil || r.Trusted[i] }

func (r Rows) errorAt(i int) float64 {
	if r.Errors == nil {
		return 0
	}
	return r.Errors[i]
}

// add takes the error and the trust of another curve's row.
func (r *Rows) add(from Rows, row int, t, value float64) {
	r.Times = append(r.Times, t)
	r.Values = append(r.Values, value)
	if from.Errors != nil {
		r.Errors = append(r.Errors, from.Errors[row])
	}
	if from.Trusted != nil {
		r.Trusted = append(r.Trusted, from.Trusted[row])
	}
}
