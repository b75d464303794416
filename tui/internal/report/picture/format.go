package picture

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of image file, named by its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

const pngDotsPerInch = 200

func (f Format) canvas(width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch f {
	case SVG:
		return searchable{CanvasWriterTo: vgsvg.New(width, height)}, nil
	case PNG:
		raster := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDotsPerInch))
		return outlined{CanvasWriterTo: vgimg.PngCanvas{Canvas: raster}}, nil
	case PDF:
		pdf := mendedPDF{CanvasWriterTo: vgpdf.New(width, height)}
		return outlined{CanvasWriterTo: pdf}, nil
	}
	return nil, fmt.Errorf("%q is not an image format; use svg, png or pdf", string(f))
}

// outlined draws letters as shapes. gonum's PDF fonts have no Greek, its rotated PNG text blurs,
// and its SVG text overlaps in a viewer that lacks the font.
type outlined struct{ vg.CanvasWriterTo }

func (c outlined) FillString(face font.Face, origin vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	for _, letter := range text {
		glyph, _ := face.Face.GlyphIndex(&buffer, letter) // 0, an empty box, if the font lacks it
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		traceGlyph(&path, segments, origin, unit)

		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, 0)
		origin.X += vg.Length(advance) * unit
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// traceGlyph adds a letter's outline to a path. A font measures in its own unit, and downwards.
func traceGlyph(path *vg.Path, segments sfnt.Segments, origin vg.Point, unit vg.Length) {
	var pen vg.Point
	for _, segment := range segments {
		var to [3]vg.Point
		for i, point := range segment.Args {
			to[i] = origin.Add(vg.Point{X: vg.Length(point.X), Y: -vg.Length(point.Y)}.Scale(unit))
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(to[0])
		case sfnt.SegmentOpLineTo:
			path.Line(to[0])
		case sfnt.SegmentOpQuadTo:
			// PDF has cubic curves only. The quadratic from P to R by Q is the cubic by (P + 2Q)/3 and (R + 2Q)/3.
			control := func(end vg.Point) vg.Point { return end.Add(to[0].Scale(2)).Scale(1.0 / 3) }
			path.CubeTo(control(pen), control(to[1]), to[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(to[0], to[1], to[2])
		}
		pen = (*path)[len(*path)-1].Pos
	}
}

// searchable is an SVG with invisible text over its outlined letters, to be found and copied.
type searchable struct{ vg.CanvasWriterTo }

func (c searchable) FillString(face font.Face, origin vg.Point, text string) {
	outlined(c).FillString(face, origin, text)
	c.CanvasWriterTo.FillString(face, origin, text)
}

func (c searchable) WriteTo(w io.Writer) (int64, error) {
	var file strings.Builder
	if _, err := c.CanvasWriterTo.WriteTo(&file); err != nil {
		return 0, err
	}
	// The text itself is escaped, so only tags can match. gonum labels the PNGs that it embeds as JPEG,
	// and does not let them stretch.
	mend := strings.NewReplacer(
		"<text ", `<text opacity="0" `,
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
	)
	return strings.NewReader(mend.Replace(file.String())).WriteTo(w)
}

// mendedPDF corrects gonum's PDF canvas, which applies alpha twice and draws images upside down.
type mendedPDF struct{ vg.CanvasWriterTo }

func (c mendedPDF) DrawImage(area vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: area.Min.Y + area.Max.Y})
	c.Scale(1, -1)
	c.CanvasWriterTo.DrawImage(area, picture)
}

func (c mendedPDF) SetColor(ink color.Color) {
	if ink != nil {
		ink = color.RGBA(color.NRGBAModel.Convert(ink).(color.NRGBA))
	}
	c.CanvasWriterTo.SetColor(ink)
}
