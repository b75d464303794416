package pane

import (
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

var latticePane = Pane{
	Name: "Lattice",
	plot: plotLattice,
	Explanation: "Each site's value, from each_z or its like, at the cursor's time or else at the last time that " +
		"is well sampled. The colours keep their meaning as the cursor moves. Site 0 is at the bottom left, and a " +
		"solid is cut into layers, which read like text by rising z. A click puts a site on chart 1.",
}

// latticeRow is the row that the lattice is drawn at.
func (d Data) latticeRow(family spatial.Family) int {
	if row, atCursor := d.Cursor(); atCursor {
		return row
	}
	return family.SharpRow(family.Scale())
}

// siteValues is one row of a family of sites.
type siteValues struct {
	values, errors []float64
	trusted        bool
	scale          spatial.Scale
	chosen         int // the site that is on the first chart, or −1
}

func plotLattice(d Data) chart.Plot {
	family, _ := d.families.lattice(d.Observable)
	symbol := d.Describe(family.Name).Symbol
	lastSite := float64(len(family.Series) - 1)
	plot := chart.Plot{
		Title:     symbol,
		LongTitle: "Lattice " + symbol,
		X:         chart.Axis{Max: max(lastSite, 1), Name: "site", Whole: true},
	}
	if family.Trusted == 0 {
		plot.Message = waitingForSamples
		return plot
	}

	row := d.latticeRow(family)
	sites := siteValues{
		trusted: row < family.Trusted,
		scale:   family.Scale(),
		chosen:  slices.Index(family.Columns, d.Observable),
	}
	sites.values, sites.errors = family.At(row)
	plot.Note = "at t = " + words.Time(d.Times[row])
	if !sites.trusted {
		plot.Note = "untrusted " + plot.Note
	}

	if d.families.isLine {
		sites.drawAsProfile(&plot, family.Places())
	} else {
		sites.drawAsColours(&plot, d.families.plane)
	}
	return plot
}

func (s siteValues) drawAsColours(plot *chart.Plot, plane func(aspect float64) spatial.Plane) {
	worstError := slices.Max(s.errors)
	plot.Sites = &chart.Sites{
		Plane:     plane,
		Values:    s.values,
		Scale:     s.scale,
		Untrusted: !s.trusted,
		Chosen:    s.chosen,
		Remark:    "errors to " + words.Rounded(worstError, 1),
	}
	if s.trusted && s.scale.TooNoisy(worstError) {
		plot.Note = "noisy " + plot.Note
	}
}

// drawAsProfile draws the values against the numbers of the sites.
func (s siteValues) drawAsProfile(plot *chart.Plot, numbers []float64) {
	const mostPoints = 32 // more marks would run together
	if s.trusted && len(s.values) <= mostPoints {
		plot.Curves = []chart.Curve{{X: numbers, Y: s.values, Stroke: chart.Points, Ink: theme.Data}}
	}

	line := chart.Curve{
		X:       numbers,
		Y:       s.values,
		Trusted: slices.Repeat([]bool{s.trusted}, len(s.values)),
		Stroke:  chart.Fine,
		Ink:     theme.Data,
	}
	if s.trusted {
		line.Err = s.errors
	} else {
		plot.UntrustedFrom = new(-1.0) // before site 0, so that the whole axis is dashed
	}
	plot.Curves = append(plot.Curves, line)

	plot.Y = chart.Axis{Min: s.scale.Min, Max: s.scale.Max}
	if s.chosen >= 0 {
		plot.Markers = []chart.Rule{{At: float64(s.chosen), Ink: theme.Accent}}
	}
}
