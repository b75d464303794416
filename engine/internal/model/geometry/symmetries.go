package geometry

// Symmetries returns maps of a lattice's sites that keep all distances. They generate its
// translations, also those of a chessboard, and on a square lattice its reflections.
func (g Geometry) Symmetries() []func(site int) int {
	var maps []func(int) int
	moving := func(axis int, to func(coordinate int) int) func(int) int {
		return func(site int) int {
			from := g.Coordinate(site, axis)
			return site + (to(from)%g.Sides[axis]-from)*g.Stride(axis)
		}
	}
	step := func(axis int) func(int) int { return moving(axis, func(x int) int { return x + 1 }) }
	for axis, side := range g.Sides {
		if !g.Open[axis] {
			maps = append(maps, step(axis))
		}
		if g.IsSquare() {
			maps = append(maps, moving(axis, func(x int) int { return side - 1 - x }))
		}
		for other := range axis + 1 {
			if first, second := step(axis), step(other); !g.Open[axis] && !g.Open[other] {
				maps = append(maps, func(site int) int { return first(second(site)) })
			}
			if other < axis && g.IsSquare() && g.Sides[other] == side && g.Open[other] == g.Open[axis] {
				maps = append(maps, func(site int) int {
					return site + (g.Coordinate(site, other)-g.Coordinate(site, axis))*(g.Stride(axis)-g.Stride(other))
				})
			}
		}
	}
	if len(g.Sides) > 0 && g.Kind != "kagome" { // an inversion
		maps = append(maps, func(site int) int { return g.Sites - 1 - site })
	}
	return maps
}
