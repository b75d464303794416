package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"weiss/engine/quench"
	"weiss/tui/internal/report/extent"
)

// Curve is a series of points. Those that are not finite leave a gap.
type Curve struct {
	Label   string // for the legend, if not empty
	X, Y    []float64
	Err     []float64 // half the width of the band or bars; may be nil
	Trusted []bool    // the rest is drawn thin and faint; nil trusts all
	Ink     Ink
	Style   Style

	Thin     bool // so that what it lies on shows
	Aside    bool // the axes are not fitted to it
	Marked   bool // each trusted point has a dot
	Sideways bool // the errors of markers are in X
}

func (c Curve) trusted(i int) bool { return c.Trusted == nil || c.Trusted[i] }

// trustedEnd returns the number of points up to the last trusted one.
func (c Curve) trustedEnd() int {
	end := len(c.Y)
	for end > 0 && !c.trusted(end-1) {
		end--
	}
	return end
}

// brokenAtJumps draws no line where the rows are too far apart to follow the curve, and then marks the rows.
func (c Curve) brokenAtJumps(s quench.Settings) Curve {
	rows, isBroken := extent.Rows{Times: c.X, Values: c.Y, Errors: c.Err, Trusted: c.Trusted}.BrokenAtJumps(s)
	c.X, c.Y, c.Err, c.Trusted, c.Marked = rows.Times, rows.Values, rows.Errors, rows.Trusted, isBroken
	return c
}

// onlyTrusted leaves gaps in place of the other points.
func (c Curve) onlyTrusted() Curve {
	c.Y = slices.Clone(c.Y)
	for i := range c.Y {
		if !c.trusted(i) {
			c.Y[i] = math.NaN()
		}
	}
	c.Trusted = nil
	return c
}

func (c Curve) err(i int) float64 {
	if c.Err == nil || !finite(c.Err[i]) {
		return 0
	}
	return c.Err[i]
}

// errorBar returns the ends of point i's error.
func (c Curve) errorBar(i int) (x, y Range) {
	around := func(centre, err float64) Range { return Range{Min: centre - err, Max: centre + err} }
	if c.Sideways {
		return around(c.X[i], c.err(i)), around(c.Y[i], 0)
	}
	return around(c.X[i], 0), around(c.Y[i], c.err(i))
}

func (c Curve) lineStyle(trusted bool) draw.LineStyle {
	style := c.Ink.line(1.3)
	if !trusted {
		style = draw.LineStyle{Color: c.Ink.at(untrustedLineOpacity), Width: 0.5}
	}
	if c.Thin {
		style.Width = 0.7
	}
	if c.Style == Dotted {
		style.Width = min(style.Width, 1)
	}
	style.Dashes = dashes[c.Style]
	return style
}

// stretch is points first to last, joined by lines that are all trusted or all not.
type stretch struct {
	first, last int
	trusted     bool
}

func (c Curve) stretches() []stretch {
	var all []stretch
	for i := 1; i < len(c.Y); i++ {
		if !finite(c.Y[i-1]) || !finite(c.Y[i]) {
			continue
		}
		trusted := c.trusted(i-1) && c.trusted(i)
		if n := len(all) - 1; n >= 0 && all[n].last == i-1 && all[n].trusted == trusted {
			all[n].last = i
		} else {
			all = append(all, stretch{first: i - 1, last: i, trusted: trusted})
		}
	}
	return all
}

// untilLost ends the curve where, past its last trusted point, it first leaves the range.
// From there on it would only strike out the panel with upright lines.
func (c Curve) untilLost(y Range) Curve {
	for i := c.trustedEnd(); i < len(c.Y); i++ {
		if !y.contains(c.Y[i]) {
			c.Y = c.Y[:i+1]
			break
		}
	}
	return c
}

func (c Curve) drawBand(f frame) {
	if c.Err == nil || c.Style.isMarker() {
		return
	}
	for _, s := range c.stretches() {
		var outline []vg.Point
		for i := s.first; i <= s.last; i++ {
			outline = append(outline, f.point(c.X[i], c.Y[i]+c.err(i)))
		}
		for i := s.last; i >= s.first; i-- {
			outline = append(outline, f.point(c.X[i], c.Y[i]-c.err(i)))
		}
		opacity := uint8(bandOpacity)
		if !s.trusted {
			opacity = untrustedBandOpacity
		}
		f.FillPolygon(c.Ink.at(opacity), f.ClipPolygonY(outline))
	}
}

func (c Curve) drawLine(f frame) {
	for _, s := range c.stretches() {
		var points []vg.Point
		for i := s.first; i <= s.last; i++ {
			points = append(points, f.point(c.X[i], c.Y[i]))
		}
		f.StrokeLines(c.lineStyle(s.trusted), f.ClipLinesY(points)...)
	}
	c.drawLonePoints(f)
}

// drawLonePoints puts a dot at each trusted point with no trusted neighbour, which is on no bold line.
func (c Curve) drawLonePoints(f frame) {
	dot := draw.GlyphStyle{Color: c.Ink.at(opaque), Radius: c.lineStyle(true).Width + 0.3, Shape: draw.CircleGlyph{}}
	bold := func(i int) bool { return i >= 0 && i < len(c.Y) && c.trusted(i) && finite(c.Y[i]) }
	for i, y := range c.Y {
		lone := bold(i) && (c.Marked || !bold(i-1) && !bold(i+1))
		if at := f.point(c.X[i], y); lone && f.Contains(at) {
			f.DrawGlyph(dot, at)
		}
	}
}

func (c Curve) drawMarkers(f frame) {
	for i, y := range c.Y {
		at := f.point(c.X[i], y)
		if !f.Contains(at) {
			continue
		}
		if c.err(i) > 0 {
			across, up := c.errorBar(i)
			bar := []vg.Point{f.point(across.Min, up.Min), f.point(across.Max, up.Max)}
			f.StrokeLines(c.Ink.line(0.7), f.ClipLinesY(bar)...)
		}
		c.drawMarker(f.Canvas, at, c.trusted(i))
	}
}

// drawMarker leaves the marker hollow if it is not trusted.
func (c Curve) drawMarker(canvas draw.Canvas, at vg.Point, trusted bool) {
	shape := markerShapes[c.Style].around(at)
	canvas.SetColor(color.White)
	if trusted {
		canvas.SetColor(c.Ink.at(opaque))
	}
	canvas.Fill(shape)
	canvas.SetLineStyle(c.Ink.line(0.6))
	canvas.Stroke(shape)
}
