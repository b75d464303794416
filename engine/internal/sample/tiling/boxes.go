package tiling

import "slices"

// A box is a block of cells.
type box struct{ corner, sides [3]int }

func (b box) cells() int { return b.sides[0] * b.sides[1] * b.sides[2] }

// boxTilings cuts a lattice into slabs, those into rods, and those into tiles, with every width that fits.
func (g *Graph) boxTilings(mostSites int) []*Tiling {
	axes := len(g.lattice.Sides)
	if axes == 0 {
		return nil
	}
	whole := box{sides: [3]int{1, 1, 1}}
	copy(whole.sides[:], g.lattice.Sides)
	mostCells := mostSites / g.lattice.CellSites()

	var tilings []*Tiling
	var seen [][]box
	for _, widths := range shapes(whole, mostCells) {
		for last := range axes {
			for _, widen := range []bool{false, true} {
				boxes := cutWhole(whole, cutting{widths: widths, last: last, widen: widen, mostCells: mostCells})
				if boxes != nil && !slices.ContainsFunc(seen, func(s []box) bool { return slices.Equal(s, boxes) }) {
					seen = append(seen, boxes)
					tilings = append(tilings, g.tilingOf(boxes))
				}
			}
		}
	}
	return tilings
}

// shapes returns the sides of all boxes that have at most so many cells, and fit in the whole.
func shapes(whole box, mostCells int) (all [][3]int) {
	for x := 1; x <= min(whole.sides[0], mostCells); x++ {
		for y := 1; y <= min(whole.sides[1], mostCells/x); y++ {
			for z := 1; z <= min(whole.sides[2], mostCells/x/y); z++ {
				all = append(all, [3]int{x, y, z})
			}
		}
	}
	return all
}

// A cutting is one way to cut a lattice into boxes.
type cutting struct {
	widths [3]int
	// widen says that where a width does not divide its side, some parts get wider. Otherwise some get narrower.
	widen bool
	// last is the axis that is cut last. A rod that is thicker or thinner than the rest gets shorter or longer tiles.
	last      int
	mostCells int
}

// cutWhole returns nil if some rod is too thick for a tile.
func cutWhole(whole box, c cutting) []box {
	rods := []box{whole}
	for axis, width := range c.widths {
		if axis == c.last {
			continue
		}
		parts := (whole.sides[axis] + width - 1) / width
		if c.widen {
			parts = whole.sides[axis] / width
		}
		var thinner []box
		for _, rod := range rods {
			thinner = append(thinner, rod.cut(axis, parts)...)
		}
		rods = thinner
	}

	var boxes []box
	length := whole.sides[c.last]
	usual := box{sides: c.widths}
	for _, rod := range rods {
		thickness := rod.cells() / length
		if thickness > c.mostCells {
			return nil
		}
		longest := c.mostCells / thickness
		if thickness*c.widths[c.last] == usual.cells() {
			longest = c.widths[c.last]
		}
		boxes = append(boxes, rod.cut(c.last, (length+longest-1)/longest)...)
	}
	return boxes
}

// cut returns so many parts along an axis, whose widths differ by one at most.
func (b box) cut(axis, parts int) []box {
	boxes := slices.Repeat([]box{b}, parts)
	for i := range boxes {
		from, to := i*b.sides[axis]/parts, (i+1)*b.sides[axis]/parts
		boxes[i].corner[axis] += from
		boxes[i].sides[axis] = to - from
	}
	return boxes
}

func (g *Graph) tilingOf(boxes []box) *Tiling {
	tiles := make([][]int, len(boxes))
	for i, b := range boxes {
		for cell := range b.cells() {
			first := 0 // of the cell's sites
			rest := cell
			for axis := range g.lattice.Sides {
				first += (b.corner[axis] + rest%b.sides[axis]) * g.lattice.Stride(axis)
				rest /= b.sides[axis]
			}
			for site := range g.lattice.CellSites() {
				tiles[i] = append(tiles[i], first+site)
			}
		}
	}

	t := g.newTiling(tiles)
	if !slices.ContainsFunc(boxes, func(b box) bool { return b.sides != boxes[0].sides }) {
		t.Box = boxes[0].sides
	}
	return t
}
