package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"io"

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
		return searchable{vgsvg.New(width, height)}, nil
	case PNG:
		raster := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDotsPerInch))
		return outlined{vgimg.PngCanvas{Canvas: raster}}, nil
	case PDF:
		return outlined{straightAlpha{vgpdf.New(width, height)}}, nil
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
			case sfnt.SegmentOpQuadTo: // PDF has cubic curves only
				path.CubeTo(pen.Add(to[0].Scale(2)).Scale(1.0/3), to[1].Add(to[0].Scale(2)).Scale(1.0/3), to[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(to[0], to[1], to[2])
			}
			pen = path[len(path)-1].Pos
		}
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, 0)
		origin.X += vg.Length(advance) * unit
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// searchable is an SVG with invisible text over its outlined letters, to be found and copied.
type searchable struct{ vg.CanvasWriterTo }

func (c searchable) FillString(face font.Face, origin vg.Point, text string) {
	outlined(c).FillString(face, origin, text)
	c.CanvasWriterTo.FillString(face, origin, text)
}

func (c searchable) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if _, err := c.CanvasWriterTo.WriteTo(&file); err != nil {
		return 0, err
	}
	// The text itself is escaped, so only tags can match.
	return bytes.NewReader(bytes.ReplaceAll(file.Bytes(), []byte("<text "), []byte(`<text opacity="0" `))).WriteTo(w)
}

// straightAlpha undoes the multiplication by alpha, which gonum's PDF canvas would apply twice.
type straightAlpha struct{ vg.CanvasWriterTo }

func (c straightAlpha) SetColor(ink color.Color) {
	if ink != nil {
		ink = color.RGBA(color.NRGBAModel.Convert(ink).(color.NRGBA))
	}
	c.CanvasWriterTo.SetColor(ink)
}
