package chart

import (
	"math"
	"sort"

	"weiss/tui/internal/dashboard/theme"
)

// placedCurve is a curve in positions.
type placedCurve struct {
	Curve
	columns     pointColumns
	heights     []float64
	lows, highs []float64 // the heights of the band's edges; nil without one
	noiseFrom   int       // the column from which it is drawn as band alone
}

func (a plotArea) place(curve Curve) placedCurve {
	c := placedCurve{Curve: curve, columns: a.x.positions(curve.X), heights: a.y.positions(curve.Y)}
	for i, err := range curve.Err {
		c.lows = append(c.lows, a.y.position(curve.Y[i]-err))
		c.highs = append(c.highs, a.y.position(curve.Y[i]+err))
	}
	c.noiseFrom = a.noiseFrom(c)
	return c
}

// noiseFrom returns the column from which a curve is untrusted to the end, and either off the
// chart or as uncertain as the chart is tall. From there its zigzags would say nothing, and cost
// more bytes than all the rest.
func (a plotArea) noiseFrom(c placedCurve) int {
	if c.lows == nil || len(c.Trusted) == 0 {
		return a.width
	}
	if c.columns[0] < -0.5 && !c.trustedAt(0) {
		return a.width // a view zoomed past the end of trust is there to show the zigzags
	}

	rows := float64(len(a.rows))
	from := a.width
	for i := len(c.lows) - 1; i >= 0 && !c.Trusted[i]; i-- {
		offChart := c.heights[i] < -1 || c.heights[i] > rows
		if offChart || c.errorHeight(i) > rows/2 {
			from = min(from, int(math.Round(c.columns[i]))+1)
		}
	}
	return from
}

// errorHeight returns the error of point i, in rows.
func (c placedCurve) errorHeight(i int) float64 {
	if c.highs == nil {
		return 0
	}
	return c.highs[i] - c.heights[i]
}

func (c placedCurve) heightAt(column float64) float64 {
	return c.columns.interpolate(c.heights, column)
}

func (c placedCurve) trusts(point int) bool { return len(c.Trusted) == 0 || c.Trusted[point] }

func (c placedCurve) trustedAt(column float64) bool {
	return len(c.Trusted) == 0 || c.Trusted[c.columns.nearest(column)]
}

func (c placedCurve) inkAt(column float64) theme.Ink {
	if c.trustedAt(column) {
		return c.Ink
	}
	return theme.Dim
}

// turnsAt reports whether point i is a peak, a trough or the end of a stretch.
func (c placedCurve) turnsAt(i int) bool {
	if i == 0 || i == len(c.heights)-1 {
		return true
	}
	before, after := c.heights[i]-c.heights[i-1], c.heights[i+1]-c.heights[i]
	goesOn := before*after > 0
	level := before == 0 && after == 0
	return !goesOn && !level
}

// pointColumns is the rising positions of some points along the x axis.
type pointColumns []float64

// interpolate joins a value at each point by straight lines. It is NaN more than half a cell outside the points, and
// beside a gap. gonum's interp.PiecewiseLinear would panic on a single point, and on two at one position.
func (p pointColumns) interpolate(values []float64, column float64) float64 {
	const halfCell, rounding = 0.51, 1e-9
	last := len(p) - 1
	next := sort.SearchFloat64s(p, column)
	switch {
	case last < 0 || column < p[0]-halfCell || column > p[last]+halfCell:
		return math.NaN()
	case next > last:
		return values[last]
	case next == 0 || p[next]-column < rounding:
		return values[next]
	}
	part := (column - p[next-1]) / (p[next] - p[next-1])
	return values[next-1] + part*(values[next]-values[next-1])
}

// nearest returns the index of the point closest to a column. There must be points.
func (p pointColumns) nearest(column float64) int {
	next := min(sort.SearchFloat64s(p, column), len(p)-1)
	if next > 0 && column-p[next-1] < p[next]-column {
		return next - 1
	}
	return next
}
