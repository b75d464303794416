package measure

import (
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/spectrum"
)

// A correlation is the operators pairs_ab_d of one pair of axes, which transforms give all at once.
type correlation struct {
	axes    [2]spin.Axis
	members []member
	terms   int // that they would take if listed
}

// A member is the operator of one distance.
type member struct {
	operator int
	shell    int
	scale    float64 // from a sum over ordered pairs to the operator
}

// splitOperators returns the places of the operators that are measured term by term, and the others.
func splitOperators(m *model.Model, operators []string) (listed []int, correlations []correlation) {
	const mostTermsPerSite = 8 // above which transforms are quicker
	for i, text := range operators {
		name, _ := observable.Parse(text)
		if name.Shell == 0 || len(m.Sides) == 0 {
			listed = append(listed, i)
			continue
		}
		index := slices.IndexFunc(correlations, func(c correlation) bool { return c.axes == name.Axes })
		if index < 0 {
			index = len(correlations)
			correlations = append(correlations, correlation{axes: name.Axes})
		}
		c := &correlations[index]
		scale := m.Unit * m.Unit / float64(2*m.PairsAt(name.Shell))
		c.members = append(c.members, member{operator: i, shell: name.Shell, scale: scale})
		c.terms += m.TermCount(text)
	}

	var long []correlation
	for _, c := range correlations {
		if c.terms > mostTermsPerSite*m.Sites {
			long = append(long, c)
			continue
		}
		for _, each := range c.members {
			listed = append(listed, each.operator)
		}
	}
	return listed, long
}

// A remainder is what the transforms miss of an operator, since they take products of single spins' values.
type remainder struct {
	operator int
	terms    []spin.Term
}

// connected returns the remainders of the members whose distance occurs inside a tile.
func (c correlation) connected(w termWriter) (remainders []remainder) {
	within := map[int]bool{}
	for j, k := range w.pairsInTiles() {
		within[w.Shells().Of(j, k)] = true
	}
	for _, each := range c.members {
		if !within[each.shell] {
			continue
		}
		terms := w.connected(c.axes, func(j, k int) float64 {
			if w.Shells().Of(j, k) != each.shell {
				return 0
			}
			return each.scale
		})
		remainders = append(remainders, remainder{operator: each.operator, terms: terms})
	}
	return remainders
}

// A correlator adds up a correlation, for one goroutine. Each group adds the weighted products of its spins'
// transforms. The way back to distances is linear, so it is taken once for each row.
type correlator struct {
	correlation
	transform *spectrum.Correlator
	summer    *spectrum.Summer
	products  *weigher
	sums      [RowsAtOnce][]float64 // of the products, for the rows last seen
}

func newCorrelator(c correlation, plan *spectrum.Plan, tier *kernel.Tier) *correlator {
	r := &correlator{
		correlation: c,
		transform:   plan.NewCorrelator(tier, c.axes[0] != c.axes[1]),
		summer:      plan.NewSummer(),
		products:    newWeigher(tier, plan.Products()),
	}
	for i := range r.sums {
		r.sums[i] = make([]float64, plan.Products())
	}
	return r
}

func (c *correlator) add(row int, f *factors, weight *Weight) {
	for site := range c.transform.A {
		c.transform.A[site] = *f.Spin(site, c.axes[0])
		if c.axes[0] != c.axes[1] {
			c.transform.B[site] = *f.Spin(site, c.axes[1])
		}
	}
	c.transform.Apply(c.products.values)
	c.products.add(c.sums[row%RowsAtOnce], weight)
}

// flush moves a row's sums to its operators.
func (c *correlator) flush(row int, operators []float64) {
	byShell := c.summer.Sum(c.sums[row%RowsAtOnce])
	for _, each := range c.members {
		operators[each.operator] += each.scale * byShell[each.shell]
	}
	clear(c.sums[row%RowsAtOnce])
}
