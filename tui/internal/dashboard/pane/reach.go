package pane

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

var reachPane = Pane{
	Name: "Reach",
	plot: plotReach,
	Explanation: "The breakdown time of subsets of the run, against their samples N. The fit is N ≈ c·exp(α t_b): " +
		"each further unit of time costs exp(α) times the samples, and with the paired field ever more. " +
		"A triangle is a lower bound.",
}

func plotReach(d Data) chart.Plot {
	plot := chart.Plot{
		Title: d.ReachName() + " vs samples",
		X:     chart.Axis{Min: 1e3, Max: max(float64(d.Progress.Goal), 1e4), Log: true, Name: "N"}, // while it is empty
		Y:     chart.Axis{Max: d.Settings.TMax, Log: d.log},
	}
	if !d.hasOwnReach() {
		plot.LongTitle = "Breakdown time vs samples"
	}

	forecast := d.ReachOf(d.IgnoringStep())
	own := reachPoints(forecast)
	plot.Curves = []chart.Curve{
		{X: own.X, Y: own.Y, Trusted: own.Trusted, Stroke: chart.Points, Ink: theme.Data},
		{X: own.X, Y: own.Y, Err: own.Err, Stroke: d.stroke, Ink: theme.Data},
	}

	// The axes hold the run's own points, and in a race those of its rivals.
	samples := slices.Clone(own.X)
	var rivalTimes []float64
	for _, other := range d.Others {
		points := reachPoints(d.ReachOf(other.IgnoringStep()))
		plot.Curves = append(plot.Curves, other.curve(points.X, points.Y))
		if d.Racing {
			samples = append(samples, points.X...)
			rivalTimes = append(rivalTimes, points.Y...)
		}
	}
	if len(samples) == 0 {
		plot.Message = waitingForSamples
		if d.Settings.IsAverage() {
			plot.Message = "An average has no such chart. Its t_b is the median of its draws."
		}
		return plot
	}
	plot.X.Min, plot.X.Max = samplesInView(samples)
	fitY(&plot, rivalTimes...)

	if forecast.Fitted {
		addFit(&plot, forecast)
		d.readFit(&plot, forecast)
	}
	plot.Y.Max = min(plot.Y.Max, d.Settings.TMax)
	if !d.log && plot.Y.Max > 0 {
		roundEnds(&plot.Y)
	}
	plot.Guides = append(plot.Guides, chart.Rule{At: d.Settings.TMax, Label: "t-max", Ink: theme.Dim})
	return plot
}

// reachPoints returns the reach against samples. A point that is only a lower bound is not Trusted.
func reachPoints(forecast engine.Forecast) chart.Curve {
	var curve chart.Curve
	for _, point := range forecast.Points {
		curve.X = append(curve.X, float64(point.Samples))
		curve.Y = append(curve.Y, point.Time)
		curve.Err = append(curve.Err, point.Err)
		curve.Trusted = append(curve.Trusted, !point.Censored)
	}
	return curve
}

// samplesInView leaves room for the fit on the right, and ends at a whole decade to hold still as the run grows.
func samplesInView(samples []float64) (least, most float64) {
	const (
		roomBelow = 1.5
		roomAbove = 3
	)
	decades := math.Ceil(math.Log10(roomAbove * slices.Max(samples)))
	return slices.Min(samples) / roomBelow, math.Pow(10, decades)
}

// roundEnds widens an axis of positive times to round ends, which hold still.
func roundEnds(axis *chart.Axis) {
	const highestStart = 0.75 // as a share of its end, or the scatter of a flat curve would fill it
	unit := roundUp(axis.Max) / 10
	start := min(axis.Min, highestStart*axis.Max)
	axis.Min = max(math.Floor(start/unit), 0) * unit
	axis.Max = math.Ceil(axis.Max/unit) * unit
}

// addFit draws the forecast's law t(N) = t₀ + TimeGained(N/N₀), where N₀ is the samples of the last point.
// t₀ is the mean of what each measured point says that it is.
func addFit(plot *chart.Plot, forecast engine.Forecast) {
	const fitPoints = 20
	lastSamples := float64(forecast.Points[len(forecast.Points)-1].Samples)
	gained := func(samples float64) float64 { return forecast.TimeGained(samples / lastSamples) }

	var estimates []float64
	for _, point := range forecast.Points {
		if !point.Censored {
			estimates = append(estimates, point.Time-gained(float64(point.Samples)))
		}
	}
	lastReach := stat.Mean(estimates, nil)

	fit := chart.Curve{Label: "fit", Stroke: chart.Fine, Ink: theme.Reference}
	fit.X = floats.LogSpan(make([]float64, fitPoints), plot.X.Min, plot.X.Max)
	fit.Y = mapped(fit.X, func(samples float64) float64 { return lastReach + gained(samples) })
	plot.Curves = append(plot.Curves, fit)
	plot.Y.Max = max(plot.Y.Max, fit.Y[fitPoints-1])
}

// readFit gives the law's exponent, or what it takes to reach a cursor that is past the end of trust.
func (d Data) readFit(plot *chart.Plot, forecast engine.Forecast) {
	plot.Note = "α = " + words.Measured(forecast.Alpha, forecast.AlphaErr)
	row, atCursor := d.Cursor()
	if !atCursor {
		return
	}

	t := d.Times[row]
	plot.Guides = []chart.Rule{{At: t, Ink: theme.Muted}}
	if needed := forecast.CostToReach(t).Samples; needed >= words.Countless {
		plot.Note = "out of reach"
	} else if t > forecast.TrustedTo {
		plot.Note = "needs about " + words.Count(needed)
	}
}
