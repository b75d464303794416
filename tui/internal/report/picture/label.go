package picture

import (
	"image/color"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Sizes of type, in points.
const (
	titleSize = 11
	labelSize = 10
	smallSize = 8.5
)

func plainStyle(size vg.Length, ink color.Color) text.Style {
	return text.Style{Color: ink, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler}
}

func labelStyle(size vg.Length) text.Style {
	style := plainStyle(size, color.Black)
	style.Handler = formulas{Handler: style.Handler}
	return style
}

// formulas sets one line of text. Between dollar signs, letters are italic unless they are Greek
// capitals, and ^ and _ raise and lower the next character or {group}.
type formulas struct{ text.Handler }

// textRun is characters of one style.
type textRun struct {
	text   string
	italic bool
	level  int
}

// The levels of a textRun.
const (
	subscript   = -1
	baseline    = 0
	superscript = 1
)

// plainDollar, from Unicode's private use area, stands for a dollar sign that starts no formula.
const plainDollar = '\ue024'

// asPlainText lets a user's text stand in a label.
func asPlainText(text string) string { return strings.ReplaceAll(text, "$", string(plainDollar)) }

func parseRuns(label string) []textRun {
	var runs []textRun
	var inFormula, inGroup bool
	level := baseline
	for _, letter := range label {
		switch {
		case letter == plainDollar:
			runs = appendRun(runs, textRun{text: "$"})
		case letter == '$':
			inFormula = !inFormula
		case inFormula && letter == '^':
			level = superscript
		case inFormula && letter == '_':
			level = subscript
		case inFormula && letter == '{':
			inGroup = true
		case inFormula && letter == '}':
			inGroup = false
			level = baseline
		default:
			italic := inFormula && (unicode.IsLower(letter) || letter >= 'A' && letter <= 'Z')
			runs = appendRun(runs, textRun{text: string(letter), italic: italic, level: level})
			if !inGroup {
				level = baseline
			}
		}
	}
	return runs
}

// appendRun joins the next run to the last, if they have one style.
func appendRun(runs []textRun, next textRun) []textRun {
	last := len(runs) - 1
	if last < 0 || runs[last].italic != next.italic || runs[last].level != next.level {
		return append(runs, next)
	}
	runs[last].text += next.text
	return runs
}

// layOut calls place for each run, from the start of the baseline, and returns the width.
func (f formulas) layOut(label string, base font.Font, place func(font.Face, vg.Point, string)) vg.Length {
	// These are fractions of the size of the type.
	const (
		scriptSize        = 0.72
		raised, lowered   = 0.41, 0.25
		beforeSuperscript = 0.08 // clear of an italic letter
	)
	var width, previousStart vg.Length
	previousLevel := baseline
	for _, r := range parseRuns(label) {
		style := base
		if r.italic {
			style.Style = xfont.StyleItalic
		}
		at := vg.Point{X: width}
		switch r.level {
		case superscript:
			style.Size *= scriptSize
			at.X += beforeSuperscript * base.Size
			at.Y = raised * base.Size
		case subscript:
			style.Size *= scriptSize
			at.Y = -lowered * base.Size
			if previousLevel == superscript {
				at.X = previousStart // under it
			}
		}
		face := f.Cache().Lookup(style, style.Size)
		place(face, at, r.text)

		previousStart = width
		previousLevel = r.level
		width = max(width, at.X+face.Width(r.text))
	}
	return width
}

func (f formulas) Box(label string, base font.Font) (width, height, depth vg.Length) {
	extents := f.Extents(base)
	return f.layOut(label, base, func(font.Face, vg.Point, string) {}), extents.Ascent, extents.Descent
}

func (f formulas) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	width, height, depth := f.Box(label, style.Font)
	// The baseline is where gonum's plain text has it, which its axes rely on.
	origin := vg.Point{
		X: vg.Length(style.XAlign) * width,
		Y: vg.Length(style.YAlign)*(height+depth) - height + style.Font.Size,
	}

	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	f.layOut(label, style.Font, func(face font.Face, offset vg.Point, letters string) {
		c.FillString(face, origin.Add(offset), letters)
	})
}

// wrap breaks plain text into at most the given number of lines of the given width.
func wrap(style text.Style, sentence string, width vg.Length, most int) []string {
	var lines []string
	rest := sentence
	for rest != "" && len(lines) < most {
		line := firstLine(style, rest, width)
		rest = rest[len(line):]
		if rest != "" && len(lines) == most-1 {
			line += "…"
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}

// firstLine returns as much of a sentence as fits, up to a space if it has one.
func firstLine(style text.Style, sentence string, width vg.Length) string {
	var used vg.Length
	for end, letter := range sentence {
		if used < width-style.Font.Size { // room for any letter
			used += style.Width(string(letter))
			continue
		}
		if space := strings.LastIndexByte(sentence[:end], ' '); space > 0 {
			return sentence[:space+1]
		}
		return sentence[:end]
	}
	return sentence
}
