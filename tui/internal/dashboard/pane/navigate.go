package pane

import (
	"math"
	"slices"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/report/words"
)

// One press of a key, or one notch of the wheel, scales the window by a factor or moves it by a share of itself.
const (
	keyZoom   = 2.0
	keyPan    = 1.0 / 4
	wheelZoom = 1.25
	wheelPan  = 1.0 / 16
)

// timeOfInterest is the time to zoom about and to start the cursor at: the end of trust, if in view.
func (d Data) timeOfInterest() float64 {
	from, to := d.window.bounds(d.Times)
	t := d.Reach().TrustedTo
	if d.window.cursor != nil {
		t = *d.window.cursor
	}
	if t >= from && t <= to {
		return t
	}
	return (from + to) / 2
}

func (g *Grid) panByShare(d Data, share float64) {
	from, to := g.window.bounds(d.Times)
	g.window.pan(d.Times, share*(to-from))
}

// moveCursor shows the cursor if it is hidden, and otherwise moves it.
func (g *Grid) moveCursor(d Data, direction int) {
	if len(d.Times) < 2 {
		return
	}
	if row, shown := d.Cursor(); shown {
		g.window.place(d.Times, row+direction*g.cursorStride(d.Times))
	} else {
		g.window.place(d.Times, g.firstCursorRow(d))
	}
}

// firstCursorRow leaves a lattice on screen at the time that it shows.
func (g *Grid) firstCursorRow(d Data) int {
	if d.Sweep != nil {
		return words.NearestRow(d.Times, d.cutTime())
	}
	if family, found := d.families.lattice(d.Observable); found && slices.Contains(g.page(), latticeIndex) {
		return d.latticeRow(family)
	}
	return words.NearestRow(d.Times, d.timeOfInterest())
}

// cursorStride is one row, or as many as make about one column of the screen.
func (g *Grid) cursorStride(times []float64) int {
	columns := 1
	for _, place := range g.placed {
		columns = max(columns, place.left+place.width)
	}
	from, to := g.window.bounds(times)
	rowsInView := int(math.Round((to - from) / rowSpacing(times)))
	return max(rowsInView/columns, 1)
}

// Point handles the mouse: the left button reads values, the right one pans, the wheel zooms.
func (g *Grid) Point(message tea.MouseMsg, d Data) {
	mouse := message.Mouse()
	index := slices.IndexFunc(g.placed, func(p placement) bool { return p.contains(mouse.X, mouse.Y) })
	if _, released := message.(tea.MouseReleaseMsg); released || index < 0 {
		return
	}
	under := g.placed[index]

	if _, clicked := message.(tea.MouseClickMsg); clicked {
		g.focus = under.pane
		g.dragFrom = mouse.X
		if onTitle := mouse.Y == under.top; onTitle && mouse.Button == tea.MouseLeft {
			g.enlarged = !g.enlarged
			return
		}
	}

	if under.pane == latticeIndex && mouse.Button == tea.MouseLeft {
		g.chooseSite(d, under, mouse)
	}
	if All[under.pane].timed && under.hasXAxis() && len(d.Times) > 0 {
		g.pointInTime(d, under, mouse)
	}
}

func (g *Grid) pointInTime(d Data, under placement, mouse tea.Mouse) {
	t := under.xAt(mouse.X)
	switch mouse.Button {
	case tea.MouseLeft:
		g.window.place(d.Times, words.NearestRow(d.Times, t))
	case tea.MouseRight, tea.MouseMiddle:
		g.window.pan(d.Times, under.xAt(g.dragFrom)-t)
		g.dragFrom = mouse.X
	case tea.MouseWheelUp:
		g.window.zoom(d.Times, t, 1/wheelZoom)
	case tea.MouseWheelDown:
		g.window.zoom(d.Times, t, wheelZoom)
	case tea.MouseWheelLeft:
		g.panByShare(d, -wheelPan)
	case tea.MouseWheelRight:
		g.panByShare(d, wheelPan)
	}
}

// chooseSite puts the site under the mouse on the first chart.
func (g *Grid) chooseSite(d Data, under placement, mouse tea.Mouse) {
	family, _ := d.families.lattice(d.Observable)
	if site, found := under.siteAt(mouse.X, mouse.Y); found && site < len(family.Columns) {
		g.observable = family.Columns[site]
	}
}
