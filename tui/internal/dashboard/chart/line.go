package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/guptarohit/asciigraph"
)

var dashed = map[rune]rune{'─': '╌', '│': '╎'}

// line draws a curve in box-drawing characters.
func (a plotArea) line(c placedCurve) {
	put := func(x, y int, glyph rune) {
		if dash, ok := dashed[glyph]; ok && !c.trustedAt(float64(x)) {
			glyph = dash
		}
		if x < c.noiseFrom {
			a.set(x, y, glyph, c.inkAt(float64(x)))
		}
	}

	edges, spikes := c.resample(a.width)
	for _, spike := range spikes {
		for height := a.clip(spike.low); height <= a.clip(spike.high); height++ {
			put(spike.column, a.row(height), '│')
		}
	}
	for y, text := range a.join(edges) {
		for x, glyph := range []rune(text)[asciigraphAxis:] {
			if glyph != ' ' {
				put(x, y-1, glyph)
			}
		}
	}
}

// clip rounds a height to a row. A hidden row above and below the chart takes those that are out of range.
func (a plotArea) clip(height float64) float64 {
	return max(min(math.Round(height), float64(len(a.rows))), -1)
}

// asciigraphAxis is the width of the axis that asciigraph always draws.
const asciigraphAxis = 2

// join returns the line through the heights at the edges of the columns, from the hidden row above the chart down.
// Given whole rows within fixed bounds, asciigraph neither rescales, resamples nor grows. It overwrites the heights.
func (a plotArea) join(heights []float64) []string {
	for i, height := range heights {
		heights[i] = a.clip(height) + 1
	}
	top := len(a.rows) + 1
	drawing := asciigraph.Plot(heights,
		asciigraph.Height(top),
		asciigraph.LowerBound(0),
		asciigraph.UpperBound(float64(top)),
		asciigraph.Offset(asciigraphAxis),
		asciigraph.YAxisValueFormatter(func(float64) string { return "" }),
	)
	return strings.Split(drawing, "\n")
}

// spike is the range of a column with more turning points than a line can pass through.
type spike struct {
	column    int
	low, high float64
}

// resample returns the heights at the edges of the columns. A turning point replaces the edge
// nearest to it, so that no peak is lost however narrow it is.
func (c placedCurve) resample(width int) (edges []float64, spikes []spike) {
	edges = make([]float64, width+1)
	for i, turns := range c.turnsByEdge(width) {
		edges[i] = c.heightAt(float64(i) - 0.5)
		if len(turns) == 0 {
			continue
		}
		low, high := slices.Min(turns), slices.Max(turns)
		if edges[i]-low > high-edges[i] {
			edges[i] = low
		} else {
			edges[i] = high
		}
		if math.Round(high)-math.Round(low) > 1 {
			spikes = append(spikes, spike{column: min(i, width-1), low: low, high: high})
		}
	}
	return edges, spikes
}

// turnsByEdge returns the heights of the turning points that are nearest to each edge of a column.
func (c placedCurve) turnsByEdge(width int) [][]float64 {
	turns := make([][]float64, width+1)
	for i, height := range c.heights {
		edge := math.Round(c.columns[i] + 0.5)
		if finite(height) && edge >= 0 && edge <= float64(width) && c.turnsAt(i) {
			turns[int(edge)] = append(turns[int(edge)], height)
		}
	}
	return turns
}
