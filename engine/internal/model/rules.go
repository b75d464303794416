package model

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// A rule is a [Function] with its moments by name.
type rule struct {
	moments    []string
	at         func(t float64, moments, columns []float64)
	directions []int
	margins    func(t float64, moments []float64) []formula.Margin
}

// rule takes the name of one column.
func (m *Model) rule(text string) rule {
	name, _ := observable.Parse(text)
	switch {
	case m.lacks(text):
		return rule{moments: []string{"mz"}, at: func(_ float64, _, columns []float64) { columns[0] = math.NaN() }}
	case text == observable.Squeezing:
		return m.squeezing()
	case name.Kind == observable.Variance, name.Kind == observable.Covariance:
		return m.variance(name.Axes)
	case name.Kind == observable.Correlation:
		return m.correlator(name.Axes, []int{name.Shell})
	}
	return rule{moments: []string{m.momentOf(text)}}
}

// magnetization names the mean spin along an axis, which for n is z.
func magnetization(axis spin.Axis) string {
	if axis == spin.Number {
		axis = spin.Z
	}
	return "m" + axis.String()
}

// pairsAlong returns the moment behind a covariance along two axes, and the factor on that covariance. n varies as
// Sᶻ does, in either units.
func (m *Model) pairsAlong(axes [2]spin.Axis) (pairs observable.Name, factor float64) {
	factor = 1
	for i, axis := range axes {
		if axis == spin.Number {
			axes[i] = spin.Z
			factor /= m.Unit
		}
	}
	sorted := [2]spin.Axis{min(axes[0], axes[1]), max(axes[0], axes[1])}
	return observable.Name{Kind: observable.Pairs, Axes: sorted}, factor
}

// difference is 0 where a and b differ by no more than their rounding.
func difference(a, b float64) float64 {
	const rounding = 1e-11 // a round allowance for a float64 sum of many terms
	if math.Abs(a-b) < rounding*math.Abs(a) {
		return 0
	}
	return a - b
}

// covariance returns Cov(ΣSᵃ, ΣSᵇ)/N = pairs_ab + δ_ab/4 − N·m_a·m_b. The δ is from the product of a spin with itself,
// which pairs_ab leaves out.
func (m *Model) covariance(axes [2]spin.Axis, pairs, meanA, meanB float64) float64 {
	if axes[0] == axes[1] {
		pairs += m.Unit * m.Unit / 4
	}
	return difference(pairs, float64(m.Sites)*meanA*meanB)
}

// variance gives Cov(ΣSᵃ, ΣSᵇ)/N.
func (m *Model) variance(axes [2]spin.Axis) rule {
	pairs, factor := m.pairsAlong(axes)
	return rule{
		moments: []string{magnetization(axes[0]), pairs.String(), magnetization(axes[1])},
		at: func(_ float64, moments, columns []float64) {
			columns[0] = factor * m.covariance(pairs.Axes, moments[1], moments[0], moments[2])
		},
	}
}

// covarianceAxes are those of the six entries of a [covarianceMatrix].
var covarianceAxes = [6][2]spin.Axis{
	{spin.X, spin.X}, {spin.Y, spin.Y}, {spin.Z, spin.Z},
	{spin.X, spin.Y}, {spin.X, spin.Z}, {spin.Y, spin.Z},
}

// A covarianceMatrix is that of the total spin, over N.
type covarianceMatrix [6]float64

// between returns uᵀ C v.
func (c *covarianceMatrix) between(u, v r3.Vec) float64 {
	return c[0]*u.X*v.X + c[1]*u.Y*v.Y + c[2]*u.Z*v.Z +
		c[3]*(u.X*v.Y+u.Y*v.X) +
		c[4]*(u.X*v.Z+u.Z*v.X) +
		c[5]*(u.Y*v.Z+u.Z*v.Y)
}

// leastAcross returns the least variance along any axis at right angles to a direction. With u and v across it, that
// is the lesser eigenvalue of a 2 × 2 matrix: (C_uu + C_vv)/2 − √((C_uu − C_vv)²/4 + C_uv²).
func (c *covarianceMatrix) leastAcross(direction r3.Vec) float64 {
	notParallel := r3.Vec{X: 1}
	if math.Abs(direction.X) > math.Abs(direction.Y) {
		notParallel = r3.Vec{Y: 1}
	}
	u := r3.Unit(r3.Cross(direction, notParallel))
	v := r3.Unit(r3.Cross(direction, u))

	uu, vv, uv := c.between(u, u), c.between(v, v), c.between(u, v)
	return (uu+vv)/2 - math.Hypot((uu-vv)/2, uv)
}

