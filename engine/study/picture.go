package main

import (
	"image/color"
	"math"
	"os"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"weiss/engine"
)

// Okabe and Ito's colours, which stay apart for the colour-blind.
var (
	blue      = color.NRGBA{0, 114, 178, 255}
	vermilion = color.NRGBA{213, 94, 0, 255}
	green     = color.NRGBA{0, 158, 115, 255}
	purple    = color.NRGBA{204, 121, 167, 255}
)

func faded(ink color.NRGBA, opacity uint8) color.NRGBA {
	ink.A = opacity
	return ink
}

func newPanel(title, x, y string) *plot.Plot {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding = 6
	p.Legend.Top = true
	p.Legend.Padding = 2
	p.Legend.TextStyle.Font.Size = 10
	return p
}

func addLine(p *plot.Plot, points plotter.XYs, ink color.Color, width vg.Length, dashes ...vg.Length) *plotter.Line {
	line, err := plotter.NewLine(points)
	check(err)
	line.Color, line.Width, line.Dashes = ink, width, dashes
	p.Add(line)
	return line
}

func addDots(
	p *plot.Plot,
	points plotter.XYs,
	ink color.Color,
	radius vg.Length,
	shape draw.GlyphDrawer,
) *plotter.Scatter {
	dots, err := plotter.NewScatter(points)
	check(err)
	dots.GlyphStyle = draw.GlyphStyle{Color: ink, Radius: radius, Shape: shape}
	p.Add(dots)
	return dots
}

// addRun draws the trusted rows of a run's first observable as dots with error bars, and the others
// as pale rings where they lie between low and high.
func addRun(p *plot.Plot, s *engine.Snapshot, label string, ink color.NRGBA, radius vg.Length, low, high float64) {
	var trusted, others plotter.XYs
	for row, value := range s.Observables[0].Value {
		point := plotter.XY{X: s.Times[row], Y: value}
		err := s.Observables[0].Err[row]
		if s.Observables[0].Trusted[row] {
			trusted = append(trusted, point)
			addLine(p, plotter.XYs{{X: point.X, Y: value - err}, {X: point.X, Y: value + err}}, ink, 0.8)
		} else if low <= value && value <= high {
			others = append(others, point)
		}
	}
	addDots(p, others, faded(ink, 110), 0.8*radius, draw.RingGlyph{})
	p.Legend.Add(label, addDots(p, trusted, ink, radius, draw.CircleGlyph{}))
	p.Y.Min, p.Y.Max = low, high
}

func curve(times, values []float64) (points plotter.XYs) {
	for row, value := range values {
		points = append(points, plotter.XY{X: times[row], Y: value})
	}
	return slices.DeleteFunc(points, func(p plotter.XY) bool { return math.IsNaN(p.Y) })
}

// savePanels writes a PNG with the panels side by side.
func savePanels(path string, panels ...*plot.Plot) {
	image := vgimg.NewWith(vgimg.UseWH(9.5*vg.Inch, 3.4*vg.Inch), vgimg.UseDPI(160))
	tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 24, PadTop: 6, PadBottom: 4, PadLeft: 6, PadRight: 12}
	for i, canvas := range plot.Align([][]*plot.Plot{panels}, tiles, draw.New(image))[0] {
		panels[i].Draw(canvas)
	}
	file, err := os.Create(path)
	check(err)
	_, err = vgimg.PngCanvas{Canvas: image}.WriteTo(file)
	check(err)
	check(file.Close())
}
