package geometry

import (
	"math"
	"slices"
)

// Lattice is a box of cells, numbered with the last axis fastest. A cell's sites are numbered together.
type Lattice struct {
	Kind  string // triangular, honeycomb or kagome, with two sides; empty for chains, squares and cubes
	Sides []int  // none for a graph or free positions
	Open  [3]bool
}

// A cell of an oblique lattice has axes a₁ and a₂ that are 60° apart. Places are whole numbers of
// sixths of them, so that equal distances come out exactly equal.
type obliqueCell struct {
	sites       [][2]int
	axisSquared int // |a₁|², for neighbours 1 apart
}

const sixths = 6

var obliqueCells = map[string]obliqueCell{
	"triangular": {[][2]int{{0, 0}}, 1},
	"honeycomb":  {[][2]int{{0, 0}, {2, 2}}, 3},
	"kagome":     {[][2]int{{0, 0}, {3, 0}, {0, 3}}, 4},
}

// IsSquare reports whether the axes are at right angles, with one site in each cell.
func (l Lattice) IsSquare() bool { return l.Kind == "" }

// CellSites returns the number of sites in a cell.
func (l Lattice) CellSites() int {
	if l.IsSquare() {
		return 1
	}
	return max(1, len(obliqueCells[l.Kind].sites))
}

// Stride returns how far apart in number the sites of neighbouring cells along the axis are.
func (l Lattice) Stride(axis int) int {
	stride := l.CellSites()
	for _, side := range l.Sides[axis+1:] {
		stride *= side
	}
	return stride
}

// Coordinate returns the position of a site's cell along the axis.
func (l Lattice) Coordinate(site, axis int) int { return site / l.Stride(axis) % l.Sides[axis] }

// Wraps reports whether an axis of a square lattice has a bond from its last site to its first.
// On a periodic side of length 2 that bond would repeat the only other one.
func (l Lattice) Wraps(axis int) bool { return !l.Open[axis] && l.Sides[axis] > 2 }

// A Separation leads from one site to another.
type Separation struct {
	From, To int    // the sites' numbers within their cells
	Cells    [3]int // along each axis, less than its side in size
}

func (l Lattice) separation(from, to int) Separation {
	s := Separation{From: from % l.CellSites(), To: to % l.CellSites()}
	for axis := range l.Sides {
		s.Cells[axis] = l.Coordinate(to, axis) - l.Coordinate(from, axis)
	}
	return s
}

// length returns the shortest distance over the periodic images.
func (l Lattice) length(s Separation) float64 {
	if !l.IsSquare() {
		return l.obliqueLength(s)
	}
	square := 0
	for axis := range l.Sides {
		apart := l.imageNearest(axis, 1, s.Cells[axis], 0)
		square += apart * apart
	}
	return math.Sqrt(float64(square))
}

// imageNearest moves a coordinate, counted in parts of a cell, by whole periods towards a target.
func (l Lattice) imageNearest(axis, parts, coordinate int, target float64) int {
	if l.Open[axis] {
		return coordinate
	}
	period := parts * l.Sides[axis]
	return coordinate + period*int(math.Round((target-float64(coordinate))/float64(period)))
}

// obliqueLength minimises u² + uv + v². Along the longer axis three images are enough, and for each
// the best along the other is the one nearest to u = −v/2.
func (l Lattice) obliqueLength(s Separation) float64 {
	cell, long := obliqueCells[l.Kind], 0
	if l.Open[1] || !l.Open[0] && l.Sides[1] > l.Sides[0] {
		long = 1
	}
	apart := func(axis int) int { return sixths*s.Cells[axis] + cell.sites[s.To][axis] - cell.sites[s.From][axis] }
	least := math.MaxInt
	for image := -1; image <= 1; image++ {
		v := l.imageNearest(long, sixths, apart(long), 0)
		if !l.Open[long] {
			v += image * sixths * l.Sides[long]
		}
		u := l.imageNearest(1-long, sixths, apart(1-long), -float64(v)/2)
		least = min(least, u*u+u*v+v*v)
	}
	return math.Sqrt(float64(least*cell.axisSquared)) / sixths
}

func (l Lattice) position(site int) (at [3]float64) {
	for axis := range l.Sides {
		at[axis] = float64(l.Coordinate(site, axis))
	}
	if l.IsSquare() {
		return at
	}
	cell := obliqueCells[l.Kind]
	within, size := cell.sites[site%len(cell.sites)], math.Sqrt(float64(cell.axisSquared))
	u, v := at[0]+float64(within[0])/sixths, at[1]+float64(within[1])/sixths
	return [3]float64{size * (u + v/2), size * v * math.Sqrt(3) / 2}
}

func (l Lattice) squareBonds() [][2]int {
	var bonds [][2]int
	for site := range l.Sides[0] * l.Stride(0) {
		for axis, side := range l.Sides {
			if position := l.Coordinate(site, axis); position+1 < side {
				bonds = append(bonds, [2]int{site, site + l.Stride(axis)})
			} else if l.Wraps(axis) {
				bonds = append(bonds, [2]int{site, site - position*l.Stride(axis)})
			}
		}
	}
	return bonds
}

// obliqueBonds looks for each site's neighbours in the nine cells around it.
func (l Lattice) obliqueBonds() [][2]int {
	var bonds [][2]int
	for site := range l.Sides[0] * l.Stride(0) {
		var near []int
		for step := range 9 {
			first := 0
			for axis, by := range [2]int{step/3 - 1, step%3 - 1} {
				first += (l.Coordinate(site, axis) + by + l.Sides[axis]) % l.Sides[axis] * l.Stride(axis)
			}
			for other := first; other < first+l.CellSites(); other++ {
				if other > site && l.length(l.separation(site, other)) == 1 {
					near = append(near, other)
				}
			}
		}
		slices.Sort(near)
		for _, other := range slices.Compact(near) {
			bonds = append(bonds, [2]int{site, other})
		}
	}
	return bonds
}
