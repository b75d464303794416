package picture

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a map of values from 0 to Top. Its columns lie evenly from X.Min to X.Max, and each is
// equal bins that fill Y.
type Heat struct {
	Label  string
	Values [][]float64 // [column][bin]
	X, Y   Range
	Top    float64 // larger values get the same colour
}

// colourBarRoom is the width that the scale of a heat map takes beside it.
const colourBarRoom = 42

// paint colours a grid by a scale whose lightness rises steadily, from fractions of its top.
func paint(columns, rows int, fraction func(column, row int) float64) image.Image {
	scale := moreland.ExtendedBlackBody()
	scale.SetMax(1)
	picture := image.NewNRGBA(image.Rect(0, 0, columns, rows))
	for column := range columns {
		for row := range rows {
			// The white end is left out, so that it is not taken for the page.
			if ink, err := scale.At(0.93 * Range{0, 1}.clamp(fraction(column, row))); err == nil {
				picture.Set(column, rows-1-row, ink)
			}
		}
	}
	return picture
}

func (h *Heat) draw(f frame) {
	// Viewers smooth between pixels, so each cell gets several. The end columns are half as wide.
	const zoom = 6
	columns, bins := len(h.Values), len(h.Values[0])
	f.DrawImage(f.Rectangle, paint(zoom*max(columns-1, 1), zoom*bins, func(x, y int) float64 {
		return h.Values[min((x+zoom/2)/zoom, columns-1)][y/zoom] / h.Top
	}))

	const shades = 256
	bar := frame{Canvas: f.Canvas, x: Range{0, 1}, y: Range{0, h.Top}}
	bar.Min.X, bar.Max.X = f.Max.X+6, f.Max.X+13
	bar.DrawImage(bar.Rectangle, paint(16, shades, func(_, y int) float64 { return float64(y) / (shades - 1) }))
	bar.drawBorder()
	style := labelStyle(smallSize)
	style.YAlign = draw.YCenter
	for _, tick := range roundTicks(0, h.Top) {
		if at := bar.point(1, tick.Value); !tick.IsMinor() {
			bar.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, at.X, at.Y, at.X+2.5, at.Y)
			bar.FillText(style, at.Add(vg.Point{X: 4, Y: 1}), tick.Label)
		}
	}
	style = labelStyle(labelSize)
	style.Rotation, style.XAlign = math.Pi/2, draw.XCenter
	bar.FillText(style, vg.Point{X: f.Max.X + colourBarRoom - 2, Y: f.Center().Y}, h.Label)
}
