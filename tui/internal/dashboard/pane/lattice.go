package pane

import (
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

var latticePane = Pane{
	Name: "Lattice", plot: plotLattice,
	Explanation: "Each site's value, from each_z or its like, at the cursor's time or else at the last time that is well " +
		"sampled. The colours keep their meaning as the cursor moves. Site 0 is at the bottom left, and a solid is cut " +
		"into layers, which read like text by rising z. A click puts a site on chart 1.",
}

// latticeRow is the row that the lattice is drawn at.
func (d Data) latticeRow(family spatial.Family) int {
	if row, atCursor := d.Cursor(); atCursor {
		return row
	}
	return family.SharpRow(family.Scale())
}

func plotLattice(d Data) chart.Plot {
	family, _ := d.families.lattice(d.Observable)
	symbol := d.Describe(family.Name).Symbol
	plot := chart.Plot{Title: symbol, LongTitle: "Lattice " + symbol, X: chart.Axis{Max: max(float64(len(family.Series)-1), 1), Name: "site", Whole: true}}
	rows := family.Trusted
	if rows == 0 {
		plot.Message = "waiting for samples"
		return plot
	}
	row, scale, chosen := d.latticeRow(family), family.Scale(), slices.Index(family.Columns, d.Observable)
	values, errors := family.At(row)
	plot.Note = "at t = " + words.Rounded(d.Times[row], 6)
	if row >= rows {
		plot.Note = "untrusted " + plot.Note
	}
	if !d.families.isLine {
		plot.Sites = &chart.Sites{Plane: d.families.plane, Values: values, Scale: scale, Untrusted: row >= rows, Chosen: chosen}
		plot.Sites.Remark = "errors to " + words.Rounded(slices.Max(errors), 1)
		if row < rows && slices.Max(errors) > (scale.Max-scale.Min)/5 {
			plot.Note = "noisy " + plot.Note
		}
		return plot
	}
	const mostPoints = 32
	profile := chart.Curve{X: family.Places(), Y: values, Stroke: chart.Points, Ink: theme.Data}
	if len(values) <= mostPoints && row < rows {
		plot.Curves = []chart.Curve{profile}
	}
	profile.Err, profile.Stroke, profile.Trusted = errors, chart.Fine, slices.Repeat([]bool{row < rows}, len(values))
	plot.Curves, plot.Y = append(plot.Curves, profile), chart.Axis{Min: scale.Min, Max: scale.Max}
	if row >= rows {
		plot.Curves[0].Err, plot.UntrustedFrom = nil, new(-1.0)
	}
	if chosen >= 0 {
		plot.Markers = []chart.Rule{{At: float64(chosen), Ink: theme.Accent}}
	}
	return plot
}
