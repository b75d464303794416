package geometry

import "slices"

// Keeping returns the geometry of some of the sites, given in rising order. They keep their places, bonds, distances
// and sublattices, but are no lattice any more.
func (g Geometry) Keeping(sites []int) Geometry {
	kept := Geometry{Sites: len(sites), whole: &g, kept: sites}
	for _, bond := range g.Bonds() {
		j, hasFirst := kept.SiteNumbered(bond[0])
		k, hasSecond := kept.SiteNumbered(bond[1])
		if hasFirst && hasSecond {
			kept.Edges = append(kept.Edges, [2]int{j, k})
		}
	}
	if g.HasPlaces() {
		for _, site := range sites {
			kept.Positions = append(kept.Positions, g.Position(site))
		}
	}
	return kept
}

// Whole returns the geometry with its vacancies filled.
func (g Geometry) Whole() Geometry {
	if g.whole == nil {
		return g
	}
	return *g.whole
}

// NumberOf returns the number that a site has in the [Geometry.Whole], which is how settings name it.
func (g Geometry) NumberOf(site int) int {
	if g.whole == nil {
		return site
	}
	return g.kept[site]
}

// SiteNumbered is the inverse of NumberOf. It reports false for a vacancy.
func (g Geometry) SiteNumbered(number int) (site int, isKept bool) {
	if g.whole == nil {
		return number, true
	}
	return slices.BinarySearch(g.kept, number)
}

// OnKept returns the values of the sites that are kept, from those of the whole.
func OnKept[T int | byte](g Geometry, values []T) []T {
	kept := make([]T, g.Sites)
	for site := range kept {
		kept[site] = values[g.NumberOf(site)]
	}
	return kept
}

// keptShells has the distances of the whole, of which some may be left with no pair.
func (g Geometry) keptShells() *Shells {
	whole := g.whole.Shells()
	numbers := whole.numbers
	numbers.rows = OnKept(g, numbers.rows)
	numbers.columns = OnKept(g, numbers.columns)
	return &Shells{Distances: whole.Distances, numbers: numbers}
}
