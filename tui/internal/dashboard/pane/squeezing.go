package pane

import (
	"math"
	"strings"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// markSqueezing draws the limit of unentangled spins, keeps the dip below it from being flattened as
// the mean spin shrinks, and gives the depth of the dip.
func (d Data) markSqueezing(plot *chart.Plot, series engine.Series) {
	const highest = 1.5
	plot.Guides = []chart.Rule{{At: 1, Label: "unsqueezed", Ink: theme.Dim}}
	best := mostSqueezedRow(series)
	if best == 0 || series.Value[best] >= 1 {
		return
	}

	if !plot.Y.Log && plot.Y.Min < 1 {
		plot.Y.Min = max(plot.Y.Min, 0)
		plot.Y.Max = min(plot.Y.Max, highest)
	}
	if _, atCursor := d.Cursor(); !atCursor {
		decibels := 10 * math.Log10(series.Value[best])
		dip := "best " + words.Rounded(decibels, 2) + " dB, at t = " + words.Rounded(d.Times[best], 4)
		if !risesAfter(series, best) {
			dip = "no minimum yet, " + words.Rounded(decibels, 2) + " dB so far"
		}
		plot.Note = strings.TrimSuffix(dip+", "+plot.Note, ", ")
	}
}

// mostSqueezedRow compares the trusted rows by an upper bound, so that a noisy one does not win by luck.
func mostSqueezedRow(series engine.Series) int {
	const leastErrors = 4 // that a value must lie above zero, for its logarithm to mean something
	upperBound := func(row int) float64 { return series.Value[row] + 2*series.Err[row] }
	best := 0
	for row, value := range series.Value {
		usable := series.Trusted[row] && value > leastErrors*series.Err[row]
		if usable && upperBound(row) < upperBound(best) {
			best = row
		}
	}
	return best
}

// risesAfter reports whether a later trusted row is clearly higher, without which a row is no minimum.
func risesAfter(series engine.Series, best int) bool {
	const clearErrors = 2
	for row := best + 1; row < len(series.Value); row++ {
		noise := clearErrors * math.Hypot(series.Err[row], series.Err[best])
		if series.Trusted[row] && series.Value[row]-series.Value[best] > noise {
			return true
		}
	}
	return false
}
