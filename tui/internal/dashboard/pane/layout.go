package pane

import (
	"math"
	"slices"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
)

// box is a rectangle of the screen, in cells.
type box struct{ left, top, width, height int }

func (b box) contains(x, y int) bool {
	return x >= b.left && x < b.left+b.width && y >= b.top && y < b.top+b.height
}

// sideBySide cuts a box in two, and gives the first part a width.
func (b box) sideBySide(width int) (first, second box) {
	first, second = b, b
	first.width = width
	second.left += width
	second.width -= width
	return first, second
}

// stacked cuts a box in two, and gives the upper part a height.
func (b box) stacked(height int) (upper, lower box) {
	upper, lower = b, b
	upper.height = height
	lower.top += height
	lower.height -= height
	return upper, lower
}

// placement is where a chart is on the screen.
type placement struct {
	box
	pane int        // index in All
	area chart.Area // known once it is drawn
}

func (p placement) hasXAxis() bool { return p.area.Width > 0 }

// xAt returns the value on the x axis at a column of the screen.
func (p placement) xAt(x int) float64 { return p.area.XAt(x - p.left) }

// siteAt returns the site of the lattice's chart that is nearest to a cell of the screen.
func (p placement) siteAt(x, y int) (site int, found bool) {
	if p.hasXAxis() { // as the profile of a chain has
		return int(math.Round(p.xAt(x))), true
	}
	return p.area.SiteAt(x-p.left, y-p.top)
}

// The smallest chart that is worth sharing the screen for, in cells.
const (
	leastWidth  = 28
	leastHeight = 6
)

// arrange shares the room among the charts of the focused one's page. If they do not all fit, it shows the column of
// the page that has the focus, or the focused chart alone.
func (g *Grid) arrange(room box) []placement {
	page := g.page()
	pair := page[slices.Index(page, g.focus)/2*2:] // starts with the focused chart's column
	leftWidth, upperHeight := firstChartSize(page, room)
	left, right := room.sideBySide(leftWidth)

	twoColumns := room.width >= 2*leastWidth
	twoRows := room.height >= 2*leastHeight
	switch {
	case !g.enlarged && twoColumns && twoRows && len(page) > 2:
		return append(stack(page[:2], left, upperHeight), stack(page[2:], right, upperHeight)...)
	case g.enlarged || !twoColumns && !twoRows || len(pair) == 1:
		return []placement{{box: room, pane: g.focus}}
	case !twoColumns:
		return stack(pair, room, upperHeight)
	}
	return []placement{{box: left, pane: pair[0]}, {box: right, pane: pair[1]}}
}

// firstChartSize halves the room, except on the observable's page. There a little more goes to the light cone or
// the lattice if there is one, and else, on a large screen, to the observable.
func firstChartSize(page []int, room box) (width, height int) {
	const (
		wideScreen = 100
		tallScreen = 28

		percentBesideMap = 45
		percentIfLarge   = 56
	)
	width, height = room.width/2, (room.height+1)/2
	if page[0] != observableIndex {
		return width, height
	}
	if page[2] == coneIndex || page[2] == latticeIndex {
		return min(room.width*percentBesideMap/100, max(room.width-leastWidth, width)), height
	}

	if room.width >= wideScreen {
		width = room.width * percentIfLarge / 100
	}
	if room.height >= tallScreen {
		height = room.height * percentIfLarge / 100
	}
	return width, height
}

// stack puts the first two of some panes one above the other. A single one gets the whole column.
func stack(panes []int, column box, upperHeight int) []placement {
	if len(panes) == 1 {
		return []placement{{box: column, pane: panes[0]}}
	}
	upper, lower := column.stacked(upperHeight)
	return []placement{{box: upper, pane: panes[0]}, {box: lower, pane: panes[1]}}
}

// page returns the panes that share the screen with the focused one.
func (g *Grid) page() []int {
	pages := g.families.pages()
	return pages[slices.IndexFunc(pages, func(page []int) bool { return slices.Contains(page, g.focus) })]
}

// order returns the panes that the run has, page by page.
func (g *Grid) order() []int { return slices.Concat(g.families.pages()...) }

// Draw returns the lines of the charts, which start on line top of the screen.
func (g *Grid) Draw(d Data, look *theme.Theme, top, width, height int) []string {
	g.room = box{top: top, width: width, height: height}
	g.placed = g.arrange(g.room)

	// The charts of a column get equal room for their y labels, so that their time axes line up.
	const usualLabel = 5 // cells; room for it keeps the axis still as the labels change
	plots := make([]chart.Plot, len(g.placed))
	gutters := map[int]int{} // by the left edge of the column
	for i, place := range g.placed {
		plots[i] = g.numberedPlot(d, place.pane)
		gutter := max(plots[i].LabelWidth(place.height), min(place.width/8, usualLabel))
		gutters[place.left] = max(gutters[place.left], gutter)
	}

	lines := make([]string, height)
	for i, place := range g.placed {
		plots[i].Gutter = gutters[place.left]
		drawn, area := chart.Draw(plots[i], place.width, place.height, look)
		g.placed[i].area = area
		for y, line := range drawn {
			lines[place.top-top+y] += line
		}
	}
	return lines
}

// numberedPlot returns a pane's plot, with its key before the title.
func (g *Grid) numberedPlot(d Data, pane int) chart.Plot {
	d.log = g.logScale[pane]
	plot := All[pane].plot(d)
	plot.Focused = pane == g.focus

	number := Key(pane) + " "
	plot.Title = number + plot.Title
	if plot.LongTitle != "" {
		plot.LongTitle = number + plot.LongTitle
	}
	return plot
}
