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
	style.Handler = formulas{style.Handler}
	return style
}

// formulas sets one line of text. Between dollar signs, letters are italic unless they are Greek
// capitals, and ^ and _ raise and lower the next character or {group}.
type formulas struct{ text.Handler }

// run is characters of one style.
type run struct {
	text   string
	italic bool
	level  int // 1 is raised and −1 lowered
}

func parseRuns(label string) []run {
	var runs []run
	inFormula, inGroup, level := false, false, 0
	for _, letter := range label {
		switch {
		case letter == '$':
			inFormula = !inFormula
		case inFormula && letter == '^':
			level = 1
		case inFormula && letter == '_':
			level = -1
		case inFormula && letter == '{':
			inGroup = true
		case inFormula && letter == '}':
			inGroup, level = false, 0
		default:
			italic := inFormula && (unicode.IsLower(letter) || letter >= 'A' && letter <= 'Z')
			if last := len(runs) - 1; last >= 0 && runs[last].italic == italic && runs[last].level == level {
				runs[last].text += string(letter)
			} else {
				runs = append(runs, run{string(letter), italic, level})
			}
			if !inGroup {
				level = 0
			}
		}
	}
	return runs
}

// layOut calls place for each run, from the start of the baseline, and returns the width.
func (f formulas) layOut(label string, base font.Font, place func(font.Face, vg.Point, string)) vg.Length {
	var width, previousStart vg.Length
	previousLevel := 0
	for _, r := range parseRuns(label) {
		style, size := base, base.Size
		if r.italic {
			style.Style = xfont.StyleItalic
		}
		at := vg.Point{X: width}
		if r.level != 0 {
			size, at.Y = 0.72*size, size*(0.08+0.33*vg.Length(r.level))
		}
		if r.level > 0 {
			at.X += 0.08 * base.Size // clear of an italic letter
		} else if r.level < 0 && previousLevel > 0 {
			at.X = previousStart
		}
		face := f.Cache().Lookup(style, size)
		place(face, at, r.text)
		previousStart, previousLevel, width = width, r.level, max(width, at.X+face.Width(r.text))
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
	origin := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign)*(height+depth) - height + style.Font.Size}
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
	for rest := []rune(sentence); len(rest) > 0 && len(lines) < most; {
		fit, used := 0, vg.Length(0)
		for ; fit < len(rest) && used < width-style.Font.Size; fit++ {
			used += style.Width(string(rest[fit]))
		}
		line := string(rest[:fit])
		if space := strings.LastIndexByte(line, ' '); fit < len(rest) && space > 0 {
			line = line[:space+1]
		}
		rest = rest[len([]rune(line)):]
		if len(rest) > 0 && len(lines) == most-1 {
			line += "…"
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}
