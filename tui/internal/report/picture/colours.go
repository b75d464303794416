package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/palette/brewer"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

// Colours is the scale of a Map or of Sites.
type Colours struct {
	spatial.Scale
	Label string
}

// coloursBarRoom is the width that their bar takes.
const coloursBarRoom = 54

// palette interpolates Cynthia Brewer's RdBu or YlGnBu, both fit for colour-blind readers.
func (c Colours) palette() color.Palette {
	name := "YlGnBu"
	if c.Signed {
		name = "RdBu"
	}
	scheme, _ := brewer.GetPalette(brewer.TypeAny, name, 9) // both come in nine
	stops := slices.Clone(scheme.Colors())
	if c.Signed {
		slices.Reverse(stops) // so that red is positive
	}

	last := len(stops) - 1
	inks := make(color.Palette, shades)
	for i := range inks {
		stop, part := math.Modf(float64(i) / (shades - 1) * float64(last))
		inks[i] = blend(stops[int(stop)], stops[min(int(stop)+1, last)], part)
	}
	return inks
}

// blend returns the colour a part of the way from one to another.
func blend(from, to color.Color, part float64) color.NRGBA {
	a := color.NRGBAModel.Convert(from).(color.NRGBA)
	b := color.NRGBAModel.Convert(to).(color.NRGBA)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + part*(float64(b)-float64(a)))) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: opaque}
}

// drawBar draws the scale to the right of an area, with as many labels as have room.
func (c Colours) drawBar(area draw.Canvas) {
	const betweenLabels, besideLabels = 12, 18
	bar := drawColourBar(area, c.palette(), Range{Min: c.Level(c.Min), Max: c.Level(c.Max)})

	var labelled []vg.Length // heights on the page
	var widest vg.Length
	for _, value := range c.ticks() {
		y := bar.point(1, c.Level(value)).Y
		tooNear := func(other vg.Length) bool { return max(other-y, y-other) < betweenLabels }
		if value < c.Min || value > c.Max || slices.ContainsFunc(labelled, tooNear) {
			continue
		}
		label := withMinusSigns(words.Rounded(value, 4))
		bar.drawTick(c.Level(value), label)
		labelled = append(labelled, y)
		widest = max(widest, labelStyle(smallSize).Width(label))
	}
	bar.drawTitle(bar.Max.X+widest+besideLabels, c.Label)
}

// ticks returns the values to label, the most wanted first.
func (c Colours) ticks() []float64 {
	if c.Spacing == spatial.Linear {
		var values []float64
		for _, tick := range roundTicks(c.Min, c.Max) {
			if !tick.IsMinor() {
				values = append(values, withoutNegativeZero(tick.Value))
			}
		}
		return values
	}

	values := []float64{0, c.Max, c.Min}
	decade := math.Pow(10, math.Floor(math.Log10(max(c.Max, -c.Min))))
	for _, factor := range []float64{1, 0.1, 5, 0.5, 2, 0.2} {
		values = append(values, factor*decade, -factor*decade)
	}
	return values
}

// colourBar is the key to a palette. Its y is the level, from 0 at the first ink to 1 at the last.
//
// gonum's plotter.ColorBar gives only the strip of colours, and a plot around it would put the labels on its left,
// against the data.
type colourBar struct{ frame }

// drawColourBar draws a range of a palette's levels to the right of an area.
func drawColourBar(area draw.Canvas, inks color.Palette, levels Range) colourBar {
	const gap, width = 6, 7
	bar := frame{Canvas: area, x: unitRange, y: levels}
	bar.Min.X = area.Max.X + gap
	bar.Max.X = bar.Min.X + width
	bar.paint(inks, func(_, y float64) float64 { return levels.at(y) })
	bar.drawBorder()
	return colourBar{frame: bar}
}

func (b colourBar) drawTick(level float64, label string) {
	const length = 2.5
	at := b.point(1, level)
	b.StrokeLine2(thinLine, at.X, at.Y, at.X+length, at.Y)

	style := labelStyle(smallSize)
	style.YAlign = draw.YCenter
	b.FillText(style, at.Add(vg.Point{X: 4, Y: 1}), label)
}

// drawTitle writes upwards, at x on the page.
func (b colourBar) drawTitle(x vg.Length, title string) {
	style := labelStyle(labelSize)
	style.Rotation = math.Pi / 2
	style.XAlign = draw.XCenter
	b.FillText(style, vg.Point{X: x, Y: b.Center().Y}, title)
}
