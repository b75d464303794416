package scan

import (
	"cmp"
	"math"
	"slices"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// Result is the rows done, in the order of the combinations.
type Result struct{ Rows group.Group[Row] }

// Best returns the recommended row. A scan of the quench itself has one for each, and this is the first.
func (r Result) Best() (Row, bool) {
	index := slices.IndexFunc(r.Rows, func(row Row) bool { return row.Recommended })
	if index < 0 {
		return Row{}, false
	}
	return r.Rows[index], true
}

// Advice says why no row is recommended, or that a cheaper one might be. Otherwise it is empty.
func (r Result) Advice() string {
	best, found := r.Best()
	switch {
	case found && slices.ContainsFunc(r.Rows, best.mayLoseTo):
		return "A cheaper one may do too: weiss scan with more --scan-samples would tell."
	case found:
		return ""
	case slices.ContainsFunc(r.Rows, Row.mayBeAccurate):
		return "The scan has too few samples to tell whether a bias is below the full run's sampling error. " +
			"Try weiss scan with more --scan-samples."
	case slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Judgement == Biased }):
		return "No step here has a bias below the full run's sampling error. Try a smaller dt" + r.likelyStep() + "."
	}
	return "Nothing is trusted after t = 0. Try more samples, or rows that are closer together."
}

func (r Row) mayBeAccurate() bool { return r.Judgement == Unclear && !r.fallsShort }

// mayLoseTo reports whether a larger scan might recommend the other row in place of this one.
func (r Row) mayLoseTo(other Row) bool {
	cheaper := other.Cost.Seconds()*equalCostFactor < r.Cost.Seconds()
	return cheaper && other.mayBeAccurate() && len(byQuench([]Row{r, other})) == 1
}

// likelyStep extrapolates from the shortest step to one whose bias is half the error, if it can.
// The bias goes as dt² under the split scheme, and as dt under Euler's.
func (r Result) likelyStep() string {
	row := slices.MinFunc(r.Rows, func(a, b Row) int { return cmp.Compare(a.Settings.Dt, b.Settings.Dt) })
	s := row.Settings

	timesShorter := 2 * row.Bias / max(row.FullError, words.LeastBias)
	if s.Scheme == quench.SchemeSplit {
		timesShorter = math.Sqrt(timesShorter)
	}
	if row.Judgement != Biased || !(timesShorter > 1) {
		return ""
	}

	const roundingUp = 2.49 // roundCount rounds down, by a factor of up to 2.5
	stepsPerRow := roundCount(roundingUp * timesShorter * s.Every / s.Dt)
	return ", such as --vary dt=" + words.Rounded(s.Every/stepsPerRow, 10)
}
