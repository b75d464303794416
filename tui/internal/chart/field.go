package chart

import (
	"math"
	"slices"
	"sort"

	"weiss/tui/internal/theme"
)

// field is the inside of the frame, which holds the data.
type field struct {
	canvas
	x, y scale
}

// trace is a curve in positions: columns from the left, rows from the bottom.
type trace struct {
	Curve
	columns, heights []float64
}

func (f field) draw(p Plot) {
	if p.Heat != nil {
		f.heat(*p.Heat)
	}
	traces := make([]trace, len(p.Curves))
	for i, curve := range p.Curves {
		traces[len(traces)-1-i] = trace{curve, positions(f.x, curve.X), positions(f.y, curve.Y)}
	}
	for _, t := range traces {
		f.band(t)
	}
	f.rules(p)
	for _, t := range traces {
		if t.Stroke == Bars {
			f.bars(t)
		}
	}
	for _, t := range traces {
		switch t.Stroke {
		case Line:
			f.line(t)
		case Fine, Beaded:
			f.fine(t)
		case Points:
			f.points(t)
		}
	}
	for _, t := range traces {
		if t.Stroke == Beaded {
			f.beads(t)
		}
		f.tag(t)
	}
	for _, marker := range p.Markers {
		f.labelMarker(marker)
	}
	if p.Message != "" {
		f.text(max((f.width-f.measure(p.Message))/2, 0), len(f.rows)/2, p.Message, theme.Muted)
	}
}

func positions(s scale, values []float64) []float64 {
	mapped := make([]float64, len(values))
	for i, value := range values {
		mapped[i] = s.position(value)
	}
	return mapped
}

// row turns a height into a row of the canvas. One that is not a number lands outside it.
func (f field) row(height float64) int {
	if math.IsNaN(height) {
		return -1
	}
	return len(f.rows) - 1 - int(math.Round(height))
}

// interpolate is NaN more than half a cell outside the trace, and beside a gap.
func (t trace) interpolate(values []float64, column float64) float64 {
	last := len(t.columns) - 1
	next := sort.SearchFloat64s(t.columns, column)
	switch {
	case last < 0 || column < t.columns[0]-0.51 || column > t.columns[last]+0.51:
		return math.NaN()
	case next > last:
		return values[last]
	case next == 0 || t.columns[next]-column < 1e-9:
		return values[next]
	}
	part := (column - t.columns[next-1]) / (t.columns[next] - t.columns[next-1])
	return values[next-1] + part*(values[next]-values[next-1])
}

// nearest returns the index of the point closest to a column, in a trace that has points.
func (t trace) nearest(column float64) int {
	next := min(sort.SearchFloat64s(t.columns, column), len(t.columns)-1)
	if next > 0 && column-t.columns[next-1] < t.columns[next]-column {
		return next - 1
	}
	return next
}

func (t trace) trustedAt(column float64) bool {
	return len(t.Trusted) == 0 || t.Trusted[t.nearest(column)]
}

func (t trace) inkAt(column float64) theme.Ink {
	if t.trustedAt(column) {
		return t.Ink
	}
	return theme.Untrusted
}

// band fills the cells whose middles lie within one error of the curve.
func (f field) band(t trace) {
	if t.Err == nil {
		return
	}
	lows, highs := make([]float64, len(t.Y)), make([]float64, len(t.Y))
	for i, y := range t.Y {
		lows[i], highs[i] = f.y.position(y-t.Err[i]), f.y.position(y+t.Err[i])
	}
	for x := range f.width {
		low, high := t.interpolate(lows, float64(x)), t.interpolate(highs, float64(x))
		if !(high-low >= 0.5) {
			continue
		}
		trusted := t.trustedAt(float64(x))
		for height := max(math.Ceil(low), 0); height <= min(high, float64(len(f.rows))); height++ {
			target := f.at(x, f.row(height))
			if target.tint = f.look.Band(trusted); target.tint == 0 {
				target.glyph, target.ink = '░', theme.Frame
				if trusted {
					target.ink = t.Ink
				}
			}
		}
	}
}

func (f field) rules(p Plot) {
	for _, guide := range p.Guides {
		y := f.row(f.y.position(guide.At))
		for x := range f.width {
			f.set(x, y, '┈', guide.Ink)
		}
		if guide.Label != "" {
			f.text(1, y, " "+guide.Label+" ", theme.Muted)
		}
	}
	for y := range f.rows {
		for _, marker := range p.Markers {
			f.set(f.x.cell(marker.At), y, '┊', marker.Ink)
		}
		if p.Cursor != nil {
			f.set(f.x.cell(p.Cursor.At), y, '│', p.Cursor.Ink)
		}
	}
}

// label writes text at the first of the places, each a column and a row, where it hides nothing.
func (f field) label(text string, ink theme.Ink, places ...[2]int) {
	used := func(c cell) bool { return c.glyph != 0 && c.glyph != '░' }
	for _, place := range places {
		x, y, end := place[0], place[1], place[0]+f.measure(text)
		if x >= 0 && end <= f.width && y >= 0 && y < len(f.rows) && !slices.ContainsFunc(f.rows[y][x:end], used) {
			f.text(x, y, text, ink)
			return
		}
	}
}

// labelMarker writes the label beside the marker, in the highest place where it hides nothing.
func (f field) labelMarker(marker Rule) {
	x, width := f.x.cell(marker.At), f.measure(marker.Label)
	if x < 0 || x >= f.width {
		return
	}
	var places [][2]int
	for y := range f.rows {
		places = append(places, [2]int{x - width, y}, [2]int{x + 1, y})
	}
	f.label(marker.Label, marker.Ink, places...)
}

func (f field) points(t trace) {
	for i, column := range t.columns {
		glyph := '●'
		if len(t.Trusted) > 0 && !t.Trusted[i] {
			glyph = '▲'
		}
		if finite(column) {
			f.set(int(math.Round(column)), f.row(t.heights[i]), glyph, t.Ink)
		}
	}
}

func (f field) beads(t trace) {
	const spacing = 4
	for x := spacing / 2; x < f.width; x += spacing {
		f.set(x, f.row(t.interpolate(t.heights, float64(x))), '•', t.Ink)
	}
}

func (f field) tag(t trace) {
	for x := f.width - 1; x >= 0 && t.Tag != ""; x-- {
		if y := f.row(t.interpolate(t.heights, float64(x))); y >= 0 && y < len(f.rows) {
			x = min(x+1, f.width-f.measure(t.Tag))
			f.label(t.Tag, t.Ink, [2]int{x, y}, [2]int{x, y - 1}, [2]int{x, y + 1})
			return
		}
	}
}

func (f field) bars(t trace) {
	if len(t.columns) < 2 {
		return
	}
	eighths := []rune("▁▂▃▄▅▆▇█")
	halfBin := (t.columns[1] - t.columns[0]) / 2
	for x := range f.width {
		bin := t.nearest(float64(x))
		if math.Abs(t.columns[bin]-float64(x)) > halfBin+1e-6 || !(t.Y[bin] > 0) || !finite(t.Y[bin]) {
			continue
		}
		// A row's label is the value at its middle, so the bottom row starts half a row down.
		for height := range f.rows {
			if filled := int(math.Round(8 * min(t.heights[bin]+0.5-float64(height), 1))); filled > 0 {
				f.set(x, f.row(float64(height)), eighths[filled-1], t.Ink)
			}
		}
	}
}
