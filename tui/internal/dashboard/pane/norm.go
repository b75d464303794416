package pane

import (
	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

var normPane = Pane{
	Name:  "Norm drift",
	timed: true,
	plot:  plotNorm,
	Explanation: "|ψ|² − 1, which would be zero with endless samples. The breakdown time t_b is where it first " +
		"crosses a 10% line. Trust ends there, or sooner if an error grows too large.",
}

// breakdownDrift is the drift that defines the breakdown time; see [engine.Breakdown].
const breakdownDrift = 0.1

func drift(norm float64) float64 { return norm - 1 }

func plotNorm(d Data) chart.Plot {
	const inView = 1.15 * breakdownDrift
	plot := d.timePlot("Norm drift")
	plot.LongTitle = "Norm drift |ψ|² − 1"
	d.markTrust(&plot, d.Norm)
	plot.Curves = d.driftCurves()

	plot.Guides = []chart.Rule{{At: breakdownDrift, Ink: theme.Warning}}
	if d.log {
		plot.Y = chart.Axis{Min: 1e-5, Max: 1, Log: true}
	} else {
		plot.Y = chart.Axis{Min: -inView, Max: inView, Percent: true}
		plot.Guides = append(plot.Guides, chart.Rule{At: -breakdownDrift, Ink: theme.Warning})
	}
	takeSizes(&plot)

	if row, atCursor := d.Cursor(); atCursor {
		plot.Note = reading(drift(d.Norm.Value[row]), d.Norm.Err[row], d.Norm.Trusted[row])
	} else if d.Breakdown.Found || session.HasCurves(d.Snapshot) {
		plot.Note = BreakdownStatement(d.Snapshot)
	}
	return plot
}

// driftCurves draws each other run to just past its own breakdown, which is the point to compare.
func (d Data) driftCurves() []chart.Curve {
	own := d.sampled("", d.Times, mapped(d.Norm.Value, drift))
	own.Err = d.Norm.Err
	own.Trusted = d.Norm.Trusted
	curves := []chart.Curve{own}

	for _, other := range d.Others {
		rows := len(other.Times)
		if other.Breakdown.Found {
			rows = min(words.NearestRow(other.Times, other.Breakdown.Time)+2, rows)
		}
		curves = append(curves, other.curve(other.Times[:rows], mapped(other.Norm.Value[:rows], drift)))
	}
	return curves
}

// BreakdownStatement is "t_b = 2.81 ± 0.13", or "t_b > 10".
func BreakdownStatement(s *engine.Snapshot) string {
	if s.Breakdown.Found {
		return "t_b = " + BreakdownText(s)
	}
	return "t_b " + BreakdownText(s)
}

// BreakdownText is "2.81 ± 0.13", or "> 10" where the norm held.
func BreakdownText(s *engine.Snapshot) string {
	switch {
	case s.Breakdown.Found:
		return words.Measured(s.Breakdown.Time, s.Breakdown.Err)
	case s.Breakdown.Held:
		return "> " + words.Time(s.Times[len(s.Times)-1])
	}
	return "?"
}
