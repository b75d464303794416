// Package geometry says where sites are, which are neighbours and how far apart they lie.
package geometry

import (
	"math"
	"strings"
)

// Geometry is a lattice, free positions, or a graph, which has no places.
type Geometry struct {
	Lattice
	Sites     int
	Positions [][3]float64
	Edges     [][2]int
}

// OpenAxes reads a valid boundary: one word for all axes, or one for each, with commas.
func OpenAxes(boundary string) (open [3]bool) {
	words := strings.Split(boundary, ",")
	for axis := range open {
		open[axis] = words[min(axis, len(words)-1)] == "open"
	}
	return open
}

// HasPlaces reports whether Position and Distance can be asked.
func (g Geometry) HasPlaces() bool { return len(g.Sides)+len(g.Positions) > 0 }

// Position returns x, y and z. Site 0 of a lattice is at the origin, and its first axis is x.
func (g Geometry) Position(site int) [3]float64 {
	if len(g.Positions) > 0 {
		return g.Positions[site]
	}
	return g.position(site)
}

// Distance returns the shortest one, round any periodic axis. On a lattice, equal distances are
// equal to the last bit.
func (g Geometry) Distance(j, k int) float64 {
	if len(g.Positions) == 0 {
		return g.length(g.separation(j, k))
	}
	a, b := g.Positions[j], g.Positions[k]
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	if square := x*x + y*y + z*z; square > 0 {
		return math.Sqrt(square)
	}
	return math.Hypot(math.Hypot(x, y), z) // an underflow would take two sites for one, and leave them uncoupled
}

// Bonds returns each pair of neighbours once. Free positions have none.
func (g Geometry) Bonds() [][2]int {
	switch {
	case len(g.Sides) == 0:
		return g.Edges
	case g.IsSquare():
		return g.squareBonds()
	}
	return g.obliqueBonds()
}

func (g Geometry) neighbours() [][]int {
	neighbours := make([][]int, g.Sites)
	for _, bond := range g.Bonds() {
		neighbours[bond[0]], neighbours[bond[1]] = append(neighbours[bond[0]], bond[1]), append(neighbours[bond[1]], bond[0])
	}
	return neighbours
}

// Sublattices returns +1 or −1 for each site, with +1 on site 0, and whether every bond joins
// opposite signs. A square lattice is a chessboard even where an odd periodic side spoils that, and
// sites without bonds alternate by their number.
func (g Geometry) Sublattices() (signs []int, bipartite bool) {
	signs, bipartite = make([]int, g.Sites), true
	if len(g.Sides) > 0 && g.IsSquare() {
		for site := range signs {
			steps := 0
			for axis, side := range g.Sides {
				steps += g.Coordinate(site, axis)
				bipartite = bipartite && (!g.Wraps(axis) || side%2 == 0)
			}
			signs[site] = 1 - 2*(steps%2)
		}
		return signs, bipartite
	}
	neighbours := g.neighbours()
	var colour func(site, sign int)
	colour = func(site, sign int) {
		if signs[site] != 0 {
			bipartite = bipartite && signs[site] == sign
			return
		}
		signs[site] = sign
		for _, other := range neighbours[site] {
			colour(other, -sign)
		}
	}
	for site := range signs {
		if signs[site] == 0 {
			colour(site, 1-2*(site%2))
		}
	}
	return signs, bipartite
}
