package chart

import (
	"math"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/theme"
)

// plotArea is the inside of the frame, which holds the data.
type plotArea struct {
	canvas
	x, y scale
}

func (f plotArea) draw(p Plot) {
	if p.Heat != nil {
		f.heat(*p.Heat)
	}
	if p.Map != nil {
		f.valueMap(*p.Map, p.UntrustedFrom)
	}
	traces := make([]placedCurve, len(p.Curves))
	for i, curve := range p.Curves {
		traces[len(traces)-1-i] = f.place(curve)
	}
	for _, t := range traces {
		f.band(t)
	}
	f.rules(p)
	if p.Map != nil {
		f.labelUntrusted(p.UntrustedFrom)
	}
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
	for _, guide := range p.Guides {
		f.labelGuide(guide)
	}
	for _, marker := range p.Markers {
		f.labelMarker(marker)
	}
	lines := strings.Split(ansi.Wrap(f.look.Spell(p.Message), f.width-2, ""), "\n")
	for i, line := range lines {
		f.text(max((f.width-f.measure(line))/2, 0), max(len(f.rows)/2-len(lines)/2, 0)+i, line, theme.Muted)
	}
}

// row turns a height into a row of the canvas. One that is not a number lands outside it.
func (f plotArea) row(height float64) int {
	if math.IsNaN(height) {
		return -1
	}
	return len(f.rows) - 1 - int(math.Round(height))
}

// noiseFrom returns the column from which a curve is untrusted to the end, and either off the
// chart or as uncertain as the chart is tall. From there it is drawn as band alone: its zigzags
// would say nothing, and cost more bytes than all the rest.
func (f plotArea) noiseFrom(t placedCurve) int {
	rows, from := float64(len(f.rows)), f.width
	if t.lows == nil || t.columns[0] < -0.5 && !t.trustedAt(0) || len(t.Trusted) == 0 {
		return from // a view zoomed past the end of trust is there to show the zigzags
	}
	for i := len(t.lows) - 1; i >= 0 && !t.Trusted[i]; i-- {
		if t.highs[i]-t.heights[i] > rows/2 || t.heights[i] < -1 || t.heights[i] > rows {
			from = min(from, int(math.Round(t.columns[i]))+1)
		}
	}
	return from
}

// band fills the cells whose middles lie within one error of the curve.
func (f plotArea) band(t placedCurve) {
	if t.lows == nil {
		return
	}
	for x := range f.width {
		low, high := t.interpolate(t.lows, float64(x)), t.interpolate(t.highs, float64(x))
		if x >= t.noiseFrom && x <= int(math.Round(t.columns[len(t.columns)-1])) {
			low, high = 0, float64(len(f.rows))
		}
		if !(high-low >= 0.5) {
			continue
		}
		trusted := t.trustedAt(float64(x))
		for height := max(math.Ceil(low), 0); height <= min(high, float64(len(f.rows))); height++ {
			target := f.at(x, f.row(height))
			target.tint = f.look.Band(trusted)
			switch {
			case target.tint != 0:
			case trusted:
				target.glyph, target.ink = '·', t.Ink
			case (x+int(height))%2 == 0: // sparser, which needs no colour
				target.glyph, target.ink = '·', theme.Dim
			}
		}
	}
}

func (f plotArea) points(t placedCurve) {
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

func (f plotArea) beads(t placedCurve) {
	const spacing = 4
	for x := spacing / 2; x < f.width; x += spacing {
		f.set(x, f.row(t.interpolate(t.heights, float64(x))), '•', t.Ink)
	}
}

func (f plotArea) bars(t placedCurve) {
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
		// A row's label is the value at its middle, so a bar starts in the middle of the bottom row.
		if t.heights[bin] > 0.25 {
			f.set(x, f.row(0), '▀', t.Ink)
		}
		for height := 1; height < len(f.rows); height++ {
			if filled := int(math.Round(8 * min(t.heights[bin]+0.5-float64(height), 1))); filled > 0 {
				f.set(x, f.row(float64(height)), eighths[filled-1], t.Ink)
			}
		}
	}
}
