package spatial

import (
	"math"
	"slices"
)

// Plane is the sites laid out for a flat picture, from the origin up and to the right.
type Plane struct {
	Sites         [][2]float64 // the closest are 1 apart
	Width, Height float64
	Layers        int  // of a solid, set out in reading order by rising z; otherwise 1
	Square        bool // the sites lie on a square grid
}

// tolerance is how far coordinates may differ and count as equal.
const tolerance = 1e-6

// IsLine reports whether the sites are better drawn by number than by place: a chain, or a graph.
func IsLine(places [][3]float64) bool {
	varying := 0
	for axis := range 3 {
		differs := func(p [3]float64) bool { return math.Abs(p[axis]-places[0][axis]) > tolerance }
		if slices.ContainsFunc(places, differs) {
			varying++
		}
	}
	return varying < 2
}

// Flatten lays places out for a frame with this ratio of width to height. A solid is cut into its
// layers, unless it has hardly any, and then it is seen from above and a little to the side.
func Flatten(places [][3]float64, aspect float64) Plane {
	const (
		gap           = 2    // between layers that are set side by side
		slant         = 0.35 // how far a site moves up and to the right for each unit of depth
		sitesPerLayer = 4    // the fewest, on average, that make layers worth drawing
	)
	unit := closest(places)
	across, up, deep := viewAxes(places, unit)

	plane := Plane{Layers: len(deep.levels), Square: true}
	if plane.Layers > max(len(places)/sitesPerLayer, 2) {
		plane.Layers = 1
	}
	pitchX := math.Ceil(across.extent()-tolerance) + gap
	pitchY := math.Ceil(up.extent()-tolerance) + gap
	columns := bestColumns(plane.Layers, pitchX/pitchY/aspect)
	lastRow := (plane.Layers - 1) / columns

	for _, p := range places {
		x, y := across.offset(p), up.offset(p)
		if plane.Layers > 1 {
			layer := deep.level(p)
			x += pitchX * float64(layer%columns)
			y += pitchY * float64(lastRow-layer/columns)
		} else {
			x += slant * deep.offset(p)
			y += slant * deep.offset(p)
		}
		plane.add(x, y)
	}
	return plane
}

func (p *Plane) add(x, y float64) {
	const onGrid = 1e-3 // far less than could be seen
	p.Sites = append(p.Sites, [2]float64{x, y})
	p.Width = max(p.Width, x)
	p.Height = max(p.Height, y)
	offGrid := math.Abs(x-math.Round(x)) + math.Abs(y-math.Round(y))
	p.Square = p.Square && offGrid < onGrid
}

// axis measures one coordinate of the sites, in a unit.
type axis struct {
	index  int // 0, 1 or 2 for x, y or z
	unit   float64
	levels []float64 // the distinct coordinates, rising
}

func (a axis) coordinate(p [3]float64) float64 { return p[a.index] / a.unit }
func (a axis) offset(p [3]float64) float64     { return a.coordinate(p) - a.levels[0] }
func (a axis) extent() float64                 { return a.levels[len(a.levels)-1] - a.levels[0] }

// level returns the index of a place's coordinate among the levels.
func (a axis) level(p [3]float64) int {
	index, _ := slices.BinarySearch(a.levels, a.coordinate(p)-2*tolerance)
	return index
}

// viewAxes looks along z, unless the sites all have the same x or the same y.
func viewAxes(places [][3]float64, unit float64) (across, up, deep axis) {
	along := func(index int) axis {
		a := axis{index: index, unit: unit}
		a.levels = Levels(places, a.coordinate)
		return a
	}
	x, y, z := along(0), along(1), along(2)
	switch {
	case x.extent() == 0:
		return y, z, x
	case y.extent() == 0:
		return x, z, y
	}
	return x, y, z
}

// bestColumns returns how many layers to put in a row to draw them largest, given the shape of one
// relative to the frame's.
func bestColumns(layers int, shape float64) int {
	best := 1
	least := math.Inf(1)
	for columns := 1; columns <= layers; columns++ {
		rows := (layers-1)/columns + 1
		if size := max(float64(columns)*shape, float64(rows)); size < least {
			best, least = columns, size
		}
	}
	return best
}

// Levels returns the distinct values of a coordinate, rising.
func Levels[P [2]float64 | [3]float64](places []P, coordinate func(P) float64) []float64 {
	values := make([]float64, len(places))
	for i, p := range places {
		values[i] = coordinate(p)
	}
	slices.Sort(values)
	return slices.CompactFunc(values, func(a, b float64) bool { return math.Abs(a-b) < tolerance })
}

// closest returns the least distance between distinct places, or 1 if there are none.
func closest(places [][3]float64) float64 {
	least := math.Inf(1)
	for i, p := range places {
		for _, q := range places[:i] {
			x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
			if square := x*x + y*y + z*z; square < least && square > 0 {
				least = square
			}
		}
	}
	if math.IsInf(least, 1) {
		return 1
	}
	return math.Sqrt(least)
}
