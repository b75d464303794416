package picture

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Panel is one pair of axes. Its labels are never users' text: they may hold $formulas$.
type Panel struct {
	Title, XLabel, YLabel string
	DecadesX, DecadesY    bool // the values on that axis are log₁₀ of what it shows

	Curves  []Curve
	Heat    *Heat
	Map     *Map
	Sites   *Sites
	Holds   []float64 // values of y that are always in view
	Ceiling float64   // above which y is not shown; zero is none
	Levels  []float64 // horizontal guides, always in view
	Marks   []Mark
	Shaded  []Range // stretches of x that are not trusted
}

// Mark is a labelled vertical line.
type Mark struct {
	X     float64
	Label string
	Ink   Ink
}

var (
	untrustedShade = color.Gray{Y: 236}
	guideLine      = draw.LineStyle{Color: color.Gray{Y: 130}, Width: 0.5, Dashes: []vg.Length{2, 2}}
)

// draw fills a box with the data, and with the axes and title around them.
func (p Panel) draw(box draw.Canvas) {
	const underTitle = 4
	area := p.dataArea(box)
	area.FillText(labelStyle(labelSize), vg.Point{X: area.Min.X, Y: area.Max.Y + underTitle}, p.Title)
	if p.Sites != nil {
		p.Sites.draw(area)
		return
	}

	x, y := p.ranges()
	axes := plot.New()
	axes.BackgroundColor = nil
	setAxis(&axes.X, x, p.XLabel, p.DecadesX)
	setAxis(&axes.Y, y, p.YLabel, p.DecadesY)
	axes.Y.Label.Padding = 3

	p.drawData(frame{Canvas: area, x: x, y: y})
	axes.Draw(canvasAround(area, axes))
}

// dataArea leaves fixed room around the data, so that panels line up whatever their labels.
func (p Panel) dataArea(box draw.Canvas) draw.Canvas {
	const left, right, below = 54, 11, 30
	const aboveWithTitle, aboveWithout = 19, 6
	above := vg.Length(aboveWithTitle)
	if p.Title == "" {
		above = aboveWithout
	}

	area := draw.Crop(box, left, -right, below, -above)
	if p.Heat != nil {
		area.Max.X -= heatBarRoom
	}
	if p.Map != nil || p.Sites != nil {
		area.Max.X -= coloursBarRoom
	}
	return area
}

// canvasAround returns the canvas in which the axes enclose exactly this area. gonum only works inwards from a canvas,
// with margins that depend a little on its size, so this corrects a first guess a few times.
func canvasAround(area draw.Canvas, axes *plot.Plot) draw.Canvas {
	outer := draw.Crop(area, -40, 10, -30, 10)
	for range 4 {
		inner := axes.DataCanvas(outer)
		low, high := area.Min.Sub(inner.Min), area.Max.Sub(inner.Max)
		outer = draw.Crop(outer, low.X, high.X, low.Y, high.Y)
	}
	return outer
}

func setAxis(axis *plot.Axis, r Range, label string, decades bool) {
	axis.Min, axis.Max = r.Min, r.Max
	axis.Padding = 0
	axis.Width = 0 // the panel has a border instead of axis lines

	axis.Label.Text = label
	axis.Label.TextStyle.Font.Size = labelSize
	axis.Label.TextStyle.Handler = formulas{Handler: axis.Label.TextStyle.Handler}

	axis.Tick.Length = 3.5
	axis.Tick.Label.Font.Size = smallSize
	axis.Tick.Label.Handler = formulas{Handler: axis.Tick.Label.Handler}
	axis.Tick.Marker = plot.TickerFunc(roundTicks)
	if decades {
		axis.Tick.Marker = plot.TickerFunc(decadeTicks)
	}
}

// drawData works from the back to the front.
func (p Panel) drawData(f frame) {
	if p.Heat != nil {
		p.Heat.draw(f)
	}
	if p.Map != nil {
		p.Map.draw(f)
	}
	for _, r := range p.Shaded {
		f.SetColor(untrustedShade)
		f.Fill(vg.Rectangle{Min: f.point(r.Min, f.y.Min), Max: f.point(r.Max, f.y.Max)}.Path())
	}
	for _, level := range p.Levels {
		f.StrokeLines(guideLine, []vg.Point{f.point(f.x.Min, level), f.point(f.x.Max, level)})
	}
	for _, curve := range p.Curves {
		curve.untilLost(f.y).drawBand(f)
	}
	for _, mark := range p.Marks {
		mark.draw(f)
	}
	for _, curve := range p.Curves {
		if curve.Style.isMarker() {
			curve.drawMarkers(f)
		} else {
			curve.untilLost(f.y).drawLine(f)
		}
	}
	f.drawBorder()
}

// draw puts the label at the top of the line, on its right if there is room.
func (m Mark) draw(f frame) {
	if !f.x.contains(m.X) {
		return
	}
	bottom, top := f.point(m.X, f.y.Min), f.point(m.X, f.y.Max)
	f.StrokeLines(m.Ink.line(0.6), []vg.Point{bottom, top})

	style := labelStyle(smallSize)
	style.YAlign = draw.YTop
	gap := vg.Length(2)
	if top.X+gap+style.Width(m.Label) > f.Max.X {
		style.XAlign = draw.XRight
		gap = -gap
	}
	f.FillText(style, top.Add(vg.Point{X: gap}), m.Label)
}
