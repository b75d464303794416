package extent

import (
	"math"

	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Rows is a curve at the times at which it was computed. Errors and Trusted may be nil.
type Rows struct {
	Times, Values, Errors []float64
	Trusted               []bool
}

// BrokenAtJumps puts an unknown value between two rows that a line would join with a ramp that nobody computed, as
// across a kick of the quench, or any large jump. It reports whether there was any such place.
func (r Rows) BrokenAtJumps(s quench.Settings) (Rows, bool) {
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
			change := math.Abs(value - r.Values[i-1])
			isLarge := change > max(leastShare*(high-low), noise)
			if change > words.LeastDifference && (isLarge || holdsKick(s, r.Times[i-1], r.Times[i])) {
				broken.add(r, i, (r.Times[i-1]+r.Times[i])/2, math.NaN())
			}
		}
		broken.add(r, i, r.Times[i], value)
	}
	return broken, len(broken.Values) > len(r.Values)
}

// holdsKick reports whether a schedule jumps twice from one time to the next. A drive that does so in every stretch
// is too fast to be seen in any.
func holdsKick(s quench.Settings, from, to float64) bool {
	const rounding = 1e-9
	slack := rounding * to
	for _, schedule := range []quench.Schedule{s.J, s.JX, s.JY, s.JN, s.Gamma, s.HY, s.HZ, s.HN} {
		count := 0.0
		for _, t := range jumpsOf(schedule, s.Period) {
			switch {
			case s.Period > 0:
				count += math.Floor((to+slack-t)/s.Period) - math.Floor((max(from-slack, slack)-t)/s.Period)
			case t >= from-slack && t <= to+slack:
				count++
			}
		}
		if count >= 2 && (s.Period == 0 || s.Period > to-from+slack) {
			return true
		}
	}
	return false
}

// jumpsOf returns the times of a schedule's jumps, with that from the end of its period back to its start.
func jumpsOf(schedule quench.Schedule, period float64) (times []float64) {
	for i := 1; i < len(schedule); i++ {
		if schedule[i].Time == schedule[i-1].Time && (period == 0 || schedule[i].Time < period) {
			times = append(times, schedule[i].Time)
		}
	}
	if period > 0 && schedule.At(math.Nextafter(period, 0)) != schedule.At(0) {
		times = append(times, period)
	}
	return times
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
