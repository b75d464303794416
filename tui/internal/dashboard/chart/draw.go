package chart

import (
	"image"
	"math"

	"weiss/tui/internal/dashboard/theme"
)

// cellAspect is the height of a terminal's cell over its width.
const cellAspect = 2

// The least room for data. A smaller chart shows only its title and note.
const leastRows, leastColumns = 2, 4

// Draw returns height lines of width cells each.
func Draw(p Plot, width, height int, look *theme.Theme) ([]string, Area) {
	whole := newCanvas(max(width, 0), max(height, 0), look)
	left := max(p.Gutter, p.LabelWidth(height)) + 1
	columns := width - left - 1
	rows := dataRows(height)

	var area Area
	switch {
	case rows < leastRows || columns < leastColumns:
		whole.text(0, 0, p.Title+" "+p.Note, theme.Accent)
	case p.Sites != nil && width >= leastSitesWidth:
		area.sites = drawSites(whole, p)
	default:
		area = drawWithAxes(whole, p, left, columns, rows)
	}
	return whole.lines(), area
}

// drawWithAxes draws the data from the column left on, under the top line, and the frame around them.
func drawWithAxes(whole canvas, p Plot, left, columns, rows int) Area {
	x, xTicks := p.X.across(columns)
	y, yTicks := p.yScale(rows)
	if p.Message != "" && len(p.Curves) == 0 && p.Heat == nil && p.Map == nil {
		xTicks, yTicks = nil, nil // they would be the scale of nothing
		p.X.Name = ""
	}

	data := plotArea{canvas: whole.window(left, 1, columns, rows), x: x, y: y}
	p.Curves = data.chooseStrokes(p.Curves)
	data.draw(p)

	box := frame{canvas: whole, left: left - 1, bottom: rows + 1, x: x}
	box.draw(p, xTicks, yTicks)
	if p.Map != nil {
		if row := data.row(y.position(p.Map.Chosen)); data.hasRow(row) {
			box.set(box.width-1, row+1, '◂', theme.Accent)
		}
	}
	return Area{Left: left, Width: columns, x: x}
}

// LabelWidth returns the width that the y labels take in a chart of the given height.
func (p Plot) LabelWidth(height int) int {
	if p.Sites != nil {
		return 0
	}
	_, ticks := p.yScale(dataRows(height))
	return widestLabel(ticks)
}

// dataRows leaves room for the frame. Short charts have their x labels inside its bottom line.
func dataRows(height int) int {
	const tall = 13
	if height >= tall {
		return height - 3
	}
	return height - 2
}

// Area is where the data of a drawn chart lie, in cells from the chart's corner.
type Area struct {
	Left, Width int
	x           scale
	sites       []image.Point // the cell of each
}

// SiteAt returns the site nearest to a cell, if the chart has Sites.
func (a Area) SiteAt(column, row int) (site int, found bool) {
	least := math.Inf(1)
	for i, cell := range a.sites {
		distance := math.Hypot(float64(cell.X-column), cellAspect*float64(cell.Y-row))
		if distance < least {
			site = i
			least = distance
		}
	}
	return site, len(a.sites) > 0
}

// XAt returns the x of a column of the chart, held within the axis.
func (a Area) XAt(column int) float64 {
	return a.x.value(float64(max(min(column-a.Left, a.Width-1), 0)))
}
