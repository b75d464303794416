package pane

import (
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/report/words"
)

var weissPane = Pane{
	Name:    "Weiss field",
	timed:   true,
	surveys: true,
	plot:    plotWeiss,
	Explanation: "The mean of the field mᶻ that the noise is centred on, beside the mean spin ⟨nᶻ⟩ of the " +
		"trajectories, which it should follow.",
}

func plotWeiss(d Data) chart.Plot {
	const alwaysInView = 0.05 // or the sampling noise of a field that is zero would fill the chart
	plot := d.timePlot("Weiss field")
	ensemble := resultOf(&d.Jobs.Ensemble, &plot)
	if ensemble == nil {
		return plot
	}

	plot.Curves = []chart.Curve{
		d.sampled("⟨mᶻ⟩", ensemble.Times, ensemble.MeanWeiss),
		beaded("⟨nᶻ⟩", ensemble.Times, ensemble.MeanSpin),
	}
	takeSizes(&plot)
	fitY(&plot, -alwaysInView, alwaysInView)

	if row, atCursor := d.window.row(ensemble.Times); atCursor {
		plot.Note = words.Rounded(ensemble.MeanWeiss[row], 3) + ", ⟨nᶻ⟩ " + words.Rounded(ensemble.MeanSpin[row], 3)
	}
	return plot
}
