package paired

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
	axes              [2]spin.Axis
	operators, shells []int
	scales            []float64 // from a sum over ordered pairs to each operator
	terms             int       // that they would take if listed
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
			index, correlations = len(correlations), append(correlations, correlation{axes: name.Axes})
		}
		c := &correlations[index]
		c.operators, c.shells, c.terms = append(c.operators, i), append(c.shells, name.Shell), c.terms+m.TermCount(text)
		c.scales = append(c.scales, m.Unit*m.Unit/float64(2*m.PairsAt(name.Shell)))
	}
	correlations = slices.DeleteFunc(correlations, func(c correlation) bool {
		isShort := c.terms <= mostTermsPerSite*m.Sites
		if isShort {
			listed = append(listed, c.operators...)
		}
		return isShort
	})
	return listed, correlations
}

// A correlator adds up a correlation over the groups of a window of steps, for one goroutine.
type correlator struct {
	correlation
	transform *spectrum.Correlator
	summer    *spectrum.Summer
	products  *weigher
	sums      [stepsPerWindow][]float64 // of the products, for the rows last seen
}

func newCorrelator(c correlation, plan *spectrum.Plan, tier *kernel.Tier) *correlator {
	r := &correlator{correlation: c, transform: plan.NewCorrelator(tier, c.axes[0] != c.axes[1]), summer: plan.NewSummer(), products: newWeigher(tier, plan.Products())}
	for i := range r.sums {
		r.sums[i] = make([]float64, plan.Products())
	}
	return r
}

func (c *correlator) add(row int, m *measurer) {
	for site := range c.transform.A {
		c.transform.A[site] = *m.spin(site, c.axes[0])
		if c.axes[0] != c.axes[1] {
			c.transform.B[site] = *m.spin(site, c.axes[1])
		}
	}
	c.transform.Apply(c.products.values)
	c.products.add(c.sums[row%stepsPerWindow], &m.weight)
}

// flush moves a row's sums to its operators.
func (c *correlator) flush(row int, operators []float64) {
	byShell := c.summer.Sum(c.sums[row%stepsPerWindow])
	for i, operator := range c.operators {
		operators[operator] += c.scales[i] * byShell[c.shells[i]]
	}
	clear(c.sums[row%stepsPerWindow])
}
