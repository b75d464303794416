package picture

import (
	"image/color"
	"math"
	"slices"
	"sort"
	"strings"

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

// coloursRoom is the width that their bar takes.
const coloursRoom = 54

// palette interpolates Cynthia Brewer's RdBu or YlGnBu, both fit for colour-blind readers.
func (c Colours) palette() color.Palette {
	name := "YlGnBu"
	if c.Signed {
		name = "RdBu"
	}
	scheme, _ := brewer.GetPalette(brewer.TypeAny, name, 9) // both come in nine
	stops := slices.Clone(scheme.Colors())
	if c.Signed {
		slices.Reverse(stops)
	}
	inks := make(color.Palette, shades)
	for i := range inks {
		stop, part := math.Modf(float64(i) / (shades - 1) * float64(len(stops)-1))
		a, b := color.NRGBAModel.Convert(stops[int(stop)]).(color.NRGBA), color.NRGBAModel.Convert(stops[min(int(stop)+1, len(stops)-1)]).(color.NRGBA)
		mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + part*(float64(b)-float64(a)))) }
		inks[i] = color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
	}
	return inks
}

// drawBar draws the scale to the right of an area.
func (c Colours) drawBar(area draw.Canvas) {
	const leastGap = 12
	bar := frame{Canvas: area, x: Range{0, 1}, y: Range{c.Level(c.Min), c.Level(c.Max)}}
	bar.Min.X, bar.Max.X = area.Max.X+6, area.Max.X+13
	bar.paint(c.palette(), func(_, y float64) float64 { return bar.y.Min + y*bar.y.span() })
	bar.drawBorder()
	style := labelStyle(smallSize)
	style.YAlign = draw.YCenter
	var taken []vg.Length
	var widest vg.Length
	for _, value := range c.ticks() {
		at := bar.point(1, c.Level(value))
		if value < c.Min || value > c.Max || slices.ContainsFunc(taken, func(y vg.Length) bool { return max(y-at.Y, at.Y-y) < leastGap }) {
			continue
		}
		label := strings.ReplaceAll(words.Rounded(value, 4), "-", "−")
		taken, widest = append(taken, at.Y), max(widest, style.Width(label))
		bar.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, at.X, at.Y, at.X+2.5, at.Y)
		bar.FillText(style, at.Add(vg.Point{X: 4, Y: 1}), label)
	}
	style = labelStyle(labelSize)
	style.Rotation, style.XAlign = math.Pi/2, draw.XCenter
	bar.FillText(style, vg.Point{X: bar.Max.X + widest + 18, Y: area.Center().Y}, c.Label)
}

// ticks returns the values to label, the most wanted first.
func (c Colours) ticks() []float64 {
	var values []float64
	if c.Spacing == spatial.Linear {
		for _, tick := range roundTicks(c.Min, c.Max) {
			if !tick.IsMinor() {
				values = append(values, tick.Value+0)
			}
		}
		return values
	}
	values = []float64{0, c.Max, c.Min}
	decade := math.Pow(10, math.Floor(math.Log10(max(c.Max, -c.Min))))
	for _, factor := range []float64{1, 0.1, 5, 0.5, 2, 0.2} {
		values = append(values, factor*decade, -factor*decade)
	}
	return values
}

// Map is values over the plane: Values[i] lies at Y[i], along X. Each fills the stretch nearest to
// it, and the rest of Span is hatched as not trusted.
type Map struct {
	X, Y   []float64
	Values [][]float64
	Span   Range
	Colours
}

func (m *Map) ranges() (x, y Range) {
	edges := spatial.Edges(m.Y)
	return m.Span, Range{edges[0], edges[len(edges)-1]}
}

func (m *Map) draw(f frame) {
	nearest := func(edges []float64, at float64) int { return sort.SearchFloat64s(edges[1:len(edges)-1], at) }
	m.drawBar(f.Canvas)
	rest := f.Canvas
	if len(m.X) > 0 {
		across, up, part := spatial.Edges(m.X), spatial.Edges(m.Y), f
		part.x.Max = min(across[len(across)-1], f.x.Max)
		part.Max.X = f.point(part.x.Max, 0).X
		part.paint(m.palette(), func(x, y float64) float64 {
			return m.Level(m.Values[nearest(up, f.y.Min+y*f.y.span())][nearest(across, f.x.Min+x*part.x.span())])
		})
		rest.Min.X = part.Max.X
	}
	if rest.Size().X > 0.1 {
		hatch(rest, "not trusted")
	}
}

// hatch fills an area with slanting lines, under a label that is turned upright if it must be.
func hatch(area draw.Canvas, label string) {
	area.SetColor(shade)
	area.Fill(area.Path())
	for x, height := area.Min.X-area.Size().Y, area.Size().Y; x < area.Max.X; x += 5 {
		area.StrokeLines(draw.LineStyle{Color: color.Gray{Y: 195}, Width: 0.4}, area.ClipLinesX([]vg.Point{{X: x, Y: area.Min.Y}, {X: x + height, Y: area.Max.Y}})...)
	}
	style := labelStyle(smallSize)
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	if style.Width(label)+4 > area.Size().X {
		style.Rotation = math.Pi / 2
	}
	if area.Size().X > smallSize {
		area.FillText(style, area.Center(), label)
	}
}
