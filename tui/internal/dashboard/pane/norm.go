package pane

import (
	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

var normPane = Pane{
	Name: "Norm drift", timed: true, plot: plotNorm,
	Explanation: "|ψ|² − 1, which would be zero with endless samples. The breakdown time t_b is where it first " +
		"crosses a 10% line. Trust ends there, or sooner if an error grows too large.",
}

const breakdownDrift = 0.1

func plotNorm(d Data) chart.Plot {
	drift := func(norm float64) float64 { return norm - 1 }
	plot := d.timePlot("Norm drift")
	plot.LongTitle = "Norm drift |ψ|² − 1"
	d.markTrust(&plot, d.Norm)
	curve := d.sampled("", d.Times, mapped(d.Norm.Value, drift))
	curve.Err, curve.Trusted = d.Norm.Err, d.Norm.Trusted
	plot.Curves = []chart.Curve{curve}
	for _, other := range d.Others {
		// An earlier run is drawn as far as its own breakdown, the point to compare.
		rows := len(other.Times)
		if other.Breakdown.Found {
			rows = min(NearestRow(other.Times, other.Breakdown.Time)+2, rows)
		}
		plot.Curves = append(plot.Curves, other.curve(other.Times[:rows], mapped(other.Norm.Value[:rows], drift)))
	}
	plot.Guides = []chart.Rule{{At: breakdownDrift, Ink: theme.Warning}}
	if d.log {
		plot.Y = chart.Axis{Min: 1e-5, Max: 1, Log: true}
	} else {
		plot.Y = chart.Axis{Min: -1.4 * breakdownDrift, Max: 1.4 * breakdownDrift, Percent: true}
		plot.Guides = append(plot.Guides, chart.Rule{At: -breakdownDrift, Ink: theme.Warning})
	}
	takeSizes(&plot)

	if row, atCursor := d.Cursor(); atCursor {
		plot.Note = reading(drift(d.Norm.Value[row]), d.Norm.Err[row], d.Norm.Trusted[row])
	} else if d.Breakdown.Found {
		plot.Note = "t_b = " + BreakdownText(d.Snapshot)
	} else if session.HasCurves(d.Snapshot) {
		plot.Note = "t_b " + BreakdownText(d.Snapshot)
	}
	return plot
}

// BreakdownText is "2.81 ± 0.13", or "> 10" where the norm held.
func BreakdownText(s *engine.Snapshot) string {
	switch {
	case s.Breakdown.Found:
		return words.Measured(s.Breakdown.Time, s.Breakdown.Err)
	case s.Breakdown.Held:
		return "> " + words.Rounded(s.Times[len(s.Times)-1], 6)
	}
	return "?"
}
