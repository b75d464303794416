package pane

import (
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

var weightsPane = Pane{
	Name:    "P(γ)",
	surveys: true,
	plot:    plotWeights,
	Explanation: "The distribution of γ at the last time, with the normal one of the same mean and variance. " +
		"Charts 5 to 7 come from a few thousand trajectories of their own.",
}

func plotWeights(d Data) chart.Plot {
	const deviations = 3 // of the normal curve that are in view
	plot := chart.Plot{Title: "P(γ)", X: chart.Axis{Max: 1, Name: "γ"}, Y: chart.Axis{Max: 1, Log: d.log}}
	ensemble := resultOf(&d.Jobs.Ensemble, &plot)
	if ensemble == nil {
		return plot
	}
	logWeights := slices.DeleteFunc(slices.Clone(ensemble.LogW), func(w float64) bool { return !finite(w) })
	mean, deviation := stat.MeanStdDev(logWeights, nil)
	if !(deviation > words.LeastDifference) {
		plot.Message = "γ has no spread"
		return plot
	}

	plot.X.Min = min(slices.Min(logWeights), mean-deviations*deviation)
	plot.X.Max = max(slices.Max(logWeights), mean+deviations*deviation)
	plot.Curves = []chart.Curve{
		histogram(logWeights, len(ensemble.LogW), plot.X),
		normalCurve(distuv.Normal{Mu: mean, Sigma: deviation}, plot.X),
	}
	fitY(&plot, 0)

	lastTime := ensemble.Times[len(ensemble.Times)-1]
	plot.Note = "at t = " + words.Time(lastTime) + ", var " + words.Rounded(deviation*deviation, 3)
	return plot
}

// histogram returns the density of values that lie on an axis, as a share of a total that may count others too.
// gonum's stat.Histogram would want them sorted, and panics on one at the upper end.
func histogram(values []float64, total int, axis chart.Axis) chart.Curve {
	const bins = 32
	span := axis.Max - axis.Min
	bars := chart.Curve{Y: make([]float64, bins), Stroke: chart.Bars, Ink: theme.Bar}
	for bin := range bins {
		bars.X = append(bars.X, axis.Min+(float64(bin)+0.5)*span/bins)
	}
	for _, value := range values {
		bin := min(int((value-axis.Min)/span*bins), bins-1)
		bars.Y[bin] += bins / span / float64(total)
	}
	return bars
}

func normalCurve(normal distuv.Normal, axis chart.Axis) chart.Curve {
	const steps = 200
	span := axis.Max - axis.Min
	curve := chart.Curve{Label: "normal", Stroke: chart.Fine, Ink: theme.Reference}
	for i := range steps + 1 {
		curve.X = append(curve.X, axis.Min+span*float64(i)/steps)
	}
	curve.Y = mapped(curve.X, normal.Prob)
	return curve
}
