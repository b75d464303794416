package picture

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// legend is lines of entries that serve all the panels of a sheet. gonum's plot.Legend can only stack its entries in
// one column, which would hide data inside a panel, and waste height above it.
type legend [][]legendEntry

// legendEntry is a curve's label and look, or the look of what is not trusted.
type legendEntry struct {
	curve  Curve
	faint  bool // its line is drawn as an untrusted one
	shaded bool // and on the shade of an untrusted stretch
	indent vg.Length
}

// The parts of an entry.
const (
	swatchWidth, swatchHeight = 18, 6
	afterSwatch               = 4
	afterEntry                = 11
)

// newLegend breaks the entries of the panels into lines of the given width.
func newLegend(panels []Panel, width vg.Length) legend {
	var lines legend
	var indent vg.Length
	for _, entry := range legendEntries(panels) {
		needed := swatchWidth + afterSwatch + labelStyle(smallSize).Width(entry.curve.Label)
		if len(lines) == 0 || indent+needed > width {
			lines = append(lines, nil)
			indent = 0
		}
		entry.indent = indent
		lines[len(lines)-1] = append(lines[len(lines)-1], entry)
		indent += needed + afterEntry
	}
	return lines
}

// legendEntries returns one entry for each label, and a last one if any line is not trusted.
func legendEntries(panels []Panel) []legendEntry {
	var entries []legendEntry
	listed := map[string]bool{}
	notTrusted := legendEntry{curve: Curve{Label: "not trusted", Ink: Black}}
	for _, panel := range panels {
		if len(panel.Shaded) > 0 {
			notTrusted.shaded = true
		}
		for _, curve := range panel.Curves {
			if !curve.Style.isMarker() && slices.Contains(curve.Trusted, false) {
				notTrusted.faint = true
			}
			if curve.Label != "" && !listed[curve.Label] {
				listed[curve.Label] = true
				entries = append(entries, legendEntry{curve: curve})
			}
		}
	}
	if notTrusted.faint {
		entries = append(entries, notTrusted)
	}
	return entries
}

func (e legendEntry) draw(page draw.Canvas, at vg.Point) {
	const halfLetter = 3.5
	middle := at.Y + halfLetter
	swatch := vg.Rectangle{
		Min: vg.Point{X: at.X, Y: middle - swatchHeight/2},
		Max: vg.Point{X: at.X + swatchWidth, Y: middle + swatchHeight/2},
	}
	if e.shaded {
		page.SetColor(untrustedShade)
		page.Fill(swatch.Path())
	}

	if e.curve.Style.isMarker() {
		e.curve.drawMarker(page, vg.Point{X: at.X + swatchWidth/2, Y: middle}, true)
	} else {
		if e.curve.Err != nil {
			page.SetColor(e.curve.Ink.at(bandOpacity))
			page.Fill(swatch.Path())
		}
		page.StrokeLine2(e.curve.lineStyle(!e.faint), swatch.Min.X, middle, swatch.Max.X, middle)
	}
	page.FillText(labelStyle(smallSize), at.Add(vg.Point{X: swatchWidth + afterSwatch}), e.curve.Label)
}
