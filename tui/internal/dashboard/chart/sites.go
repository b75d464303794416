package chart

import (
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

// drawSites fills the whole of a chart, and returns the cell in the middle of each site.
func drawSites(whole canvas, p Plot) [][2]int {
	s, box := p.Sites, frame{canvas: whole, left: 2, bottom: len(whole.rows) - 1}
	inside := whole.window(box.left+1, 1, whole.width-box.left-2, box.bottom-1)
	ramp, plane := whole.look.SiteRamp(s.Scale.Signed), s.Plane(float64(inside.width)/float64(2*len(inside.rows)))
	if s.Untrusted {
		ramp.Tints = nil
	}
	t, perRow := tile(plane, inside.width, len(inside.rows), 2), 1
	if halves := tile(plane, inside.width, 2*len(inside.rows), 1); ramp.Tints == nil {
		inside.siteGlyphs(s, t, ramp)
	} else if !plane.Square && !t.shared && min(halves.width, halves.height) < 3 { // small blocks would hide the pattern
		t.width, t.height = 1, 1
		inside.siteDots(s, t, ramp)
	} else {
		t, perRow = halves, 2
		inside.siteBlocks(s, t, ramp)
	}
	middles := make([][2]int, len(t.corners))
	for site, corner := range t.corners {
		middles[site] = [2]int{box.left + 1 + corner[0] + t.width/2, box.bottom - 1 - (corner[1]+t.height/2)/perRow}
	}
	if s.Chosen >= 0 {
		s.markChosen(whole.at(middles[s.Chosen][0], middles[s.Chosen][1]), t, ramp)
	}
	box.drawAroundSites(p, ramp, plane.Layers, t.shared)
	return middles
}

// levels returns the level of each pixel, by row from the top. It is NaN where there is no site.
func (s *Sites) levels(t tiling, columns, rows int) []float64 {
	levels, counts := make([]float64, columns*rows), make([]float64, columns*rows)
	for site, corner := range t.corners {
		for i := range t.width * t.height {
			if x, y := corner[0]+i%t.width, rows-1-corner[1]-i/t.width; x < columns && y >= 0 {
				levels[y*columns+x] += s.Values[site]
				counts[y*columns+x]++
			}
		}
	}
	for i, sum := range levels {
		levels[i] = s.Scale.Level(sum / counts[i])
	}
	return levels
}

func (c canvas) siteGlyphs(s *Sites, t tiling, ramp theme.Ramp) {
	for i, level := range s.levels(t, c.width, len(c.rows)) {
		if target := c.at(i%c.width, i/c.width); !math.IsNaN(level) {
			target.glyph, target.ink = ramp.Glyph(level)
			if s.Untrusted {
				target.ink = theme.Dim
			}
		}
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
			line[x] = pixels(tintOf(ramp, levels[2*y*c.width+x]), tintOf(ramp, levels[(2*y+1)*c.width+x]))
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
