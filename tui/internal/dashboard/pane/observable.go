package pane

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/extent"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/words"
)

var observablePane = Pane{
	Name:  "Observable",
	timed: true,
	plot:  plotObservable,
	Explanation: "The result, with a band of one standard error. Where the line is dashed and grey it cannot be " +
		"trusted, and neither can its error. Beads mark the exact solution. On a periodic lattice too large for " +
		"one, they mark the infinite lattice, as far as its expansion converges. A finite lattice must leave that " +
		"curve once correlations wrap round it, and from the start if a Néel state meets an odd side.",
}

// SeriesOf returns an observable of a run, if it has it.
func SeriesOf(snapshot *engine.Snapshot, name string) (engine.Series, bool) {
	index := slices.IndexFunc(snapshot.Observables, func(series engine.Series) bool { return series.Name == name })
	if index < 0 {
		return engine.Series{}, false
	}
	return snapshot.Observables[index], true
}

// trustedPart blanks the untrusted values: the noise of other runs would only hide this one.
func trustedPart(series engine.Series) []float64 {
	values := slices.Clone(series.Value)
	for i, trusted := range series.Trusted {
		if !trusted {
			values[i] = math.NaN()
		}
	}
	return values
}

func reading(value, err float64, trusted bool) string {
	if !trusted {
		return "untrusted " + words.Rounded(value, 3) + " ± " + words.Rounded(err, 2)
	}
	return words.Measured(value, err)
}

func plotObservable(d Data) chart.Plot {
	described := d.Describe(d.Observable)
	plot := d.timePlot(described.Title)
	plot.LongTitle = described.LongTitle
	series, observed := SeriesOf(d.Snapshot, d.Observable)
	if !observed || d.Progress.Samples == 0 {
		return plot
	}

	if d.window.stopsShort(d.Times) {
		plot.Beyond = "a: to " + words.Rounded(d.Times[len(d.Times)-1], 3) + " ▸"
	}
	if series.OwnTrust && len(plot.Markers) > 0 {
		plot.Markers[0].Label = "norm " + plot.Markers[0].Label // the observable may outlast its breakdown
	}
	d.markTrust(&plot, series)

	plot.Curves = d.observableCurves(series)
	if row, atCursor := d.Cursor(); atCursor {
		plot.Note = d.readObservable(series, row)
	} else {
		plot.Note = d.exactSolutionNote()
	}

	takeSizes(&plot)
	_, _, ofOtherRuns := pointsInView(&plot) // which are drawn only where they are trusted
	fitY(&plot, valuesOf(ofOtherRuns)...)
	if d.Observable == "squeezing" {
		d.markSqueezing(&plot, series)
	}
	return plot
}

// observableCurves returns the run's own curve, its reference, and those of the other runs.
func (d Data) observableCurves(series engine.Series) []chart.Curve {
	own := d.sampled("", d.Times, series.Value)
	own.Err = series.Err
	own.Trusted = series.Trusted
	curves := []chart.Curve{own}

	if known, found := d.Jobs.Reference().Of(d.Observable); found {
		curves = append(curves, beaded(known.Label(), known.Times, known.Values))
	}
	if approximate, found := d.Jobs.Approximation().Of(d.Observable); found {
		curves = append(curves, chart.Curve{
			Label:  approximate.Label(),
			X:      approximate.Times,
			Y:      approximate.Values,
			Stroke: chart.Fine,
			Ink:    theme.Approximation,
			Tag:    "≈ DTWA",
		})
	}
	for _, other := range d.Others {
		if series, observed := SeriesOf(other.IgnoringStep(), d.Observable); observed {
			curves = append(curves, other.curve(other.Times, trustedPart(series)))
		}
	}
	return d.brokenAtJumps(curves)
}

// brokenAtJumps draws no line where the rows are too far apart to follow a curve. It then marks the run's own rows.
func (d Data) brokenAtJumps(curves []chart.Curve) []chart.Curve {
	var marks []chart.Curve
	for i, c := range curves {
		rows, isBroken := extent.Rows{
			Times:   c.X,
			Values:  c.Y,
			Errors:  c.Err,
			Trusted: c.Trusted,
		}.BrokenAtJumps(
			d.Settings,
		)
		if !isBroken {
			continue
		}
		curves[i].X, curves[i].Y, curves[i].Err, curves[i].Trusted = rows.Times, rows.Values, rows.Errors, rows.Trusted
		if c.Stroke != chart.Beaded {
			computed := trustedPart(engine.Series{Value: c.Y, Trusted: c.Trusted})
			marks = append(marks, chart.Curve{X: c.X, Y: computed, Stroke: chart.Points, Ink: c.Ink})
		}
	}
	return append(marks, curves...)
}

// readObservable gives the value in a row, the reference if it has that row, and the step's bias if it is measured.
func (d Data) readObservable(series engine.Series, row int) string {
	note := reading(series.Value[row], series.Err[row], series.Trusted[row])
	for _, curves := range []*reference.Curves{d.Jobs.Reference(), d.Jobs.Approximation()} {
		known, found := curves.Of(d.Observable)
		if !found {
			continue
		}
		nearest := words.NearestRow(known.Times, d.Times[row])
		if math.Abs(known.Times[nearest]-d.Times[row]) < rowSpacing(d.Times)/2 {
			note += ", " + known.Label() + " " + words.Rounded(known.Values[nearest], 5)
		}
	}
	if bias := d.BiasAt(d.Snapshot, d.Times[row]); bias != UnknownBias {
		note += ", bias " + bias
	}
	return note
}

// exactSolutionNote follows an exact solution that is under way, or offers one that is too slow to start unasked.
func (d Data) exactSolutionNote() string {
	switch {
	case d.Jobs.Exact.Busy():
		return fmt.Sprintf("solving exactly %d%%", d.Jobs.Solved())
	case d.Jobs.Exact.Idle() && session.HasCurves(d.Snapshot):
		return "E for exact"
	}
	return ""
}
