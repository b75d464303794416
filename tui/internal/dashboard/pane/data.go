package pane

import (
	"errors"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/background"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// Input is what the charts are drawn from.
type Input struct {
	Snapshot *engine.Snapshot // nil while a watched run has not saved
	Session  *session.Session // nil when watching
	Sweep    *Sweep           // nil for a single run
	Jobs     *background.Jobs
}

// Data is everything that a pane may draw.
type Data struct {
	*engine.Snapshot
	Jobs       *background.Jobs
	Others     []OtherRun
	Observable string // the one on show
	ShowsNorm  bool   // its chart, which has t_b, is on screen
	Racing     bool
	Sweep      *Sweep // nil for a single run

	families *families
	window   window
	log      bool         // the y axis of the pane that is being drawn is logarithmic
	stroke   chart.Stroke // of the sampled curves
}

// ReachOf returns the forecast that governs the observable on show, in any run.
func (d Data) ReachOf(snapshot *engine.Snapshot) engine.Forecast {
	if series, _ := SeriesOf(snapshot, d.Observable); series.OwnTrust {
		return series.Forecast
	}
	return snapshot.Forecast
}

// Reach is ReachOf the run on screen.
func (d Data) Reach() engine.Forecast { return d.ReachOf(d.Snapshot) }

func (d Data) hasOwnReach() bool {
	series, _ := SeriesOf(d.Snapshot, d.Observable)
	return series.OwnTrust
}

// ReachName is what the points of that forecast are.
func (d Data) ReachName() string {
	if d.hasOwnReach() {
		return d.Describe(d.Observable).Symbol + " reach"
	}
	return "t_b"
}

// Cursor returns the row under the cursor, if there is one.
func (d Data) Cursor() (row int, shown bool) { return d.window.row(d.Times) }

// TimesInView returns the ends of the shared time axis.
func (d Data) TimesInView() (from, to float64) { return d.window.bounds(d.Times) }

// resultOf returns a job's result or, if there is none, has the plot say why.
func resultOf[T engine.Ensemble | engine.Trajectory](job *background.Job[T], plot *chart.Plot) *T {
	switch {
	case job.Err != nil:
		plot.Message = words.Clean(failureText(job.Err))
	case job.Result == nil:
		plot.Message = "sampling"
	default:
		plot.Message = ""
	}
	if job.Result == nil {
		plot.Markers = nil
	}
	return job.Result
}

// failureText makes a sentence of the refusal of a Weiss field.
func failureText(err error) string {
	if refusal, refused := errors.AsType[*quench.Error](err); refused && refusal.Key == "weiss" {
		return "The " + refusal.Value + " field " + refusal.Problem + "."
	}
	return err.Error()
}

// sampled is a curve of the run on screen.
func (d Data) sampled(label string, x, y []float64) chart.Curve {
	curve := chart.Curve{Label: label, X: x, Y: y, Ink: theme.Data, Stroke: d.stroke}
	if d.Racing && label == "" {
		curve.Label = string(d.Settings.Weiss)
	}
	return curve
}

// beaded is a curve that a sampled one should follow.
func beaded(label string, x, y []float64) chart.Curve {
	return chart.Curve{Label: label, X: x, Y: y, Stroke: chart.Beaded, Ink: theme.Reference}
}

const waitingForSamples = "waiting for samples"

// timePlot starts a chart on the shared time axis, with the breakdown and the cursor marked.
func (d Data) timePlot(title string) chart.Plot {
	from, to := d.window.bounds(d.Times)
	plot := chart.Plot{
		Title: title,
		X:     chart.Axis{Min: from, Max: to, Name: "t"},
		Y:     chart.Axis{Max: 1, Log: d.log},
	}
	if !session.HasCurves(d.Snapshot) {
		plot.Message = waitingForSamples
	} else if d.Breakdown.Found {
		plot.Markers = []chart.Rule{{At: d.Breakdown.Time, Label: "t_b", Ink: theme.Danger}}
	}
	if row, shown := d.Cursor(); shown {
		plot.Cursor = &chart.Rule{At: d.Times[row], Label: "t = " + words.Time(d.Times[row]), Ink: theme.Dim}
	}
	return plot
}
