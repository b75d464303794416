package picture

import (
	"image/color"

	"gonum.org/v1/plot/palette/moreland"
)

// Heat is a map of values from 0 to Top. Its columns lie evenly from X.Min to X.Max, and each is
// equal bins that fill Y.
type Heat struct {
	Label  string
	Values [][]float64 // [column][bin]
	X, Y   Range
	Top    float64 // larger values get the same colour
}

// heatBarRoom is the width that the scale of a heat map takes beside it.
const heatBarRoom = 42

// heatPalette rises steadily in lightness.
func heatPalette() color.Palette {
	const lightest = 0.93 // short of white, which is the page
	scale := moreland.ExtendedBlackBody()
	scale.SetMax(1)
	inks := make(color.Palette, shades)
	for i := range inks {
		ink, _ := scale.At(lightest * float64(i) / (shades - 1)) // it fails only outside the scale
		inks[i] = color.NRGBAModel.Convert(ink)
	}
	return inks
}

func (h *Heat) draw(f frame) {
	inks := heatPalette()
	f.paint(inks, func(x, y float64) float64 {
		column := h.Values[int(x*float64(len(h.Values)-1)+0.5)]
		return column[int(y*float64(len(column)))] / h.Top
	})

	bar := drawColourBar(f.Canvas, inks, unitRange)
	for _, tick := range roundTicks(0, h.Top) {
		if !tick.IsMinor() {
			bar.drawTick(tick.Value/h.Top, tick.Label)
		}
	}
	bar.drawTitle(f.Max.X+heatBarRoom-2, h.Label)
}
