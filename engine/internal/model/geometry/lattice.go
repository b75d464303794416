package geometry

import (
	"math"
	"strings"
)

// Lattice is a box of cells, numbered with the last axis fastest. A cell's sites are numbered together.
type Lattice struct {
	Kind  string // triangular, honeycomb or kagome, with two sides; empty for chains, squares and cubes
	Sides []int  // none for a graph or free positions
	Open  [3]bool
}

// OpenAxes reads a valid boundary: one word for all axes, or one for each, with commas.
func OpenAxes(boundary string) (open [3]bool) {
	words := strings.Split(boundary, ",")
	for axis := range open {
		open[axis] = words[min(axis, len(words)-1)] == "open"
	}
	return open
}

// IsSquare reports whether the axes are at right angles, with one site in each cell.
func (l Lattice) IsSquare() bool { return l.Kind == "" }

// CellSites returns the number of sites in a cell.
func (l Lattice) CellSites() int {
	if l.IsSquare() {
		return 1
	}
	return max(1, len(obliqueCells[l.Kind].sites)) // settings count their sites before the kind is checked
}

// Stride returns how far apart in number the sites of neighbouring cells along the axis are.
func (l Lattice) Stride(axis int) int {
	stride := l.CellSites()
	for _, side := range l.Sides[axis+1:] {
		stride *= side
	}
	return stride
}

func (l Lattice) siteCount() int { return l.Sides[0] * l.Stride(0) }

// Coordinate returns the position of a site's cell along the axis.
func (l Lattice) Coordinate(site, axis int) int { return site / l.Stride(axis) % l.Sides[axis] }

// Wraps reports whether an axis of a square lattice has a bond from its last site to its first.
// On a periodic side of length 2 that bond would repeat the only other one.
func (l Lattice) Wraps(axis int) bool { return !l.Open[axis] && l.Sides[axis] > 2 }

func (l Lattice) position(site int) (at [3]float64) {
	if !l.IsSquare() {
		return l.obliquePosition(site)
	}
	for axis := range l.Sides {
		at[axis] = float64(l.Coordinate(site, axis))
	}
	return at
}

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

// AreNeighbours reports whether a separation is a bond of a square lattice.
func (l Lattice) AreNeighbours(s Separation) bool { return l.length(s) == 1 }

// length returns the shortest distance over the periodic images.
func (l Lattice) length(s Separation) float64 {
	if !l.IsSquare() {
		return l.obliqueLength(s)
	}
	square := 0
	for axis := range l.Sides {
		apart := l.nearestImage(axis, 1, s.Cells[axis], 0)
		square += apart * apart
	}
	return math.Sqrt(float64(square))
}

// nearestImage moves a coordinate, counted in parts of a cell, by whole periods towards a target.
func (l Lattice) nearestImage(axis, partsPerCell, coordinate int, target float64) int {
	if l.Open[axis] {
		return coordinate
	}
	period := partsPerCell * l.Sides[axis]
	periods := math.Round((target - float64(coordinate)) / float64(period))
	return coordinate + period*int(periods)
}

func (l Lattice) squareBonds() [][2]int {
	var bonds [][2]int
	for site := range l.siteCount() {
		for axis, side := range l.Sides {
			coordinate := l.Coordinate(site, axis)
			switch {
			case coordinate+1 < side:
				bonds = append(bonds, [2]int{site, site + l.Stride(axis)})
			case l.Wraps(axis):
				bonds = append(bonds, [2]int{site, site - coordinate*l.Stride(axis)})
			}
		}
	}
	return bonds
}
