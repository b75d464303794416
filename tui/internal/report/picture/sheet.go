package picture

import (
	"fmt"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Sheet is one image: a title, a legend, panels in rows, and a caption.
type Sheet struct {
	Title       string // plain text, as is Caption
	Hamiltonian string // in ASCII; it is typeset above the caption
	Caption     []string
	Columns     int
	Panels      []Panel

	Width, Height vg.Length // of the whole; zero leaves it to the panels
}

// The sizes of a panel, with its axes and title.
const (
	panelWidth, panelHeight           = 252, 168 // two fill the width of a journal's page
	loneWidth, loneHeight             = 384, 230 // of a sheet's only panel
	leastPanelWidth, leastPanelHeight = 140, 90  // below which the axes leave little room for the data
)

const (
	margin  = 8   // around the title, legend and caption
	leading = 1.3 // the height of a line of text, over the size of its type

	mostTitleLines    = 2
	mostSentenceLines = 4 // in the caption
)

func titleStyle() text.Style { return plainStyle(titleSize, color.Black) }

func captionStyle() text.Style {
	style := labelStyle(smallSize)
	style.Color = color.Gray{Y: 70}
	return style
}

// layout is a sheet with its text broken into lines, and its sizes settled.
type layout struct {
	title, caption []string
	legend         legend
	panelSize      vg.Point
	size           vg.Point
}

// Write draws the sheet.
func (s Sheet) Write(w io.Writer, format Format) error {
	l, err := s.layOut()
	if err != nil {
		return err
	}
	file, err := format.canvas(l.size.X, l.size.Y)
	if err != nil {
		return err
	}
	s.draw(draw.New(file), l)
	_, err = file.WriteTo(w)
	return err
}

func (s Sheet) rows() int { return (len(s.Panels) + s.Columns - 1) / s.Columns }

func (s Sheet) layOut() (layout, error) {
	l := layout{panelSize: s.usualPanelSize()}
	l.size.X = l.panelSize.X * vg.Length(s.Columns)

	textWidth := l.size.X - 2*margin
	l.title = wrap(titleStyle(), words.Clean(s.Title), textWidth, mostTitleLines)
	l.legend = newLegend(s.Panels, textWidth)
	l.caption = wrap(captionStyle(), typeset(s.Hamiltonian), textWidth, mostSentenceLines)
	for _, sentence := range s.Caption {
		plain := asPlainText(words.Clean(sentence))
		l.caption = append(l.caption, wrap(captionStyle(), plain, textWidth, mostSentenceLines)...)
	}

	rows := vg.Length(s.rows())
	if s.Height > 0 {
		l.panelSize.Y = (s.Height - l.textHeight()) / rows
	}
	if l.panelSize.X < leastPanelWidth || l.panelSize.Y < leastPanelHeight {
		return layout{}, tooSmall(leastPanelWidth*vg.Length(s.Columns), l.textHeight()+leastPanelHeight*rows)
	}
	l.size.Y = l.textHeight() + l.panelSize.Y*rows
	return l, nil
}

// usualPanelSize returns the size of a panel, unless the sheet's height is given.
func (s Sheet) usualPanelSize() vg.Point {
	const shortest, tallest = 130, 2 * loneHeight
	switch {
	case s.Width > 0:
		width := s.Width / vg.Length(s.Columns)
		return vg.Point{X: width, Y: min(max(width*2/3, shortest), tallest)}
	case len(s.Panels) == 1:
		return vg.Point{X: loneWidth, Y: loneHeight}
	case s.Columns == 1:
		return vg.Point{X: loneWidth, Y: panelHeight}
	}
	return vg.Point{X: panelWidth, Y: panelHeight}
}

// textHeight returns the height of all but the panels.
func (l layout) textHeight() vg.Length {
	title := titleSize * vg.Length(len(l.title))
	legend := labelSize * vg.Length(len(l.legend))
	caption := smallSize * vg.Length(len(l.caption))
	return 2*margin + leading*(title+legend+caption)
}

func tooSmall(neededWidth, neededHeight vg.Length) error {
	centimetres := func(length vg.Length) float64 { return math.Ceil(float64(10*length/vg.Centimeter)) / 10 }
	needed := fmt.Sprintf("%.1fx%.1fcm", centimetres(neededWidth), centimetres(neededHeight))
	return &quench.Error{
		Key:     "size",
		Problem: "is too small for these panels, which need " + needed + "; draw fewer, or leave out the caption",
	}
}

// draw works down the page.
func (s Sheet) draw(page draw.Canvas, l layout) {
	const underTitle = 4
	page.SetColor(color.White)
	page.Fill(page.Path())

	pen := vg.Point{X: margin, Y: l.size.Y - margin}
	for _, line := range l.title {
		pen.Y -= leading * titleSize
		page.FillText(titleStyle(), pen.Add(vg.Point{Y: underTitle}), line)
	}

	for _, line := range l.legend {
		pen.Y -= leading * labelSize
		for _, entry := range line {
			entry.draw(page, pen.Add(vg.Point{X: entry.indent}))
		}
	}

	for i, panel := range s.Panels {
		row, column := vg.Length(i/s.Columns), vg.Length(i%s.Columns)
		corner := vg.Point{X: l.panelSize.X * column, Y: pen.Y - l.panelSize.Y*(row+1)}
		box := vg.Rectangle{Min: corner, Max: corner.Add(l.panelSize)}
		panel.draw(draw.Canvas{Canvas: page.Canvas, Rectangle: box})
	}
	pen.Y -= l.panelSize.Y * vg.Length(s.rows())

	for _, line := range l.caption {
		pen.Y -= leading * smallSize
		page.FillText(captionStyle(), pen, line)
	}
}
