package chart

import (
	"math"

	"weiss/tui/internal/dashboard/theme"
)

// Heat is a density over the plane: Values[i] is a column at X[i], in equal bins from Y.Min to Y.Max.
type Heat struct {
	X      []float64
	Values [][]float64
	Top    float64 // the value that gets the last colour; they go by the square root
}

// heatColours rise evenly in lightness, from indigo through teal to yellow.
var heatColours = []theme.Tint{16, 17, 18, 19, 25, 31, 37, 43, 78, 114, 149, 185, 227}

var heatShades = []rune(" ⠐░▒▓█")

// heat draws two pixels in each cell where there are colours for it, and else one shade.
func (a plotArea) heat(h Heat) {
	columns := pointColumns(a.x.positions(h.X))
	indices := make([]float64, len(h.X))
	for i := range indices {
		indices[i] = float64(i)
	}

	rows := len(a.rows)
	for x := range a.width {
		index := columns.interpolate(indices, float64(x))
		if math.IsNaN(index) {
			continue
		}
		column := h.columnAt(index)
		for height := range rows {
			target := a.at(x, rows-1-height)
			if a.look.Rich() && !a.look.ASCII() {
				lower := column.level(2*height, 2*rows, len(heatColours))
				upper := column.level(2*height+1, 2*rows, len(heatColours))
				*target = cell{glyph: '▄', shade: heatColours[lower], tint: heatColours[upper]}
			} else {
				*target = cell{glyph: heatShades[column.level(height, rows, len(heatShades))], ink: theme.Data}
			}
		}
	}
}

// heatColumn is the density a part of the way from one of a Heat's columns to the next.
type heatColumn struct {
	before, after []float64
	part, top     float64
}

func (h Heat) columnAt(index float64) heatColumn {
	whole, part := math.Modf(index)
	return heatColumn{
		before: h.Values[int(whole)],
		after:  h.Values[min(int(whole)+1, len(h.X)-1)],
		part:   part,
		top:    h.Top,
	}
}

// level returns which of so many levels a pixel has, in a column of so many pixels from the bottom.
func (c heatColumn) level(pixel, pixels, levels int) int {
	from, to := float64(pixel)/float64(pixels), float64(pixel+1)/float64(pixels)
	density := (1-c.part)*mean(c.before, from, to) + c.part*mean(c.after, from, to)
	share := density / c.top
	if !(share > 0) {
		return 0
	}
	return int(math.Round(math.Sqrt(min(share, 1)) * float64(levels-1)))
}

// mean averages equal bins on [0, 1] over a part of that range.
func mean(bins []float64, from, to float64) float64 {
	count := float64(len(bins))
	from, to = from*count, to*count
	sum := 0.0
	for bin := int(from); bin < len(bins) && float64(bin) < to; bin++ {
		overlap := min(float64(bin+1), to) - max(float64(bin), from)
		sum += bins[bin] * overlap
	}
	return sum / (to - from)
}
