package picture

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Ink is a colour. All are from the palette of Okabe and Ito, made for colour-blind readers.
type Ink color.NRGBA

// The inks.
var (
	Black     = Ink{R: 0, G: 0, B: 0, A: opaque}
	Blue      = Ink{R: 0, G: 114, B: 178, A: opaque}
	Orange    = Ink{R: 230, G: 159, B: 0, A: opaque}
	Purple    = Ink{R: 204, G: 121, B: 167, A: opaque}
	Green     = Ink{R: 0, G: 158, B: 115, A: opaque}
	Vermilion = Ink{R: 213, G: 94, B: 0, A: opaque}
)

const (
	opaque               = 255
	untrustedLineOpacity = 150
	bandOpacity          = 75
	untrustedBandOpacity = 25
)

func (ink Ink) at(opacity uint8) color.NRGBA {
	ink.A = opacity
	return color.NRGBA(ink)
}

func (ink Ink) line(width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: ink.at(opaque), Width: width}
}

// Style is how a curve is drawn. Curves that share a panel should differ in it as well as in ink.
type Style int

// The styles: lines, and then markers.
const (
	Solid Style = iota
	Dashed
	DashDotted
	Dotted
	LongDashed
	Circles
	Diamonds
	Squares
)

func (s Style) isMarker() bool { return s >= Circles }

// dashes holds the lengths of a line's strokes and gaps, in turn.
var dashes = map[Style][]vg.Length{
	Dashed:     {4.5, 2},
	LongDashed: {9, 2.5},
	DashDotted: {5, 1.8, 1, 1.8},
	Dotted:     {0.6, 1.9},
}

// polygon is the regular shape of a marker.
type polygon struct {
	radius  vg.Length
	corners float64
	turn    float64 // of the first corner from the x axis, as a share of the angle between corners
}

var markerShapes = map[Style]polygon{
	Circles:  {radius: 1.6, corners: 20},
	Diamonds: {radius: 2, corners: 4},
	Squares:  {radius: 2, corners: 4, turn: 0.5},
}

func (p polygon) around(centre vg.Point) vg.Path {
	var shape vg.Path
	for corner := p.turn; corner < p.corners; corner++ {
		sin, cos := math.Sincos(2 * math.Pi * corner / p.corners)
		shape.Line(centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(p.radius)))
	}
	shape[0].Type = vg.MoveComp
	shape.Close()
	return shape
}
