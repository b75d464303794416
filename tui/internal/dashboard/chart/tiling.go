package chart

import (
	"image"
	"math"

	"weiss/tui/internal/report/spatial"
)

// tiling places sites on a grid of pixels, which are a column wide and a row or half a row tall.
type tiling struct {
	corners       []image.Point // of each site, from the left and the bottom
	width, height int           // of a site
	shared        bool          // some pixels hold several sites
}

// tile draws the sites as large as fits, in the middle of the pixels. aspect is a pixel's height over its width.
func tile(plane spatial.Plane, columns, rows int, aspect float64) tiling {
	across, up := fitScales(plane, columns, rows, aspect)
	toPixels := func(x, y float64) image.Point { return image.Pt(int(math.Round(x*across)), int(math.Round(y*up))) }

	t := tiling{width: 1, height: 1}
	for _, site := range plane.Sites {
		t.corners = append(t.corners, toPixels(site[0], site[1]))
	}
	t.shared = t.overlaps(1, 1)
	if !t.shared {
		t.grow(int(math.Ceil(across)), int(math.Ceil(up)), aspect)
	}

	last := toPixels(plane.Width, plane.Height)
	left := max((columns-last.X-t.width)/2, 0)
	bottom := max((rows-last.Y-t.height)/2, 0)
	for i, corner := range t.corners {
		t.corners[i] = image.Pt(min(corner.X+left, columns-1), min(corner.Y+bottom, rows-1))
	}
	return t
}

// fitScales returns the pixels between neighbouring sites, along each axis. Whole pixels between a lattice's lines
// keep it regular, at the price of a little stretch.
func fitScales(plane spatial.Plane, columns, rows int, aspect float64) (across, up float64) {
	const (
		widest  = 9 // columns between neighbours
		crowded = 2 // with fewer, sites may merge, which is worse than a stretch
	)
	x := tilingAxis{lineSpacing: lineSpacing(plane, 0), most: float64(columns) / (plane.Width + 1)}
	y := tilingAxis{lineSpacing: lineSpacing(plane, 1), most: float64(rows) / (plane.Height + 1)}

	unstretched := min(x.most, float64(rows)*aspect/(plane.Height+1), widest)
	across = x.fit(unstretched, unstretched < crowded)
	up = y.fit(unstretched/aspect, unstretched < crowded)
	if up*aspect > across {
		return across, y.cutBack(up, across/aspect)
	}
	return x.cutBack(across, up*aspect), up
}

// tilingAxis is one direction of a tiling. Its scales are pixels between neighbouring sites.
type tilingAxis struct {
	lineSpacing float64 // of the lines that the sites lie on, or 0 if there are none
	most        float64 // the largest scale that fits
}

// fit returns a scale near the wanted one with whole pixels between the lines. Where there is none, a crowded lattice
// may stretch to twice its size.
func (a tilingAxis) fit(wanted float64, crowded bool) float64 {
	switch {
	case a.lineSpacing*a.most >= 1:
		pixels := min(math.Round(a.lineSpacing*wanted), math.Floor(a.lineSpacing*a.most))
		return max(pixels, 1) / a.lineSpacing
	case crowded:
		return min(a.most, 2*wanted)
	}
	return wanted
}

// cutBack shrinks a stretched scale to the whole pixels nearest the unstretched one, as far as the lines stay apart.
func (a tilingAxis) cutBack(stretched, unstretched float64) float64 {
	if a.lineSpacing*stretched >= 1 {
		pixels := max(math.Round(a.lineSpacing*unstretched), 1)
		return min(stretched, pixels/a.lineSpacing)
	}
	return stretched
}

// lineSpacing returns the spacing of the lines that the sites lie on along an axis, or 0 if there is none.
func lineSpacing(plane spatial.Plane, axis int) float64 {
	const tolerance = 0.02 // of that spacing
	levels := spatial.Levels(plane.Sites, func(p [2]float64) float64 { return p[axis] })
	spacing := 1.0
	for i := 1; i < len(levels); i++ {
		spacing = min(spacing, levels[i]-levels[i-1])
	}
	for _, level := range levels {
		if math.Abs(level/spacing-math.Round(level/spacing)) > tolerance {
			return 0
		}
	}
	return spacing
}

// grow makes the sites as large as they can be without touching, or without overlapping if they are small.
func (t *tiling) grow(widest, tallest int, aspect float64) {
	canWiden := func() bool { return t.width < widest && !t.overlaps(t.width+1, t.height) }
	canHeighten := func() bool { return t.height < tallest && !t.overlaps(t.width, t.height+1) }
	for {
		narrow := float64(t.width) <= float64(t.height)*aspect
		if narrow && canWiden() {
			t.width++
		} else if canHeighten() {
			t.height++
		} else if !narrow && canWiden() {
			t.width++
		} else {
			break
		}
	}

	if t.width >= 3 && t.height >= 2 { // large enough to spare a gap
		t.width--
		t.height--
	}
}

// overlaps reports whether sites of this size would share a pixel.
func (t *tiling) overlaps(width, height int) bool {
	taken := make(map[image.Point]bool, len(t.corners)*width*height)
	for _, corner := range t.corners {
		for i := range width * height {
			pixel := corner.Add(image.Pt(i%width, i/width))
			if taken[pixel] {
				return true
			}
			taken[pixel] = true
		}
	}
	return false
}
