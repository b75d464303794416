// Package geometry says where sites are, which are neighbours and how far apart they lie.
//
// A [Geometry] is a [Lattice], a list of free positions, or a graph. It gives its bonds, its two sublattices and its
// symmetries, and two tables over all pairs of sites: [Pairs], their weights under a power law, and [Shells], their
// order by distance. Start with this file, and then lattice.go.
package geometry

import "math"

// Geometry is a lattice, free positions, or a graph, which has no places.
type Geometry struct {
	Lattice
	Sites     int
	Positions [][3]float64 // of free sites
	Edges     [][2]int     // of a graph

	// With vacancies, the sites are some of another geometry's.
	whole *Geometry
	kept  []int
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
	if g.whole != nil {
		return g.whole.Distance(g.kept[j], g.kept[k])
	}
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

// neighbours returns those of each site.
func (g Geometry) neighbours() [][]int {
	neighbours := make([][]int, g.Sites)
	for _, bond := range g.Bonds() {
		j, k := bond[0], bond[1]
		neighbours[j] = append(neighbours[j], k)
		neighbours[k] = append(neighbours[k], j)
	}
	return neighbours
}
