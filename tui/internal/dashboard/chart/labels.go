package chart

import (
	"image"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/theme"
)

const guideGlyph = '┈'

func (a plotArea) rules(p Plot) {
	for _, guide := range p.Guides {
		y := a.row(a.y.position(guide.At))
		for x := range a.width {
			a.set(x, y, guideGlyph, guide.Ink)
		}
	}
	for y := range a.rows {
		for _, marker := range p.Markers {
			if y%2 == 0 { // a marker moves often, and each row that it is on costs bytes
				a.set(a.x.cell(marker.At), y, '┊', marker.Ink)
			}
		}
		if p.Cursor != nil {
			a.set(a.x.cell(p.Cursor.At), y, '│', p.Cursor.Ink)
		}
	}
}

// label writes text at the first of the places where it hides nothing, and reports whether there was one.
func (a plotArea) label(text string, ink theme.Ink, places ...image.Point) bool {
	used := func(c cell) bool { return c.glyph != 0 && c.glyph != bandGlyph && c.shade == 0 }
	width := a.measure(text)
	for _, at := range places {
		inside := at.X >= 0 && at.X+width <= a.width && a.hasRow(at.Y)
		if inside && !slices.ContainsFunc(a.rows[at.Y][at.X:at.X+width], used) {
			a.text(at.X, at.Y, text, ink)
			return true
		}
	}
	return false
}

// labelGuide writes the label in the guide itself, unless a curve runs there.
func (a plotArea) labelGuide(guide Rule) {
	if guide.Label == "" {
		return
	}
	y := a.row(a.y.position(guide.At))
	label := " " + guide.Label + " "
	for x := range a.measure(label) {
		if a.at(x+1, y).glyph != guideGlyph {
			return
		}
	}
	a.text(1, y, label, theme.Muted)
}

// labelMarker writes the label beside the marker, in the highest place where it hides nothing.
func (a plotArea) labelMarker(marker Rule) {
	x := a.x.cell(marker.At)
	if x < 0 || x >= a.width {
		return
	}
	_, short, _ := strings.Cut(marker.Label, ": ")
	for _, label := range []string{marker.Label, short} {
		var places []image.Point
		for y := range a.rows {
			places = append(places, image.Pt(x-a.measure(label), y), image.Pt(x+1, y))
		}
		if a.label(label, marker.Ink, places...) {
			return
		}
	}
}

// tag writes a curve's tag after the last column in which the curve is on the chart.
func (a plotArea) tag(c placedCurve) {
	for column := a.width - 1; column >= 0; column-- {
		if y := a.row(c.heightAt(float64(column))); a.hasRow(y) {
			x := min(column+1, a.width-a.measure(c.Tag))
			a.label(c.Tag, c.Ink, image.Pt(x, y), image.Pt(x, y-1), image.Pt(x, y+1))
			return
		}
	}
}

// message writes text in the middle.
func (a plotArea) message(text string) {
	lines := strings.Split(ansi.Wrap(a.look.Spell(text), a.width-2, ""), "\n")
	top := max(len(a.rows)/2-len(lines)/2, 0)
	for i, line := range lines {
		left := max((a.width-a.measure(line))/2, 0)
		a.text(left, top+i, line, theme.Muted)
	}
}
