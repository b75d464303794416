package chart

import (
	"math"
	"sort"

	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

// Map is values over the plane: Values[i] lies at Y[i], along X. Past the end of X, the plot's
// UntrustedFrom shades it.
type Map struct {
	X, Y   []float64
	Values [][]float64
	Scale  spatial.Scale
	Chosen float64 // the y to point at; NaN for none

	HatchesUnknown bool // a NaN is a value that is not trusted
}

// valueMap draws a Map, and hatches the columns that are not trusted.
func (a plotArea) valueMap(m Map, untrustedFrom *float64) {
	ramp := a.look.Ramp(m.Scale.Signed)
	placed := placedMap{Map: m, columns: a.x.positions(m.X), edges: spatial.Edges(m.Y), y: a.y}
	for x := range a.width {
		untrusted := untrustedFrom != nil && x > a.x.cell(*untrustedFrom)
		for y := range a.rows {
			height := float64(len(a.rows) - 1 - y)
			if untrusted || m.HatchesUnknown && placed.isUnknown(x, height) {
				*a.at(x, y) = a.hatching(x, y)
			} else {
				*a.at(x, y) = placed.cell(ramp, x, height)
			}
		}
	}
}

func (a plotArea) hatching(x, y int) cell {
	tint := a.look.Band(false)
	if (x+2*y)%4 == 0 {
		return cell{glyph: '/', ink: theme.Dim, tint: tint}
	}
	return cell{tint: tint}
}

// placedMap is a map with its times in positions.
type placedMap struct {
	Map
	columns pointColumns
	edges   []float64 // of the bins around Y
	y       scale
}

// isUnknown reports whether a cell lies within the map, and has no value.
func (m *placedMap) isUnknown(x int, height float64) bool {
	y := m.y.value(height)
	return y >= m.edges[0] && y <= m.edges[len(m.Y)] && math.IsNaN(m.level(x, height-0.5, height+0.5))
}

// cell has two pixels where there are colours for it, and else one character.
func (m *placedMap) cell(ramp theme.Ramp, x int, height float64) cell {
	level := m.level(x, height-0.5, height+0.5)
	if math.IsNaN(level) && m.HatchesUnknown {
		return cell{}
	}
	if math.IsNaN(level) {
		return cell{glyph: '·', ink: theme.Dim}
	}
	if ramp.Tints != nil {
		upper := m.level(x, height, height+0.5)
		lower := m.level(x, height-0.5, height)
		return pixels(tintOf(ramp, upper), tintOf(ramp, lower))
	}
	glyph, ink := ramp.Glyph(level)
	if ink == theme.Dim { // zero stays blank, since a dot means unknown
		return cell{}
	}
	return cell{glyph: glyph, ink: ink}
}

// level averages the rows of the map between two heights, or else takes the nearest. It is NaN where none is known.
func (m *placedMap) level(x int, from, to float64) float64 {
	low, high := m.y.value(from), m.y.value(to)
	first, end := sort.SearchFloat64s(m.Y, low), sort.SearchFloat64s(m.Y, high)
	if first == end {
		end = sort.SearchFloat64s(m.edges, (low+high)/2)
		first = end - 1
		if first < 0 || end > len(m.Y) {
			return math.NaN()
		}
	}

	var sum, count float64
	for _, values := range m.Values[first:end] {
		if value := m.columns.interpolate(values, float64(x)); finite(value) {
			sum += value
			count++
		}
	}
	return m.Scale.Level(sum / count)
}

// labelUntrusted writes in the top row, over the middle of the hatching.
func (a plotArea) labelUntrusted(untrustedFrom float64) {
	const label = " untrusted "
	hatchedFrom := max(a.x.cell(untrustedFrom), 0) + 1
	if hatchedFrom >= a.width {
		return
	}
	start := min((hatchedFrom+a.width-len(label))/2, a.width-len(label))
	for x := range label {
		a.at(start+x, 0).tint = a.look.Band(false)
	}
	a.text(start, 0, label, theme.Warning)
}

func tintOf(ramp theme.Ramp, level float64) theme.Tint {
	if math.IsNaN(level) {
		return 0
	}
	return ramp.Tint(level)
}

// pixels returns the cell with these two halves, of which one without a tint is blank.
func pixels(upper, lower theme.Tint) cell {
	switch {
	case upper == lower:
		return cell{tint: upper}
	case lower == 0:
		return cell{glyph: '▀', shade: upper}
	}
	return cell{glyph: '▄', shade: lower, tint: upper}
}

// key draws a scale's colours between its two ends, so that it ends before column end of line y.
// It reports whether that left the columns up to free alone, and draws nothing otherwise.
func (c canvas) key(s spatial.Scale, ramp theme.Ramp, free, end, y int) bool {
	const leastSteps = 3
	low, high := " "+words.Rounded(s.Min, 3)+" ", " "+words.Rounded(s.Max, 3)+" "
	from, to := s.Level(s.Min), s.Level(s.Max)
	marks := len(ramp.Glyphs)
	if ramp.Tints != nil {
		marks = len(ramp.Tints)
	}
	marksInUse := int(math.Round((to-from)*float64(marks-1))) + 1
	steps := min(marksInUse, end-free-c.measure(low+high))
	if steps < leastSteps {
		return false
	}

	x := c.text(end-steps-c.measure(low+high), y, low, theme.Muted)
	for i := range steps {
		level := from + (to-from)*float64(i)/float64(steps-1)
		target := c.at(x+i, y)
		if ramp.Tints != nil {
			*target = cell{glyph: '■', shade: ramp.Tint(level)}
		} else {
			target.glyph, target.ink = ramp.Glyph(level)
		}
	}
	c.text(x+steps, y, high, theme.Muted)
	return true
}
