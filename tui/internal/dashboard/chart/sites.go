package chart

import (
	"image"
	"math"

	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/spatial"
)

// Sites is a value at each site of a lattice. It takes the place of the axes.
type Sites struct {
	Plane     func(aspect float64) spatial.Plane // for a frame of that width over height
	Values    []float64
	Scale     spatial.Scale
	Untrusted bool
	Chosen    int    // the site to mark, or −1
	Remark    string // for the bottom line, if there is room
}

// leastSitesWidth holds the mark of focus, the frame, and three columns of sites.
const leastSitesWidth = 7

// drawSites fills the whole of a chart, and returns the cell in the middle of each site.
func drawSites(whole canvas, p Plot) []image.Point {
	s := p.Sites
	box := frame{canvas: whole, left: 2, bottom: len(whole.rows) - 1}
	inside := whole.window(box.left+1, 1, whole.width-box.left-2, box.bottom-1)
	plane := s.Plane(float64(inside.width) / float64(cellAspect*len(inside.rows)))
	ramp := whole.look.SiteRamp(s.Scale.Signed)
	if s.Untrusted {
		ramp.Tints = nil
	}

	t, pixelsPerRow := inside.sites(s, plane, ramp)
	middles := make([]image.Point, len(t.corners))
	for site, corner := range t.corners {
		x := corner.X + t.width/2
		height := (corner.Y + t.height/2) / pixelsPerRow
		middles[site] = image.Pt(box.left+1+x, box.bottom-1-height)
	}
	if s.Chosen >= 0 {
		chosen := middles[s.Chosen]
		s.markChosen(whole.at(chosen.X, chosen.Y), t, ramp)
	}

	box.drawAroundSites(p, ramp, plane.Layers, t.shared)
	return middles
}

// sites draws them as characters, coloured dots or coloured blocks, and returns where they lie.
func (c canvas) sites(s *Sites, plane spatial.Plane, ramp theme.Ramp) (t tiling, pixelsPerRow int) {
	const leastBlock = 3 // pixels; smaller blocks would hide the pattern of a lattice that is not square
	cells := tile(plane, c.width, len(c.rows), cellAspect)
	if ramp.Tints == nil {
		c.siteGlyphs(s, cells, ramp)
		return cells, 1
	}

	halves := tile(plane, c.width, 2*len(c.rows), cellAspect/2)
	if !plane.Square && !cells.shared && min(halves.width, halves.height) < leastBlock {
		cells.width, cells.height = 1, 1
		c.siteDots(s, cells, ramp)
		return cells, 1
	}
	c.siteBlocks(s, halves, ramp)
	return halves, 2
}

// levels returns the level of the mean value in each pixel, by row from the top. It is NaN where there is no site.
func (s *Sites) levels(t tiling, columns, rows int) []float64 {
	levels := make([]float64, columns*rows)
	totals := make([]struct{ sum, count float64 }, columns*rows)
	for site, corner := range t.corners {
		for i := range t.width * t.height {
			x := corner.X + i%t.width
			y := rows - 1 - corner.Y - i/t.width
			if x < columns && y >= 0 {
				totals[y*columns+x].sum += s.Values[site]
				totals[y*columns+x].count++
			}
		}
	}
	for i, total := range totals {
		levels[i] = s.Scale.Level(total.sum / total.count)
	}
	return levels
}

func (c canvas) siteGlyphs(s *Sites, t tiling, ramp theme.Ramp) {
	for i, level := range s.levels(t, c.width, len(c.rows)) {
		if math.IsNaN(level) {
			continue
		}
		glyph, ink := ramp.Glyph(level)
		if s.Untrusted {
			ink = theme.Dim
		}
		c.set(i%c.width, i/c.width, glyph, ink)
	}
}

func (c canvas) siteDots(s *Sites, t tiling, ramp theme.Ramp) {
	for i, level := range s.levels(t, c.width, len(c.rows)) {
		if !math.IsNaN(level) {
			*c.at(i%c.width, i/c.width) = cell{glyph: '●', shade: ramp.Tint(level)}
		}
	}
}

func (c canvas) siteBlocks(s *Sites, t tiling, ramp theme.Ramp) {
	levels := s.levels(t, c.width, 2*len(c.rows))
	for y, line := range c.rows {
		for x := range line {
			upper, lower := levels[2*y*c.width+x], levels[(2*y+1)*c.width+x]
			line[x] = pixels(tintOf(ramp, upper), tintOf(ramp, lower))
		}
	}
}

// markChosen leaves the site's value readable, and so marks no site that is less than a cell.
func (s *Sites) markChosen(target *cell, t tiling, ramp theme.Ramp) {
	const black = 16
	switch {
	case ramp.Tints == nil:
		target.ink = theme.Selected
	case target.glyph == '●':
		target.glyph = '◆'
	case t.height > 1:
		*target = cell{glyph: '•', shade: black, tint: tintOf(ramp, s.Scale.Level(s.Values[s.Chosen]))}
	}
}

// drawAroundSites puts the key in the bottom line, after a remark if there is room for both.
func (f frame) drawAroundSites(p Plot, ramp theme.Ramp, layers int, shared bool) {
	f.border(func(int) bool { return p.Sites.Untrusted })
	f.title(p)

	remark, ink := p.Sites.Remark, theme.Muted
	if shared {
		remark, ink = "sites merged", theme.Warning
	} else if layers > 1 {
		remark = "layers by z"
	}
	if remark != "" && f.key(p.Sites.Scale, ramp, f.left+f.measure(remark)+3, f.width-2, f.bottom) {
		f.text(f.left+1, f.bottom, " "+remark+" ", ink)
	} else {
		f.key(p.Sites.Scale, ramp, f.left+1, f.width-2, f.bottom)
	}
}
