package picture

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// frame is a part of the page, and the ranges of data that fill it.
type frame struct {
	draw.Canvas
	x, y Range
}

var thinLine = draw.LineStyle{Color: color.Black, Width: 0.5}

// point maps data to the page. It keeps far values near enough for clipping to be exact.
func (f frame) point(x, y float64) vg.Point {
	near := Range{Min: -1e4, Max: 1e4} // in widths or heights of the frame
	return vg.Point{X: f.X(near.clamp(f.x.fractionOf(x))), Y: f.Y(near.clamp(f.y.fractionOf(y)))}
}

func (f frame) drawBorder() {
	f.SetLineStyle(thinLine)
	f.Stroke(f.Path())
}

// shades is the number of inks in a palette. A paletted image has room for one more, which is unknownGrey.
const shades = 255

var unknownGrey = color.NRGBA{R: 200, G: 200, B: 200, A: 255}

// paint fills the frame with an image. level is given fractions of the frame's width and height, and returns a
// fraction of the way through the inks, or NaN where the value is unknown.
//
// gonum's plotter.HeatMap does not serve. As a raster it has one pixel for each value, which viewers blur, and which
// misplaces the unevenly spaced distances of a correlator. As vectors it writes a path for each value, and drops the
// cells that the edge of the axes cuts.
func (f frame) paint(inks color.Palette, level func(x, y float64) float64) {
	const pixelsPerPoint = 3 // enough that a viewer's smoothing does not blur the cells
	width := max(int(pixelsPerPoint*f.Size().X), 1)
	height := int(pixelsPerPoint * f.Size().Y)
	picture := image.NewPaletted(image.Rect(0, 0, width, height), append(inks[:shades:shades], unknownGrey))

	for row := range height {
		y := (float64(row) + 0.5) / float64(height)
		for column := range width {
			x := (float64(column) + 0.5) / float64(width)
			picture.SetColorIndex(column, height-1-row, inkIndex(level(x, y)))
		}
	}
	f.DrawImage(f.Rectangle, picture)
}

func inkIndex(level float64) uint8 {
	if math.IsNaN(level) {
		return shades
	}
	return uint8((shades - 1) * unitRange.clamp(level))
}
