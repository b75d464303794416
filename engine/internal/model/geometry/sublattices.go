package geometry

// Sublattices returns +1 or −1 for each site, with +1 on site 0, and whether every bond joins
// opposite signs. A square lattice is a chessboard even where an odd periodic side spoils that, and
// sites without bonds alternate by their number.
func (g Geometry) Sublattices() (signs []int, bipartite bool) {
	if g.whole != nil {
		signs, bipartite = g.whole.Sublattices()
		return OnKept(g, signs), bipartite
	}
	if len(g.Sides) > 0 && g.IsSquare() {
		return g.chessboard()
	}
	return g.alternateAlongBonds()
}

// alternatingSign returns (−1)ⁿ.
func alternatingSign(n int) int { return 1 - 2*(n%2) }

func (g Geometry) chessboard() (signs []int, bipartite bool) {
	signs = make([]int, g.Sites)
	for site := range signs {
		steps := 0
		for axis := range g.Sides {
			steps += g.Coordinate(site, axis)
		}
		signs[site] = alternatingSign(steps)
	}

	for axis, side := range g.Sides {
		if g.Wraps(axis) && side%2 == 1 {
			return signs, false
		}
	}
	return signs, true
}

// alternateAlongBonds searches each connected part depth first.
func (g Geometry) alternateAlongBonds() (signs []int, bipartite bool) {
	signs = make([]int, g.Sites)
	bipartite = true
	neighbours := g.neighbours()

	var visit func(site, sign int)
	visit = func(site, sign int) {
		if signs[site] != 0 {
			bipartite = bipartite && signs[site] == sign
			return
		}
		signs[site] = sign
		for _, other := range neighbours[site] {
			visit(other, -sign)
		}
	}

	for site := range signs {
		if signs[site] == 0 {
			visit(site, alternatingSign(site))
		}
	}
	return signs, bipartite
}
