package quench

import "weiss/engine/internal/model/geometry"

// SiteCount returns the number of spins.
func (s Settings) SiteCount() int {
	if !s.hasLattice() {
		return max(s.Sites, len(s.Positions))
	}
	count := geometry.Lattice{Kind: string(s.Geometry)}.CellSites()
	for _, side := range s.Lattice {
		count *= side
	}
	return count
}

// SitePositions returns each site's x, y and z for valid settings, or nil for a graph of Sites.
// On a lattice site 0 is at the origin, the first axis is x, and neighbours are 1 apart.
func (s Settings) SitePositions() [][3]float64 {
	g := s.geometry()
	if !g.HasPlaces() {
		return nil
	}
	positions := make([][3]float64, g.Sites)
	for site := range positions {
		positions[site] = g.Position(site)
	}
	return positions
}

func (s Settings) geometry() geometry.Geometry {
	lattice := geometry.Lattice{
		Kind:  string(s.Geometry),
		Sides: s.Lattice,
		Open:  geometry.OpenAxes(string(s.Boundary)),
	}
	return geometry.Geometry{Lattice: lattice, Sites: s.SiteCount(), Positions: s.Positions, Edges: s.Edges}
}

// Valid settings give their sites in exactly one of three ways.

func (s Settings) hasLattice() bool   { return len(s.Lattice) > 0 }
func (s Settings) isGraph() bool      { return s.Sites != 0 }
func (s Settings) hasPositions() bool { return len(s.Positions) > 0 }

// hasPairs reports whether J, JX, JY and JN have sites to couple.
func (s Settings) hasPairs() bool { return !s.isGraph() || len(s.Edges) > 0 }
