package pane

import (
	"math"
	"slices"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// UnknownBias stands where the step's bias is not measured.
const UnknownBias = "?"

// biasIn returns the step's bias in a row that the sampling trusts.
func biasIn(series engine.Series, row int) (words.Bias, bool) {
	if row == 0 || row >= len(series.StepBias) || math.IsNaN(series.StepBias[row]) || !series.Trusted[row] {
		return words.Bias{}, false
	}
	return words.Bias{Size: math.Abs(series.StepBias[row]), Err: series.StepBiasErr[row]}, true
}

// BiasAt is the step's bias in the observable on show, in any run, as [words.Bias.Text] has it.
func (d Data) BiasAt(run *engine.Snapshot, t float64) string {
	if len(run.Times) == 0 || !(t <= run.Times[len(run.Times)-1]) {
		return UnknownBias
	}
	series, _ := SeriesOf(run.IgnoringStep(), d.Observable)
	if bias, known := biasIn(series, words.NearestRow(run.Times, t)); known {
		return bias.Text(words.BiasMargin(run))
	}
	return UnknownBias
}

// BiasTime returns the time at which to quote and compare the step's bias in the observable on show: the cursor's,
// or where the largest is seen in any of the runs, among the times that all have measured. Without a clear bias
// it is the middle of those times, and without a measured one it is NaN.
func (d Data) BiasTime(runs ...*engine.Snapshot) float64 {
	if row, atCursor := d.Cursor(); atCursor {
		return d.Times[row]
	}
	end := d.biasMeasuredTo(runs)
	if math.IsInf(end, 1) {
		return math.NaN()
	}
	middleRow := max(words.NearestRow(runs[0].Times, end/2), 1)
	at := runs[0].Times[middleRow]
	largest := 0.0
	for _, run := range runs {
		series, _ := SeriesOf(run.IgnoringStep(), d.Observable)
		margin := words.BiasMargin(run)
		for row, t := range run.Times {
			if bias, _ := biasIn(series, row); t <= end && bias.IsSeen(margin) && bias.Size > largest {
				at, largest = t, bias.Size
			}
		}
	}
	return at
}

// biasMeasuredTo returns the earliest time at which a run's measurements of the bias end, or +Inf if none has any.
func (d Data) biasMeasuredTo(runs []*engine.Snapshot) float64 {
	end := math.Inf(1)
	for _, run := range runs {
		series, _ := SeriesOf(run.IgnoringStep(), d.Observable)
		for row := range slices.Backward(series.StepBias) {
			if _, known := biasIn(series, row); known {
				end = min(end, run.Times[row])
				break
			}
		}
	}
	return end
}
