package pane

import (
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

var variancePane = Pane{
	Name:  "var(γ)",
	timed: true,
	plot:  plotVariance,
	Explanation: "The spread of γ = ln W, the log of a trajectory's norm. The faster it grows, the sooner a few " +
		"trajectories outweigh the rest. It stays valid past t_b. The slope is that of the later half of the " +
		"times in view, if that is straight. With the " +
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
	} else if slope, isStraight := d.slopeInView(); isStraight {
		plot.Note = "slope " + words.Rounded(slope.Value, 2) + ", t = " + words.Rounded(slope.From, 3) + "–" +
			words.Rounded(slope.To, 3)
		plot.Markers = append(
			plot.Markers,
			chart.Rule{At: slope.From, Label: "slope from here: fit", Ink: theme.Reference},
		)
	}
	return plot
}

func (d Data) slopeInView() (words.Slope, bool) {
	from, to := d.TimesInView()
	first, end := words.NearestRow(d.Times, from), words.NearestRow(d.Times, to)+1
	return words.LateSlope(d.Times[first:end], d.LogWVar[first:end])
}
