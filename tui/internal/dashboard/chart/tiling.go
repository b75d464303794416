package chart

import (
	"math"

	"weiss/tui/internal/report/spatial"
)

// tiling places sites on a grid of pixels, which are a column wide and a row or half a row tall.
type tiling struct {
	corners       [][2]int // of each site, from the left and the bottom
	width, height int      // of a site
	shared        bool     // some pixels hold several sites
}

// tile draws the sites as large as fits. tall is a pixel's height over its width.
func tile(plane spatial.Plane, columns, rows int, tall float64) tiling {
	const largest = 9 // columns between neighbours
	extents, room := [2]float64{plane.Width, plane.Height}, [2]int{columns, rows}
	even := min(float64(columns)/(plane.Width+1), float64(rows)*tall/(plane.Height+1), largest)
	scales := [2]float64{even, even / tall}
	for axis := range scales {
		// Whole pixels between a lattice's lines keep it regular, at the price of a little stretch.
		most := float64(room[axis]) / (extents[axis] + 1)
		if step := gridStep(plane, axis); step*most >= 1 {
			scales[axis] = max(min(math.Round(step*scales[axis]), math.Floor(step*most)), 1) / step
		} else if even < 2 {
			scales[axis] = min(most, 2*scales[axis])
		}
	}
	// A stretch is cut back to the nearest whole pixels, as far as the lattice stays resolved.
	stretched := 0
	if scales[1]*tall > scales[0] {
		stretched = 1
	}
	if step := gridStep(plane, stretched); step > 0 && step*scales[stretched] >= 1 {
		even := [2]float64{scales[1] * tall, scales[0] / tall}[stretched]
		scales[stretched] = min(scales[stretched], max(math.Round(step*even), 1)/step)
	}
	t := tiling{width: 1, height: 1}
	for _, site := range plane.Sites {
		t.corners = append(t.corners, [2]int{int(math.Round(site[0] * scales[0])), int(math.Round(site[1] * scales[1]))})
	}
	t.shared = t.overlaps(1, 1)
	if !t.shared {
		t.grow(int(math.Ceil(scales[0])), int(math.Ceil(scales[1])), tall)
	}
	left, bottom := (columns-int(math.Round(plane.Width*scales[0]))-t.width)/2, (rows-int(math.Round(plane.Height*scales[1]))-t.height)/2
	for i, corner := range t.corners {
		t.corners[i] = [2]int{min(corner[0]+max(left, 0), columns-1), min(corner[1]+max(bottom, 0), rows-1)}
	}
	return t
}

// gridStep returns the spacing of the lines that the sites lie on along an axis, or 0 if there is none.
func gridStep(plane spatial.Plane, axis int) float64 {
	levels, step := spatial.Levels(plane.Sites, func(p [2]float64) float64 { return p[axis] }), 1.0
	for i := 1; i < len(levels); i++ {
		step = min(step, levels[i]-levels[i-1])
	}
	for _, level := range levels {
		if math.Abs(level/step-math.Round(level/step)) > 0.02 {
			return 0
		}
	}
	return step
}

// grow makes the sites as large as they can be without touching, or without overlapping if they are small.
func (t *tiling) grow(widest, tallest int, tall float64) {
	for grew := true; grew; {
		grew = false
		if t.width < widest && (float64(t.width) <= float64(t.height)*tall || t.overlaps(t.width, t.height+1) || t.height == tallest) && !t.overlaps(t.width+1, t.height) {
			t.width, grew = t.width+1, true
		} else if t.height < tallest && !t.overlaps(t.width, t.height+1) {
			t.height, grew = t.height+1, true
		}
	}
	if t.width >= 3 && t.height >= 2 {
		t.width, t.height = t.width-1, t.height-1
	}
}

func (t *tiling) overlaps(width, height int) bool {
	taken := make(map[[2]int]bool, len(t.corners)*width*height)
	for _, corner := range t.corners {
		for i := range width * height {
			pixel := [2]int{corner[0] + i%width, corner[1] + i/width}
			if taken[pixel] {
				return true
			}
			taken[pixel] = true
		}
	}
	return false
}
