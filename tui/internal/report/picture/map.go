package picture

import (
	"image/color"
	"math"
	"sort"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"weiss/tui/internal/report/spatial"
)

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
	return m.Span, Range{Min: edges[0], Max: edges[len(edges)-1]}
}

func (m *Map) draw(f frame) {
	const leastHatched = 0.1 // a narrower rest is rounding
	m.drawBar(f.Canvas)
	rest := f.Canvas
	if len(m.X) > 0 {
		rest.Min.X = m.paintValues(f)
	}
	if rest.Size().X > leastHatched {
		hatch(rest, "not trusted")
	}
}

// paintValues fills the frame as far as there are values, and returns where on the page that is.
func (m *Map) paintValues(f frame) (end vg.Length) {
	xEdges, yEdges := spatial.Edges(m.X), spatial.Edges(m.Y)
	painted := f
	painted.x.Max = min(xEdges[len(xEdges)-1], f.x.Max)
	painted.Max.X = f.point(painted.x.Max, 0).X
	painted.paint(m.palette(), func(x, y float64) float64 {
		row := m.Values[nearestBin(yEdges, painted.y.at(y))]
		return m.Level(row[nearestBin(xEdges, painted.x.at(x))])
	})
	return painted.Max.X
}

// nearestBin returns the bin between these edges that holds a value, or else the first or the last.
func nearestBin(edges []float64, value float64) int {
	return sort.SearchFloat64s(edges[1:len(edges)-1], value)
}

// hatch fills an area with slanting lines, under a label that is turned upright if it must be.
func hatch(area draw.Canvas, label string) {
	const spacing, labelRoom = 5, 4
	size := area.Size()
	area.SetColor(untrustedShade)
	area.Fill(area.Path())

	line := draw.LineStyle{Color: color.Gray{Y: 195}, Width: 0.4}
	for x := area.Min.X - size.Y; x < area.Max.X; x += spacing {
		diagonal := []vg.Point{{X: x, Y: area.Min.Y}, {X: x + size.Y, Y: area.Max.Y}}
		area.StrokeLines(line, area.ClipLinesX(diagonal)...)
	}

	style := labelStyle(smallSize)
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	if style.Width(label)+labelRoom > size.X {
		style.Rotation = math.Pi / 2
	}
	if size.X > smallSize {
		area.FillText(style, area.Center(), label)
	}
}
