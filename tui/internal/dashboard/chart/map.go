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
}

// valueMap draws two pixels in each cell where there are colours for it, and else one character.
func (f plotArea) valueMap(m Map, untrustedFrom *float64) {
	ramp, edges, times := f.look.Ramp(m.Scale.Signed), spatial.Edges(m.Y), placedCurve{columns: positions(f.x, m.X)}
	// level averages the rows of the map between two heights, or else takes the nearest.
	level := func(x int, from, to float64) float64 {
		low, high := f.y.value(from), f.y.value(to)
		first, end := sort.SearchFloat64s(m.Y, low), sort.SearchFloat64s(m.Y, high)
		if first == end {
			end = sort.SearchFloat64s(edges, (low+high)/2)
			first = end - 1
			if first < 0 || end > len(m.Y) {
				return math.NaN()
			}
		}
		sum, count := 0.0, 0.0
		for _, values := range m.Values[first:end] {
			if value := times.interpolate(values, float64(x)); finite(value) {
				sum, count = sum+value, count+1
			}
		}
		return m.Scale.Level(sum / count)
	}
	for x := range f.width {
		for y := range f.rows {
			height, target := float64(len(f.rows)-1-y), f.at(x, y)
			switch whole := level(x, height-0.5, height+0.5); {
			case untrustedFrom != nil && x > f.x.cell(*untrustedFrom):
				target.tint = f.look.Band(false)
				if (x+2*y)%4 == 0 {
					target.glyph, target.ink = '/', theme.Dim
				}
			case math.IsNaN(whole):
				target.glyph, target.ink = '·', theme.Dim
			case ramp.Tints != nil:
				*target = pixels(tintOf(ramp, level(x, height, height+0.5)), tintOf(ramp, level(x, height-0.5, height)))
			default:
				target.glyph, target.ink = ramp.Glyph(whole)
				if target.ink == theme.Dim {
					target.glyph = 0
				}
			}
		}
	}
}

func (f plotArea) labelUntrusted(untrustedFrom *float64) {
	if untrustedFrom != nil && f.x.cell(*untrustedFrom) < f.width-1 {
		const label = " untrusted "
		start := min((max(f.x.cell(*untrustedFrom), 0)+1+f.width-len(label))/2, f.width-len(label))
		for x := range label {
			f.at(start+x, 0).tint = f.look.Band(false)
		}
		f.text(start, 0, label, theme.Warning)
	}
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
	low, high := " "+words.Rounded(s.Min, 3)+" ", " "+words.Rounded(s.Max, 3)+" "
	from, to := s.Level(s.Min), s.Level(s.Max)
	steps := len(ramp.Glyphs)
	if ramp.Tints != nil {
		steps = len(ramp.Tints)
	}
	steps = min(int(math.Round((to-from)*float64(steps-1)))+1, end-free-c.measure(low+high))
	if steps < 3 {
		return false
	}
	x := c.text(end-steps-c.measure(low+high), y, low, theme.Muted)
	for i := range steps {
		level, target := from+(to-from)*float64(i)/float64(steps-1), c.at(x+i, y)
		if ramp.Tints != nil {
			*target = cell{glyph: '■', shade: ramp.Tint(level)}
		} else {
			target.glyph, target.ink = ramp.Glyph(level)
		}
	}
	c.text(x+steps, y, high, theme.Muted)
	return true
}
