package picture

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"weiss/tui/internal/report/spatial"
)

// Sites is a value at each site of a lattice. It takes the place of the axes.
type Sites struct {
	Places    [][3]float64
	Values    []float64
	Untrusted bool
	Note      string // below the lattice
	Colours
}

func (s *Sites) draw(area draw.Canvas) {
	const (
		widestSpacing = 26   // between neighbours
		siteRadius    = 0.45 // of that spacing
		axisRoom      = 30   // which a lattice does not need
		aboveNote     = 6
	)
	s.drawBar(area)
	area.Min.X -= axisRoom
	if s.Untrusted {
		hatch(area, "")
	}

	room := area.Size()
	plane := spatial.Flatten(s.Places, float64(room.X/room.Y))
	size := vg.Point{X: vg.Length(plane.Width), Y: vg.Length(plane.Height)} // in spacings
	spacing := min(room.X/(size.X+1), room.Y/(size.Y+1), widestSpacing)
	origin := area.Center().Sub(size.Scale(spacing / 2))

	inks := s.palette()
	outline := draw.LineStyle{Color: color.Gray{Y: 150}, Width: min(spacing/30, 0.4)}
	for i, site := range plane.Sites {
		centre := origin.Add(vg.Point{X: vg.Length(site[0]), Y: vg.Length(site[1])}.Scale(spacing))
		shape := siteShape(centre, siteRadius*spacing, plane.Square)
		level := s.Level(s.Values[i])
		if !math.IsNaN(level) {
			area.SetColor(inks[int((shades-1)*level+0.5)])
			area.Fill(shape)
		}
		area.SetLineStyle(outline)
		area.Stroke(shape)
		if s.Signed && level < clearlyNegative && spacing > leastSignedSpacing {
			drawMinus(area, centre, siteRadius*spacing/3, level)
		}
	}

	style := labelStyle(labelSize)
	style.XAlign, style.YAlign = draw.XCenter, draw.YTop
	area.FillText(style, vg.Point{X: area.Center().X, Y: area.Min.Y - aboveNote}, s.Note)
}

func siteShape(centre vg.Point, radius vg.Length, square bool) vg.Path {
	if square {
		corner := vg.Point{X: radius, Y: radius}
		return vg.Rectangle{Min: centre.Sub(corner), Max: centre.Add(corner)}.Path()
	}
	var circle vg.Path
	circle.Move(centre.Add(vg.Point{X: radius}))
	circle.Arc(centre, radius, 0, 2*math.Pi)
	circle.Close()
	return circle
}

// Negative sites get a minus sign, so that their sign survives a print in grey. Zero has the level 0.5.
const (
	clearlyNegative    = 0.45
	darkLevel          = 0.2 // below which the sign is white
	leastSignedSpacing = 5   // smaller sites have no room for it
)

func drawMinus(area draw.Canvas, centre vg.Point, halfWidth vg.Length, level float64) {
	line := draw.LineStyle{Color: color.Gray{Y: 70}, Width: 0.5}
	if level < darkLevel {
		line.Color = color.White
	}
	area.StrokeLine2(line, centre.X-halfWidth, centre.Y, centre.X+halfWidth, centre.Y)
}
