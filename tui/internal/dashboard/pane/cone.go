package pane

import (
	"math"
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/report/spatial"
)

var conePane = Pane{
	Name:  "Light cone",
	timed: true,
	plot:  plotCone,
	Explanation: "A correlator such as corr_zz, against time and distance r. The colours go by the square root, or " +
		"after l by the logarithm over three decades. Values within three errors of zero count as zero. Dots mark " +
		"where noise hides them, and untrusted times are only shaded. On a chain it also shows each_z against time " +
		"and site.",
}

func plotCone(d Data) chart.Plot {
	family, _ := d.families.cone(d.Observable)
	symbol := d.Describe(family.Name).Symbol
	plot := d.timePlot(symbol + "(r)")
	plot.LongTitle = "Light cone " + plot.Title
	if family.OfSites() {
		plot.Title = symbol
		plot.LongTitle = symbol + " by site and time"
	}
	plot.Y.Log = false // the key for a log scale acts on the colours
	plot.Markers = nil
	if family.Trusted == 0 {
		plot.Message = waitingForSamples
		return plot
	}

	scale := family.Scale()
	if d.log && scale.Signed {
		scale.Spacing = spatial.Logarithmic
		plot.Note = "log"
	}
	plot.Map = d.coneMap(family, scale)

	places := plot.Map.Y
	edges := spatial.Edges(places)
	plot.Y = chart.Axis{Min: edges[0], Max: edges[len(places)], Whole: places[0] >= 1 || family.OfSites()}
	if family.Trusted < len(d.Times) {
		plot.UntrustedFrom = &d.Times[family.Trusted-1]
	}
	return plot
}

// coneMap holds a family's trusted values, and points to the column that is on the first chart.
func (d Data) coneMap(family spatial.Family, scale spatial.Scale) *chart.Map {
	places := family.Places()
	m := &chart.Map{X: d.Times[:family.Trusted], Y: places[:family.Reached(scale)], Scale: scale, Chosen: math.NaN()}
	for column := range m.Y {
		m.Values = append(m.Values, family.Cleared(column, scale))
	}
	if index := slices.Index(family.Columns, d.Observable); index >= 0 {
		m.Chosen = places[index]
	}
	return m
}
