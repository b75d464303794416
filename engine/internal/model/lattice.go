package model

// Lattice is a box of sites, numbered with the last axis fastest. A bare graph has no sides.
type Lattice struct {
	Sides    []int
	Periodic bool
}

// Stride returns how far apart in number two neighbours along the axis are.
func (l Lattice) Stride(axis int) int {
	stride := 1
	for _, side := range l.Sides[axis+1:] {
		stride *= side
	}
	return stride
}

// Coordinate returns the position of a site along the axis.
func (l Lattice) Coordinate(site, axis int) int { return site / l.Stride(axis) % l.Sides[axis] }

// Wraps reports whether the axis has a bond from its last site to its first.
// On a periodic side of length 2 that bond would repeat the only other one.
func (l Lattice) Wraps(axis int) bool { return l.Periodic && l.Sides[axis] > 2 }

func (l Lattice) bonds() [][2]int {
	if len(l.Sides) == 0 {
		return nil
	}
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
