package chart

import (
	"math"

	"weiss/tui/internal/theme"
)

// heatColours rise evenly in lightness, from indigo through teal to yellow.
var heatColours = []theme.Tint{16, 17, 18, 19, 25, 31, 37, 43, 78, 114, 149, 185, 227}

var heatShades = []rune(" ⠐░▒▓█")

// heat draws two pixels in each cell where there are colours for it, and else one shade.
func (f field) heat(h Heat) {
	times := trace{columns: positions(f.x, h.X)}
	rows := len(f.rows)
	for x := range f.width {
		if math.IsNaN(times.interpolate(times.columns, float64(x))) {
			continue
		}
		bins := h.Values[times.nearest(float64(x))]
		level := func(pixel, pixels, levels int) int {
			share := mean(bins, float64(pixel)/float64(pixels), float64(pixel+1)/float64(pixels)) / h.Top
			if !(share > 0) {
				return 0
			}
			return int(math.Round(math.Sqrt(min(share, 1)) * float64(levels-1)))
		}
		for height := range rows {
			target := f.at(x, rows-1-height)
			if f.look.Rich() && !f.look.ASCII() {
				lower, upper := level(2*height, 2*rows, len(heatColours)), level(2*height+1, 2*rows, len(heatColours))
				*target = cell{glyph: '▄', shade: heatColours[lower], tint: heatColours[upper]}
			} else {
				*target = cell{glyph: heatShades[level(height, rows, len(heatShades))], ink: theme.Data}
			}
		}
	}
}

// mean averages equal bins on [0, 1] over a part of that range.
func mean(bins []float64, from, to float64) float64 {
	count := float64(len(bins))
	from, to = from*count, to*count
	sum := 0.0
	for bin := int(from); bin < len(bins) && float64(bin) < to; bin++ {
		sum += bins[bin] * (min(float64(bin+1), to) - max(float64(bin), from))
	}
	return sum / (to - from)
}
