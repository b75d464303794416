package geometry

import "math"

// Step returns the shortest way from one site to another, round any periodic axis. Of several, it takes one that
// crosses no boundary if there is such a one.
func (g Geometry) Step(from, to int) (step [3]float64) {
	switch {
	case g.whole != nil:
		return g.whole.Step(g.kept[from], g.kept[to])
	case len(g.Positions) == 0:
		return g.step(g.separation(from, to))
	}
	for axis := range step {
		step[axis] = g.Positions[to][axis] - g.Positions[from][axis]
	}
	return step
}

func (l Lattice) step(s Separation) (step [3]float64) {
	if !l.IsSquare() {
		return l.obliqueStep(s)
	}
	for axis, side := range l.Sides {
		cells := s.Cells[axis]
		if 2*max(cells, -cells) > side {
			cells = l.nearestImage(axis, 1, cells, 0)
		}
		step[axis] = float64(cells)
	}
	return step
}

// obliqueStep rounds to twelve digits, so that a formula can compare a step of ½ or 1 with ==.
func (l Lattice) obliqueStep(s Separation) [3]float64 {
	const digits = 1e12
	u, v := l.shortestImage(s)
	scale := math.Sqrt(float64(obliqueCells[l.Kind].axisSquared)) / sixths
	x := scale * (float64(u) + float64(v)/2)
	y := scale * float64(v) * math.Sqrt(3) / 2
	return [3]float64{math.Round(x*digits) / digits, math.Round(y*digits) / digits}
}
