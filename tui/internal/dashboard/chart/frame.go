package chart

import (
	"slices"

	"weiss/tui/internal/dashboard/theme"
)

// frame is the box around the data: the axes, the title and the legend.
type frame struct {
	canvas
	left, bottom int // the column and the row of those two sides
	x            scale
}

func (f frame) border(untrusted func(column int) bool) {
	const ink = theme.Dim
	right := f.width - 1
	for y := 1; y < f.bottom; y++ {
		f.set(f.left, y, '│', ink)
		f.set(right, y, '│', ink)
	}
	for x := f.left + 1; x < right; x++ {
		f.set(x, 0, '─', ink)
		f.set(x, f.bottom, '─', ink)
		if untrusted(x) {
			f.set(x, f.bottom, '╌', theme.Danger)
		}
	}
	f.set(f.left, 0, '╭', ink)
	f.set(right, 0, '╮', ink)
	f.set(f.left, f.bottom, '╰', ink)
	f.set(right, f.bottom, '╯', ink)
}

func (f frame) draw(p Plot, xTicks, yTicks []tick) {
	f.border(func(x int) bool { return p.UntrustedFrom != nil && x > f.column(*p.UntrustedFrom) })
	for _, tick := range yTicks {
		y := f.bottom - 1 - tick.position
		f.text(f.left-len(tick.label), y, tick.label, theme.Dim)
		f.set(f.left, y, '┤', theme.Dim)
	}
	f.labelX(p, xTicks)

	free := f.title(p)
	if p.Map == nil {
		f.legend(p.Curves, free)
	} else {
		f.key(p.Map.Scale, f.look.Ramp(p.Map.Scale.Signed), free, f.width-2, 0)
	}
}

func (f frame) column(x float64) int { return f.left + 1 + f.x.cell(x) }

// labelX writes the cursor's label, the note of more data, the ticks and the axis's name, each only where it is free.
func (f frame) labelX(p Plot, ticks []tick) {
	y := len(f.rows) - 1
	taken := make([]bool, f.width+1)
	place := func(centre int, label string, ink theme.Ink) {
		width := f.measure(label)
		start := min(max(centre-width/2, f.left+1), f.width-1-width)
		if start < 1 || slices.Contains(taken[start-1:start+width+1], true) {
			return
		}
		for x := range width {
			taken[start+x] = true
		}
		f.text(start, y, label, ink)
	}

	if p.Cursor != nil {
		if x := f.column(p.Cursor.At); x > f.left && x < f.width-1 {
			place(x, " "+p.Cursor.Label+" ", theme.Selected)
		}
	}
	if p.Beyond != "" && f.width-f.left > 3*f.measure(p.Beyond) {
		place(f.width, " "+p.Beyond, theme.Muted)
	}
	for _, tick := range ticks {
		x := f.left + 1 + tick.position
		if y != f.bottom { // a short chart has its labels in the border
			f.set(x, f.bottom, '┬', theme.Dim)
		}
		place(x, tick.label, theme.Dim)
	}
	if width := f.measure(p.X.Name); width < f.left {
		f.text(f.left-width-1, y, p.X.Name, theme.Dim)
	}
}
