package geometry

import (
	"math"
	"slices"
)

// A cell of an oblique lattice has axes a₁ and a₂ that are 60° apart. Places are whole numbers of
// sixths of them, so that equal distances come out exactly equal.
type obliqueCell struct {
	sites       [][2]int // in sixths of a₁ and a₂
	axisSquared int      // |a₁|², for neighbours 1 apart
}

const sixths = 6

var obliqueCells = map[string]obliqueCell{
	"triangular": {sites: [][2]int{{0, 0}}, axisSquared: 1},
	"honeycomb":  {sites: [][2]int{{0, 0}, {2, 2}}, axisSquared: 3},
	"kagome":     {sites: [][2]int{{0, 0}, {3, 0}, {0, 3}}, axisSquared: 4},
}

// obliquePosition returns u·a₁ + v·a₂, with a₁ along x.
func (l Lattice) obliquePosition(site int) [3]float64 {
	cell := obliqueCells[l.Kind]
	within := cell.sites[site%len(cell.sites)]
	u := float64(l.Coordinate(site, 0)) + float64(within[0])/sixths
	v := float64(l.Coordinate(site, 1)) + float64(within[1])/sixths

	axisLength := math.Sqrt(float64(cell.axisSquared))
	return [3]float64{axisLength * (u + v/2), axisLength * v * math.Sqrt(3) / 2}
}

func (l Lattice) obliqueLength(s Separation) float64 {
	u, v := l.shortestImage(s)
	return math.Sqrt(float64(squaredLength(u, v)*obliqueCells[l.Kind].axisSquared)) / sixths
}

// squaredLength is |u·a₁ + v·a₂|²/|a₁|².
func squaredLength(u, v int) int { return u*u + u*v + v*v }

// shortestImage returns a separation in sixths of a₁ and a₂, as the shortest of its periodic images. Along the longer
// axis three images are enough, and for each the best along the other is the one nearest to minus half of it.
func (l Lattice) shortestImage(s Separation) (u, v int) {
	cell := obliqueCells[l.Kind]
	var apart [2]int
	for axis := range apart {
		apart[axis] = sixths*s.Cells[axis] + cell.sites[s.To][axis] - cell.sites[s.From][axis]
	}

	long := l.longerAxis()
	short := 1 - long
	best := apart
	for turns := -1; turns <= 1; turns++ {
		var image [2]int
		image[long] = l.nearestImage(long, sixths, apart[long], 0)
		if !l.Open[long] {
			image[long] += turns * sixths * l.Sides[long]
		}
		image[short] = l.nearestImage(short, sixths, apart[short], -float64(image[long])/2)
		if squaredLength(image[0], image[1]) < squaredLength(best[0], best[1]) {
			best = image
		}
	}
	return best[0], best[1]
}

// longerAxis returns the one of the two with the longer period. An open axis has no period, and counts as endless.
func (l Lattice) longerAxis() int {
	if l.Open[1] || !l.Open[0] && l.Sides[1] > l.Sides[0] {
		return 1
	}
	return 0
}

// obliqueBonds looks for each site's neighbours in the nine cells around it.
func (l Lattice) obliqueBonds() [][2]int {
	var bonds [][2]int
	for site := range l.siteCount() {
		var neighbours []int
		for _, first := range l.cellsAround(site) {
			for other := first; other < first+l.CellSites(); other++ {
				if other > site && l.length(l.separation(site, other)) == 1 {
					neighbours = append(neighbours, other)
				}
			}
		}

		slices.Sort(neighbours)
		for _, other := range slices.Compact(neighbours) { // a side shorter than 3 gives a cell twice
			bonds = append(bonds, [2]int{site, other})
		}
	}
	return bonds
}

// cellsAround returns the first sites of the 3 × 3 cells around a site's own, as if both axes were periodic.
func (l Lattice) cellsAround(site int) (firsts [9]int) {
	for i := range firsts {
		offsets := [2]int{i/3 - 1, i%3 - 1}
		for axis, offset := range offsets {
			side := l.Sides[axis]
			coordinate := (l.Coordinate(site, axis) + offset + side) % side
			firsts[i] += coordinate * l.Stride(axis)
		}
	}
	return firsts
}
