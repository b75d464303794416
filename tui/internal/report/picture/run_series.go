package picture

import (
	"slices"
	"sort"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// seriesNamed returns what a panel against time shows of a run.
func seriesNamed(s *engine.Snapshot, name string) (engine.Series, bool) {
	for _, series := range s.Observables {
		if series.Name == name {
			return series, true
		}
	}
	switch name {
	case normPanel:
		return s.Norm, true
	case variancePanel:
		return engine.Series{Value: s.LogWVar}, true
	}
	return engine.Series{}, false
}

func (r Run) curveOf(series engine.Series) Curve {
	return r.inTime(Curve{X: r.Times, Y: series.Value, Err: series.Err, Trusted: series.Trusted, Ink: Blue})
}

// seriesPanel draws a series against time, beside the compared runs and the reference.
func (r Run) seriesPanel(name string, series engine.Series) Panel {
	own := r.curveOf(series)
	if series.Err != nil {
		own.Label = r.ownLabel()
	}
	panel := r.seriesAxes(name, own)

	panel.Curves = append([]Curve{own}, r.comparedCurves(name)...)
	if known, found := r.Reference.Of(name); found {
		curve := Curve{Label: known.Label(), X: known.Times, Y: known.Values, Ink: Black, Style: Dashed, Thin: true}
		panel.Curves = append(panel.Curves, r.inTime(curve))
	}
	if approximate, found := r.Approximation.Of(name); found {
		panel.Curves = append(panel.Curves, r.inTime(Curve{
			Label: approximate.Label(),
			X:     approximate.Times,
			Y:     approximate.Values,
			Err:   approximate.Errors,
			Ink:   Green,
			Style: Dotted,
		}))
	}

	if name != normPanel && name != variancePanel {
		for i, curve := range panel.Curves {
			panel.Curves[i] = curve.brokenAtJumps(r.Settings)
		}
	}

	if r.Breakdown.Found {
		mark := Mark{X: r.Breakdown.Time, Label: "$t_b$", Ink: Black}
		if series.OwnTrust {
			mark.Label += " of the norm"
		}
		panel.Marks = []Mark{mark}
	}
	return panel
}

// seriesAxes returns the labels, guides and shading of the panel for a run's own curve.
func (r Run) seriesAxes(name string, own Curve) Panel {
	const longestName = 24 // characters along the axis
	panel := Panel{XLabel: "$t$", YLabel: r.symbol(name), Shaded: untrusted(own.X, own.Trusted)}
	switch {
	case r.formulaOf(name) != "":
		panel.YLabel = asPlainText(words.Shortened(name, longestName))
	case name == "squeezing":
		panel.Levels = []float64{1}
		panel.Ceiling = squeezingCeiling(own)
	case name == normPanel:
		panel.YLabel = NormSymbol
		panel.Levels = NormLevels()
	case name == variancePanel:
		panel.YLabel = "var($γ$)"
	}
	return panel
}

// squeezingCeiling keeps a dip below 1 from being flattened, for ξ² grows without bound as the mean spin shrinks.
// Without a dip there is no ceiling.
func squeezingCeiling(own Curve) float64 {
	const (
		squeezed = 0.99
		ceiling  = 1.5
	)
	if slices.ContainsFunc(own.Y[:own.trustedEnd()], func(y float64) bool { return y < squeezed }) {
		return ceiling
	}
	return 0
}

// formulaOf is empty unless the column is a derived one.
func (r Run) formulaOf(name string) string {
	for _, derived := range r.Settings.Derived {
		if derived.Name == name {
			return name + " = " + derived.Formula
		}
	}
	return ""
}

// inTime keeps the rows of a curve that are in the chosen range, and within the run's own.
func (r Run) inTime(c Curve) Curve {
	const rounding = 1e-9 // relative; a row at either end stays in, though its time is a rounded product
	var from, to float64
	if len(r.Times) > 0 {
		to = r.Times[len(r.Times)-1]
	}
	if r.Time != nil {
		from, to = r.Time.Min, min(r.Time.Max, to)
	}
	first := sort.SearchFloat64s(c.X, from*(1-rounding))
	end := max(sort.SearchFloat64s(c.X, to*(1+rounding)), first)

	c.X, c.Y = c.X[first:end], c.Y[first:end]
	if c.Err != nil {
		c.Err = c.Err[first:end]
	}
	if c.Trusted != nil {
		c.Trusted = c.Trusted[first:end]
	}
	return c
}

// untrusted returns the stretches between trusted rows.
func untrusted(times []float64, trusted []bool) []Range {
	var stretches []Range
	for i := 1; i < len(trusted); i++ {
		if trusted[i-1] && trusted[i] {
			continue
		}
		if last := len(stretches) - 1; last >= 0 && stretches[last].Max == times[i-1] {
			stretches[last].Max = times[i]
		} else {
			stretches = append(stretches, Range{Min: times[i-1], Max: times[i]})
		}
	}
	return stretches
}
