package geometry

// A SiteMap gives the image of each site under a symmetry.
type SiteMap = func(site int) int

// Symmetries returns maps of a lattice's sites that keep all distances. They generate its translations, and on a
// square lattice its reflections.
//
// A caller drops the maps that its quench breaks. So there are also steps by two cells and along diagonals, which
// keep a chessboard where steps by one cell do not.
func (g Geometry) Symmetries() []SiteMap {
	var maps []SiteMap
	for axis := range g.Sides {
		if !g.Open[axis] {
			maps = append(maps, g.translation(axis))
		}
		if g.IsSquare() {
			maps = append(maps, g.reflection(axis))
		}
		for other := range axis + 1 {
			if !g.Open[axis] && !g.Open[other] {
				maps = append(maps, composed(g.translation(axis), g.translation(other)))
			}
			if other < axis && g.canExchange(axis, other) {
				maps = append(maps, g.exchange(axis, other))
			}
		}
	}

	// Reversing the order of the sites is an inversion, unless a cell has no centre of its own, as a triangle has none.
	if len(g.Sides) > 0 && g.Kind != "kagome" {
		maps = append(maps, func(site int) int { return g.Sites - 1 - site })
	}
	return maps
}

func composed(outer, inner SiteMap) SiteMap {
	return func(site int) int { return outer(inner(site)) }
}

// moved returns the site whose cell has another coordinate along the axis.
func (l Lattice) moved(site, axis, coordinate int) int {
	return site + (coordinate-l.Coordinate(site, axis))*l.Stride(axis)
}

// translation is by one cell.
func (l Lattice) translation(axis int) SiteMap {
	return func(site int) int { return l.moved(site, axis, (l.Coordinate(site, axis)+1)%l.Sides[axis]) }
}

func (l Lattice) reflection(axis int) SiteMap {
	return func(site int) int { return l.moved(site, axis, l.Sides[axis]-1-l.Coordinate(site, axis)) }
}

func (l Lattice) canExchange(a, b int) bool {
	return l.IsSquare() && l.Sides[a] == l.Sides[b] && l.Open[a] == l.Open[b]
}

// exchange swaps the coordinates along two axes.
func (l Lattice) exchange(a, b int) SiteMap {
	return func(site int) int {
		halfway := l.moved(site, a, l.Coordinate(site, b))
		return l.moved(halfway, b, l.Coordinate(site, a))
	}
}
