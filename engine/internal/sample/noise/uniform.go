package noise

import (
	"math"

	"weiss/engine/internal/model/geometry"
)

// isUniform reports whether all pairs have the same weight, on enough sites for that to save work.
func (r *rule) isUniform() bool {
	const rounding = 1e-9
	full := r.Largest * float64(r.Sites-1)
	for _, sum := range r.Sums {
		if sum < full*(1-rounding) {
			return false
		}
	}
	return r.Sites > fewSites && r.tiles == nil && r.Regularity == geometry.ByDistance
}

// factorUniform takes couplings j between all N sites. They have the eigenvalue j·(N − 1) on the mean w̄ of the
// normals, and −j on all else:
//
//	φ = √(j·(N − 1))·w̄ + √(−j)·(w − w̄)
func (c *Channel) factorUniform(j float64) {
	sites := float64(len(c.Axes))
	for site := range c.Axes {
		c.addNormal(math.Sqrt(math.Abs(j)))
		c.Nu[site] = 2 * math.Abs(j) * (sites - 1) / sites
	}
	c.endNormals()
	total := c.addTotal(len(c.Axes))

	rows := make(sparseRows, parts*len(c.Axes))
	for site := range c.Axes {
		rows.add(parts*site+partOf(j), total, math.Sqrt(sites-1)/sites)
		rows.add(parts*site+partOf(-j), site, 1)
		rows.add(parts*site+partOf(-j), total, -1/sites)
	}
	c.out = c.reserve(len(rows))
	c.addSparsePass(c.out, rows)
}

// newUniformProduct gives each site the total, less its own value.
func newUniformProduct(sites int, weight float64) *product {
	p := &product{sites: sites}
	p.reserve(sites)
	total := p.addTotal(sites)

	rows := make(sparseRows, sites)
	for site := range rows {
		rows.add(site, total, weight)
		rows.add(site, site, -weight)
	}
	p.out = p.reserve(sites)
	p.addSparsePass(p.out, rows)
	return p
}

// addTotal sums the first places, and returns that of the sum. It goes through √count partial sums, for less rounding.
func (m *mixer) addTotal(count int) int {
	partial := make(sparseRows, int(math.Sqrt(float64(count))))
	for place := range count {
		partial.add(place*len(partial)/count, place, 1)
	}
	first := m.reserve(len(partial))
	m.addSparsePass(first, partial)

	whole := make(sparseRows, 1)
	for i := range partial {
		whole.add(0, first+i, 1)
	}
	total := m.reserve(1)
	m.addSparsePass(total, whole)
	return total
}
