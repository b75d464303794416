// Package noise draws Gaussian fields whose covariance, without conjugation, is the couplings:
// φ = O·w with O Oᵀ = J and w white.
package noise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model"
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

	bonds   []bond
	index   map[[2]int]int // of each pair of sites in bonds
	touched []bool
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

// Above this many sites, extra bonds get a channel of their own, so that the lattice's noise
// still factors by axis. Below it, joining them gives a little less noise.
const mostSitesJoined = 144

// Split sorts a model's couplings into channels, at least one. It stops once it has more than most.
func Split(m *model.Model, most int) []*Channel {
	channels := longRangeChannels(m)
	var key model.ScheduleKey
	var strength quench.Schedule
	var j float64
	var alike *[]*Channel // those that follow strength
	byShape := map[string]*[]*Channel{}
	var neighbours *rule
	if !m.IsSquare() {
		neighbours = newRule(m.Geometry.Pairs(geometry.NearestNeighbours))
	}
	for _, coupling := range m.Couplings {
		if coupling.Key() != key {
			key = coupling.Key()
			strength, j = shape(coupling.Strength)
			name := fmt.Sprint(strength)
			alike = cmp.Or(byShape[name], new([]*Channel))
			byShape[name] = alike
		}
		at := slices.IndexFunc(*alike, func(c *Channel) bool { return c.accepts(coupling.Factors) })
		if at < 0 {
			channels = append(channels, newChannel(m.Sites, strength))
			if len(channels) > most {
				break
			}
			at, *alike = len(*alike), append(*alike, channels[len(channels)-1])
		}
		(*alike)[at].add(coupling.Factors, j*coupling.Weight, m, neighbours)
	}
	if len(channels) == 0 {
		return []*Channel{newChannel(m.Sites, quench.Constant(0))}
	}
	return channels
}

// longRangeChannels gives each long-range coupling a channel, which takes no other bonds.
func longRangeChannels(m *model.Model) []*Channel {
	var channels []*Channel
	var shared *rule
	for _, coupling := range m.LongRange {
		if shared == nil {
			shared = newRule(m.Pairs)
		}
		strength, size := shape(coupling.Strength)
		c := &Channel{Axes: slices.Repeat([]spin.Axis{coupling.Axis}, m.Sites), Strength: strength, rule: shared, ruleSize: size * coupling.Weight}
		if shared.isSparse() {
			c.listBonds()
		}
		channels = append(channels, c)
	}
	return channels
}

func (c *Channel) listBonds() {
	for pair, weight := range c.rule.All() {
		c.bonds = append(c.bonds, bond{pair, c.ruleSize * weight})
	}
}

// shape writes a schedule as size times one whose largest value is 1.
func shape(schedule quench.Schedule) (unit quench.Schedule, size float64) {
	if schedule.IsConstant() {
		return quench.Constant(1), schedule.At(0)
	}
	for _, point := range schedule {
		if math.Abs(point.Value) > math.Abs(size) {
			size = point.Value
		}
	}
	for _, point := range schedule {
		unit = append(unit, quench.Point{Time: point.Time, Value: point.Value/size + 0})
	}
	return unit, size
}

func newChannel(sites int, strength quench.Schedule) *Channel {
	return &Channel{Axes: slices.Repeat([]spin.Axis{spin.Z}, sites), Strength: strength, index: map[[2]int]int{}, touched: make([]bool, sites)}
}

func (c *Channel) accepts(factors []spin.Factor) bool {
	clashes := func(f spin.Factor) bool { return c.touched[f.Site] && c.Axes[f.Site] != f.Axis }
	closed := (c.lattice != nil || c.rule != nil) && len(c.Axes) > mostSitesJoined
	return !closed && !slices.ContainsFunc(factors, clashes)
}

func (c *Channel) add(factors []spin.Factor, j float64, m *model.Model, neighbours *rule) {
	for _, f := range factors {
		c.Axes[f.Site], c.touched[f.Site] = f.Axis, true
	}
	sites := ordered([2]int{factors[0].Site, factors[1].Site})
	at, known := c.index[sites]
	if !known {
		at, c.index[sites], c.bonds = len(c.bonds), len(c.bonds), append(c.bonds, bond{sites: sites})
	}
	c.bonds[at].j += j
	c.lattice, c.rule = nil, nil
	switch {
	case len(m.Sides) == 0 || !slices.EqualFunc(c.bonds, m.Neighbours, func(b bond, pair [2]int) bool { return b == bond{ordered(pair), j} }):
	case m.IsSquare():
		c.lattice = &m.Lattice
	default:
		c.rule, c.ruleSize = neighbours, j
	}
}

func ordered(sites [2]int) [2]int { return [2]int{min(sites[0], sites[1]), max(sites[0], sites[1])} }

func (c *Channel) coupledSites() []int {
	var sites []int
	for site, touched := range c.touched {
		if touched {
			sites = append(sites, site)
		}
	}
	return sites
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

// Neighbours lists each site's neighbours as offsets, in the manner of Couplings, if all sites have equally many and all
// bonds the same j. Otherwise it returns nil.
func (c *Channel) Neighbours(at func(site int) int) (offsets []int32, j float64) {
	rows := make([][]int32, len(c.Axes))
	for _, b := range c.bonds {
		j = b.j
		if j != c.bonds[0].j {
			return nil, 0
		}
		for end, site := range b.sites {
			rows[site] = append(rows[site], int32(at(b.sites[1-end])*kernel.VecBytes))
		}
	}
	if slices.ContainsFunc(rows, func(row []int32) bool { return len(row) != len(rows[0]) }) {
		return nil, 0
	}
	return slices.Concat(rows...), j
}

type sparseRows [][]int32

func (r sparseRows) add(row, column int, value float64) {
	r[row] = append(r[row], int32(column*kernel.VecBytes), int32(math.Float32bits(float32(value))))
}

func (r sparseRows) table() []int32 {
	var table []int32
	for _, row := range r {
		table = append(append(table, int32(len(row)/2)), row...)
	}
	return table
}
