package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

// allTimes follows the @ of a panel of sites against time.
const allTimes = "all"

// familyNamed reads the name of a panel such as corr_zz, each_z, each_z@1.5 or each_z@all.
func (r Run) familyNamed(name string) (family spatial.Family, when string, found bool) {
	name, when, _ = strings.Cut(name, "@")
	for _, family := range r.families {
		if family.Name == name {
			return family, when, true
		}
	}
	return spatial.Family{}, "", false
}

// timeProblem says what is wrong with the part of a family's panel after the @.
func (r Run) timeProblem(family spatial.Family, when string) string {
	const rounding = 1e-9
	if when == "" || when == allTimes {
		return ""
	}
	if !family.OfSites() {
		return "is drawn against time, and takes none"
	}
	times := Range{Min: 0, Max: r.Times[len(r.Times)-1] * (1 + rounding)}
	if t, err := strconv.ParseFloat(when, 64); err != nil || !times.contains(t) {
		return fmt.Sprintf("must have %s or a time from 0 to %g after the @", allTimes, r.Settings.TMax)
	}
	return ""
}

// familyPanel returns a panel, and a sentence on it for the caption.
func (r Run) familyPanel(family spatial.Family, when string) (Panel, string) {
	colours := Colours{Scale: family.Scale(), Label: r.symbol(family.Name)}
	if !family.OfSites() || when == allTimes {
		return r.conePanel(family, colours)
	}
	return r.sitesPanel(family, colours, r.rowOfSites(family, colours.Scale, when))
}

// rowOfSites returns the row at the time that the panel names, or at the cursor, or else the last that is well sampled.
func (r Run) rowOfSites(family spatial.Family, scale spatial.Scale, when string) int {
	if t, err := strconv.ParseFloat(when, 64); err == nil {
		return r.nearestRow(t)
	}
	if r.Cursor != nil {
		return r.nearestRow(*r.Cursor)
	}
	row := family.SharpRow(scale)
	if r.Time != nil {
		row = max(min(row, r.nearestRow(r.Time.Max)), r.nearestRow(r.Time.Min))
	}
	return row
}

// sitesPanel shows every site at one time: a chain as points, and any other lattice as it lies.
func (r Run) sitesPanel(family spatial.Family, colours Colours, row int) (Panel, string) {
	values, errors := family.At(row)
	trusted := row < family.Trusted
	time := words.Rounded(r.Times[row], 6)
	note := "$t$ = " + time
	if !trusted {
		note += ", not trusted"
	}

	places := r.Settings.SitePositions()
	if spatial.IsLine(places) {
		profile := Curve{
			X:       family.Places(),
			Y:       values,
			Err:     errors,
			Trusted: slices.Repeat([]bool{trusted}, len(values)),
			Ink:     Blue,
			Style:   Circles,
		}
		return Panel{
			XLabel: "site $j$, at " + note,
			YLabel: colours.Label,
			Curves: []Curve{profile},
			Holds:  []float64{colours.Min, colours.Max},
		}, ""
	}

	if spatial.Flatten(places, 1).Layers > 1 {
		note += "; layers by rising $z$"
	}
	sites := &Sites{Places: places, Values: values, Untrusted: !trusted, Note: note, Colours: colours}
	about := fmt.Sprintf("The sites at t = %s have errors up to %s.", time, words.Rounded(slices.Max(errors), 1))
	return Panel{Sites: sites}, about
}

func (r Run) nearestRow(t float64) int { return nearestBin(spatial.Edges(r.Times), t) }

// conePanel shows sites or distances against time.
func (r Run) conePanel(family spatial.Family, colours Colours) (Panel, string) {
	m, largestErr := r.coneMap(family, colours)
	about := "The errors of " + family.Name + " reach " + words.Rounded(largestErr, 1) + "."
	hasGaps := func(values []float64) bool { return slices.ContainsFunc(values, math.IsNaN) }
	if slices.ContainsFunc(m.Values, hasGaps) {
		about += " It is grey where noise hides it."
	}
	if family.OfSites() {
		return Panel{XLabel: "$t$", YLabel: "site $j$", Map: m}, about
	}

	about += " Its colours go by the square root, and take values within three errors of zero as zero."
	if len(m.Y) < len(family.Series) {
		about += " Longer distances show nothing clear of the noise."
	}
	return Panel{XLabel: "$t$", YLabel: "distance $r$", Map: m}, about
}

// coneMap returns the trusted rows that are in view, and the largest of their errors.
func (r Run) coneMap(family spatial.Family, colours Colours) (m *Map, largestErr float64) {
	inView := r.inTime(Curve{X: r.Times, Y: r.Times}).X
	m = &Map{
		Y:       family.Places()[:family.Reached(colours.Scale)],
		Span:    Range{Min: inView[0], Max: inView[len(inView)-1]},
		Colours: colours,
	}
	rows := family.Trusted
	for column, series := range family.Series[:len(m.Y)] {
		curve := r.inTime(Curve{X: r.Times[:rows], Y: family.Cleared(column, colours.Scale), Err: series.Err[:rows]})
		m.X = curve.X // the same in every column
		m.Values = append(m.Values, curve.Y)
		for i := range curve.Y {
			largestErr = max(largestErr, curve.err(i))
		}
	}
	return m, largestErr
}

// usualPanels returns those of the observables: one or two for each family, in place of its columns.
func (r Run) usualPanels() []string {
	var names []string
	inFamily := map[string]bool{}
	for _, family := range r.families {
		if family.OfSites() && len(r.Settings.Lattice) == 1 {
			names = append(names, family.Name+"@"+allTimes)
		}
		names = append(names, family.Name)
		for _, column := range family.Columns {
			inFamily[column] = !slices.Contains(r.Settings.Observe, column)
		}
	}
	for _, series := range r.Observables {
		if !inFamily[series.Name] {
			names = append(names, series.Name)
		}
	}
	return names
}
