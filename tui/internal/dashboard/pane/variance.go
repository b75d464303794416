package pane

import (
	"math"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/report/words"
)

var variancePane = Pane{
	Name:  "var(γ)",
	timed: true,
	plot:  plotVariance,
	Explanation: "The spread of γ = ln W, the log of a trajectory's norm. The faster it grows, the sooner a few " +
		"trajectories outweigh the rest. It stays valid past t_b. Compare it at equal Δ. With the " +
		"paired field, W is the size of a pair's weight.",
}

func plotVariance(d Data) chart.Plot {
	plot := d.timePlot("var(γ)")
	plot.LongTitle = "Spread of weights var(γ)"
	if d.Progress.Samples == 0 {
		return plot
	}
	plot.Message = "" // the weights need no trusted rows

	plot.Curves = []chart.Curve{d.sampled("", d.Times, d.LogWVar)}
	for _, other := range d.Others {
		plot.Curves = append(plot.Curves, other.curve(other.Times, other.LogWVar))
	}
	fitY(&plot)

	if row, atCursor := d.Cursor(); atCursor {
		plot.Note = words.Rounded(d.LogWVar[row], 4) + ", ⟨γ⟩ " + words.Rounded(d.LogWMean[row], 4)
	} else if !math.IsNaN(d.LogWVarSlope) {
		plot.Note = "slope " + words.Rounded(d.LogWVarSlope, 2)
	}
	return plot
}
