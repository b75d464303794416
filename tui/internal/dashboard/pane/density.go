package pane

import (
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/report/words"
)

var densityPane = Pane{
	Name:    "P(nᶻ)",
	timed:   true,
	surveys: true,
	plot:    plotDensity,
	Explanation: "Where single spins point, over time; brighter or denser is likelier. A trajectory's norm grows " +
		"fastest at the equator, nᶻ = 0, and not at all at the poles. The paired field's spins are " +
		"complex: this is their real part, and what passes ±½ is counted at the edge.",
}

func plotDensity(d Data) chart.Plot {
	plot := d.timePlot("P(nᶻ)")
	plot.Y = chart.Axis{Min: -0.5, Max: 0.5}
	ensemble := resultOf(&d.Jobs.Ensemble, &plot)
	if ensemble == nil {
		return plot
	}
	positive := slices.DeleteFunc(slices.Concat(ensemble.SpinDensity...), func(p float64) bool { return !(p > 0) })
	if len(positive) == 0 {
		return plot
	}

	// The start is a spike, so the colours end at a density that few bins pass.
	const percentile = 96
	slices.Sort(positive)
	top := positive[len(positive)*percentile/100]
	plot.Heat = &chart.Heat{X: ensemble.Times, Values: ensemble.SpinDensity, Top: top}

	plot.Note = "square-root scale, 0 to " + words.Rounded(top, 2)
	if complexSpins := len(d.Settings.Gauge) > 0; complexSpins {
		plot.Note = "real part, piled up past ±½"
	}
	if row, atCursor := d.window.row(ensemble.Times); atCursor {
		plot.Note = "mean " + words.Rounded(ensemble.MeanSpin[row], 3)
	}
	return plot
}
