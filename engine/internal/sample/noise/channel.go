package noise

import (
	"math"
	"slices"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

// A Channel is a set of couplings that commute, because each site takes part with one axis, and
// that follow one schedule: J(t) = Strength(t)·J. It is read-only once factored.
type Channel struct {
	Axes     []spin.Axis // z on the sites that it leaves alone
	Strength quench.Schedule
	Nu       []float64 // Σ_k |O_jk|², once factored

	bonds     []bond
	bondIndex map[[2]int]int // of each pair of sites
	isCoupled []bool         // by site

	lattice *geometry.Lattice // set while the bonds are a square lattice's, all equal
	// rule is set while J is ruleSize times a rule's weights. A rule with many pairs has no bonds.
	rule     *rule
	ruleSize float64

	mixer
}

type bond struct {
	sites [2]int
	j     float64
}

// hasUnlistedPairs reports whether the couplings are a rule's, and are not among the bonds.
func (c *Channel) hasUnlistedPairs() bool { return c.rule != nil && len(c.bonds) == 0 }

// listBonds writes out the rule's pairs.
func (c *Channel) listBonds() {
	for pair, weight := range c.rule.pairs() {
		c.bonds = append(c.bonds, bond{sites: pair, j: c.ruleSize * weight})
	}
}

// Couplings returns J as rows for kernel.Tier.Sparse, where each site's spin is element at(site).
func (c *Channel) Couplings(at func(site int) int) []int32 {
	rows := make(sparseRows, len(c.Axes))
	for _, b := range c.bonds {
		rows.add(b.sites[0], at(b.sites[1]), b.j)
		rows.add(b.sites[1], at(b.sites[0]), b.j)
	}
	return rows.table()
}

// Neighbours lists each site's neighbours as offsets, in the manner of Couplings, if all sites have equally many and
// all bonds the same j. Otherwise it returns nil.
func (c *Channel) Neighbours(at func(site int) int) (offsets []int32, j float64) {
	rows := make([][]int32, len(c.Axes))
	for _, b := range c.bonds {
		j = b.j
		if j != c.bonds[0].j {
			return nil, 0
		}
		for end, site := range b.sites {
			rows[site] = append(rows[site], kernel.Offset(at(b.sites[1-end])))
		}
	}
	if slices.ContainsFunc(rows, func(row []int32) bool { return len(row) != len(rows[0]) }) {
		return nil, 0
	}
	return slices.Concat(rows...), j
}

// LargestSum bounds Σ_k |J_jk| on every site, and so the eigenvalues of J.
func (c *Channel) LargestSum() float64 {
	if c.hasUnlistedPairs() {
		return math.Abs(c.ruleSize) * slices.Max(c.rule.Sums)
	}
	sums := make([]float64, len(c.Axes))
	for _, b := range c.bonds {
		sums[b.sites[0]] += math.Abs(b.j)
		sums[b.sites[1]] += math.Abs(b.j)
	}
	return slices.Max(sums)
}