// squeezing is Wineland's N·min Var(S⊥)/|⟨S⟩|² of the total spin, and NaN where that has no direction.
func (c *covarianceMatrix) squeezing(means []float64) float64 {
	const leastLength = 1e-9 // a round value, far above what rounding leaves of a mean spin of zero
	meanSpin := r3.Vec{X: means[spin.X], Y: means[spin.Y], Z: means[spin.Z]}
	if hasDirection := r3.Norm(meanSpin) > leastLength; !hasDirection {
		return math.NaN()
	}
	return c.leastAcross(meanSpin) / r3.Norm2(meanSpin)
}

// squeezingParts names the magnetizations, and then something of a kind for each entry of a [covarianceMatrix].
func squeezingParts(kind observable.Kind) []string {
	names := []string{"mx", "my", "mz"}
	for _, axes := range covarianceAxes {
		names = append(names, observable.Name{Kind: kind, Axes: axes}.String())
	}
	return names
}

func (m *Model) squeezing() rule {
	at := func(_ float64, moments, columns []float64) {
		means, pairs := moments[:3], moments[3:]
		var c covarianceMatrix
		for i, axes := range covarianceAxes {
			c[i] = m.covariance(axes, pairs[i], means[axes[0]], means[axes[1]])
		}
		columns[0] = c.squeezing(means)
	}
	return rule{moments: squeezingParts(observable.Pairs), directions: []int{0}, at: at}
}

// IntensiveSqueezing gives the squeezing as a function of columns that have a limit on the infinite lattice.
func IntensiveSqueezing() (columns []string, of func(values []float64) float64) {
	return squeezingParts(observable.Covariance), func(values []float64) float64 {
		return (*covarianceMatrix)(values[3:]).squeezing(values[:3])
	}
}

// correlator gives the mean of ⟨Sᵃ_j Sᵇ_k⟩ − ⟨Sᵃ_j⟩⟨Sᵇ_k⟩ over the pairs at each of some distances. Its moments are
// pairs_ab at each distance, and then the means along a and b: the magnetizations if all sites are alike, and
// otherwise those of every site.
func (m *Model) correlator(axes [2]spin.Axis, shells []int) rule {
	pairs, factor := m.pairsAlong(axes)
	var r rule
	for _, shell := range shells {
		r.moments = append(r.moments, pairs.At(shell).String())
	}

	alike := m.alike()
	if alike.count() == 1 {
		r.moments = append(r.moments, magnetization(pairs.Axes[0]), magnetization(pairs.Axes[1]))
		r.at = func(_ float64, moments, columns []float64) {
			means := moments[len(shells):]
			for i := range columns {
				columns[i] = factor * difference(moments[i], means[0]*means[1])
			}
		}
		return r
	}

	for _, axis := range pairs.Axes {
		for site := range m.Sites {
			r.moments = append(r.moments, spin.Factor{Site: site, Axis: axis}.Name())
		}
	}
	r.at = func(_ float64, moments, columns []float64) {
		means := moments[len(shells):]
		a := alike.pooled(means[:m.Sites])
		b := alike.pooled(means[m.Sites:])
		for i, shell := range shells {
			columns[i] = factor * difference(moments[i], meanProduct(a, b, alike.byShell()[shell]))
		}
	}
	return r
}

// meanProduct returns the mean of (a_j·b_k + b_j·a_k)/2 over pairs of sites.
func meanProduct(a, b []float64, pairs []weightedPair) float64 {
	var sum, count float64
	for _, pair := range pairs {
		sum += float64(pair.count) * (a[pair.j]*b[pair.k] + b[pair.j]*a[pair.k])
		count += float64(pair.count)
	}
	return sum / (2 * count)
}

// derived gives a formula of observables. Its moments are those of each observable in turn.
func (m *Model) derived(d observable.Derived) rule {
	var r rule
	parts := make([]rule, len(d.Observables))
	for i, name := range d.Observables {
		parts[i] = m.rule(name)
		for _, place := range parts[i].directions {
			r.directions = append(r.directions, len(r.moments)+place)
		}
		r.moments = append(r.moments, parts[i].moments...)
	}

	r.at = func(t float64, moments, columns []float64) {
		columns[0] = d.At(variables(parts, t, moments)...)
	}
	anyValues := make([]float64, 1+len(parts)) // the number of margins does not depend on them
	if len(d.Margins(anyValues...)) > 0 {
		r.margins = func(t float64, moments []float64) []formula.Margin {
			return d.Margins(variables(parts, t, moments)...)
		}
	}
	return r
}

// variables returns those of a derived formula: the time, and the value of each of its observables.
func variables(observables []rule, t float64, moments []float64) []float64 {
	values := make([]float64, 1+len(observables))
	values[0] = t
	for i, r := range observables {
		own := moments[:len(r.moments)]
		moments = moments[len(own):]
		if r.at == nil {
			values[1+i] = own[0]
		} else {
			r.at(t, own, values[1+i:][:1])
		}
	}
	return values
}
