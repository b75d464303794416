package chart

import (
	"slices"
	"strings"

	"weiss/tui/internal/dashboard/theme"
)

// title writes the title and the note in the top line, and returns its first free column.
func (f frame) title(p Plot) int {
	top := f.window(0, 0, f.width-1, 1)
	ink := theme.Strong
	if p.Focused {
		ink = theme.Accent
		top.text(f.left-2, 0, "▸", ink)
	}

	title := p.Title
	if p.LongTitle != "" && f.fitsLongTitle(p) {
		title = p.LongTitle
	}
	title, note := f.shorten(title, p.Note)
	x := top.text(f.left+1, 0, " "+title+" ", ink)
	if note == "" {
		return x
	}
	return top.text(x, 0, " "+note+" ", theme.Plain)
}

// fitsLongTitle reports whether that leaves room for the note, a map's key, and the legend of a reference curve.
func (f frame) fitsLongTitle(p Plot) bool {
	const spacesAndCorners, keyWidth = 10, 14
	needed := f.left + f.measure(p.LongTitle+p.Note) + spacesAndCorners
	if p.Map != nil {
		needed += keyWidth
	}
	if first := slices.IndexFunc(p.Curves, func(c Curve) bool { return c.Stroke == Beaded }); first >= 0 {
		needed += f.measure(p.Curves[first].Label)
	}
	return needed < f.width
}

// shorten gives up whole parts until the rest fits, rather than cut a number: the note's later clauses, the title's
// later words, the note's error, and then the note.
func (f frame) shorten(title, note string) (shortTitle, shortNote string) {
	const spaces = 4
	overflows := func() bool { return f.left+f.measure(title+note)+spaces >= f.width }
	for overflows() && strings.Contains(note, ", ") {
		note = note[:strings.LastIndex(note, ", ")]
	}
	for overflows() && note != "" && strings.Count(title, " ") > 1 {
		title = strings.TrimSuffix(title[:strings.LastIndex(title, " ")], " vs")
	}
	if overflows() {
		note, _, _ = strings.Cut(note, " ± ")
	}
	if overflows() {
		note = ""
	}
	return title, note
}

var legendKeys = map[Stroke]string{Line: "─", Fine: "⠒", Beaded: "•", Points: "●", Bars: "▆"}

// legend puts as many entries as fit after the column free, at the right of the top line. A label that is short of
// room keeps its first word.
func (f frame) legend(curves []Curve, free int) {
	type entry struct {
		key, label string
		ink        theme.Ink
	}
	var entries []entry
	x := f.width - 3
	for _, curve := range curves {
		if curve.Label == "" {
			continue
		}
		e := entry{key: " " + legendKeys[curve.Stroke], label: " " + curve.Label, ink: curve.Ink}
		if x-f.measure(e.key+e.label) <= free {
			firstWord, _, _ := strings.Cut(curve.Label, " ")
			e.label = " " + firstWord
		}
		width := f.measure(e.key + e.label)
		if x-width <= free {
			break
		}
		entries = append(entries, e)
		x -= width
	}

	for _, e := range entries {
		x = f.text(x, 0, e.key, e.ink)
		x = f.text(x, 0, e.label, theme.Muted)
	}
	if len(entries) > 0 {
		f.set(x, 0, ' ', theme.Plain)
	}
}
