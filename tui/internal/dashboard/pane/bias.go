package pane

import (
	"math"
	"slices"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// clearErrors is how far from zero a measured bias must be to count as seen.
const clearErrors = 3

const unknownBias = "?"

// BiasText is the size of the step's bias in a row, or a bound where it is lost in its noise, or "?".
func BiasText(series engine.Series, row int) string {
	if row >= len(series.StepBias) || math.IsNaN(series.StepBias[row]) {
		return unknownBias
	}
	bias := words.Bias{Size: math.Abs(series.StepBias[row]), Err: series.StepBiasErr[row]}
	if bias.Size >= max(clearErrors*bias.Err, words.LeastBias) {
		return words.Rounded(bias.Size, 2)
	}
	return "<" + words.Rounded(max(bias.Bound(), words.LeastBias), 2)
}

// BiasAt is BiasText for the observable on show, in any run.
func (d Data) BiasAt(run *engine.Snapshot, t float64) string {
	series, _ := SeriesOf(run, d.Observable)
	if len(series.StepBias) > 0 && t <= run.Times[len(run.Times)-1] && words.NearestRow(run.Times, t) > 0 {
		return BiasText(series, words.NearestRow(run.Times, t))
	}
	return unknownBias
}

// BiasTime returns the time at which to quote and compare the step's bias in the observable on show: the cursor's,
// or where it is most surely large in any of the runs, among the times that all have measured. Without a clear bias
// it is the middle of those times, and without a measured one it is NaN.
func (d Data) BiasTime(runs ...*engine.Snapshot) float64 {
	if row, atCursor := d.Cursor(); atCursor {
		return d.Times[row]
	}
	end := d.biasMeasuredTo(runs)
	if math.IsInf(end, 1) {
		return math.NaN()
	}
	start := end / 4 // before it, a bias is both tiny and sharp

	middleRow := max(words.NearestRow(runs[0].Times, end/2), 1)
	at := runs[0].Times[middleRow]
	largest := words.LeastBias
	for _, run := range runs {
		series, _ := SeriesOf(run, d.Observable)
		for row, bias := range series.StepBias {
			t := run.Times[row]
			atLeast := math.Abs(bias) - clearErrors*series.StepBiasErr[row]
			if t >= start && t <= end && atLeast > largest {
				at, largest = t, atLeast
			}
		}
	}
	return at
}

// biasMeasuredTo returns the earliest time at which a run's measurements of the bias end, or +Inf if none has any.
func (d Data) biasMeasuredTo(runs []*engine.Snapshot) float64 {
	end := math.Inf(1)
	for _, run := range runs {
		series, _ := SeriesOf(run, d.Observable)
		for row, bias := range slices.Backward(series.StepBias) {
			if row > 0 && !math.IsNaN(bias) {
				end = min(end, run.Times[row])
				break
			}
		}
	}
	return end
}
