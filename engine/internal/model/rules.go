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
	switch name, _ := observable.Parse(text); {
	case text == observable.Squeezing:
		return m.squeezing()
	case name.Kind == observable.Variance:
		return m.variance(name.Axes)
	case name.Kind == observable.Correlation:
		return m.correlator(name.Axes, []int{name.Shell})
	}
	return rule{moments: []string{text}}
}

func magnetization(axis spin.Axis) string { return "m" + min(axis, spin.Z).String() }

// pairsAlong returns the moment behind a covariance along two axes, and its factor: n varies as Sᶻ does, in either units.
func (m *Model) pairsAlong(axes [2]spin.Axis) (pairs observable.Name, factor float64) {
	factor = 1
	for i, axis := range axes {
		if axis == spin.Number {
			axes[i], factor = spin.Z, factor/m.Unit
		}
	}
	return observable.Name{Kind: observable.Pairs, Axes: [2]spin.Axis{min(axes[0], axes[1]), max(axes[0], axes[1])}}, factor
}

// difference is 0 where a and b differ by no more than their rounding.
func difference(a, b float64) float64 {
	if math.Abs(a-b) < 1e-11*math.Abs(a) {
		return 0
	}
	return a - b
}

// covariance returns Cov(ΣSᵃ, ΣSᵇ)/N from pairs_ab and the two magnetizations.
func (m *Model) covariance(axes [2]spin.Axis, pairs, meanA, meanB float64) float64 {
	if axes[0] == axes[1] {
		pairs += m.Unit * m.Unit / 4
	}
	return difference(pairs, float64(m.Sites)*meanA*meanB)
}

func (m *Model) variance(axes [2]spin.Axis) rule {
	pairs, factor := m.pairsAlong(axes)
	return rule{moments: []string{magnetization(axes[0]), pairs.String()}, at: func(_ float64, in, out []float64) {
		out[0] = factor * m.covariance(pairs.Axes, in[1], in[0], in[0])
	}}
}

// squeezing is N·min Var(S⊥)/|⟨S⟩|² of the total spin, and NaN where that has no direction.
func (m *Model) squeezing() rule {
	const leastLength = 1e-9
	all := [...][2]spin.Axis{{spin.X, spin.X}, {spin.Y, spin.Y}, {spin.Z, spin.Z}, {spin.X, spin.Y}, {spin.X, spin.Z}, {spin.Y, spin.Z}}
	r := rule{moments: []string{"mx", "my", "mz"}, directions: []int{0}}
	for _, axes := range all {
		r.moments = append(r.moments, observable.Name{Kind: observable.Pairs, Axes: axes}.String())
	}
	r.at = func(_ float64, in, out []float64) {
		mean := r3.Vec{X: in[0], Y: in[1], Z: in[2]}
		out[0] = math.NaN()
		if !(r3.Norm(mean) > leastLength) {
			return
		}
		var c [len(all)]float64
		for i, axes := range all {
			c[i] = m.covariance(axes, in[3+i], in[axes[0]], in[axes[1]])
		}
		between := func(u, v r3.Vec) float64 {
			return c[0]*u.X*v.X + c[1]*u.Y*v.Y + c[2]*u.Z*v.Z + c[3]*(u.X*v.Y+u.Y*v.X) + c[4]*(u.X*v.Z+u.Z*v.X) + c[5]*(u.Y*v.Z+u.Z*v.Y)
		}
		aside := r3.Vec{X: 1}
		if math.Abs(mean.X) > math.Abs(mean.Y) {
			aside = r3.Vec{Y: 1}
		}
		u := r3.Unit(r3.Cross(mean, aside))
		v := r3.Unit(r3.Cross(mean, u))
		uu, vv := between(u, u), between(v, v)
		out[0] = ((uu+vv)/2 - math.Hypot((uu-vv)/2, between(u, v))) / r3.Norm2(mean)
	}
	return r
}

// correlator gives ⟨SᵃSᵇ⟩ − ⟨Sᵃ⟩⟨Sᵇ⟩ at some distances. Sites that are alike share their mean.
func (m *Model) correlator(axes [2]spin.Axis, shells []int) rule {
	pairs, factor := m.pairsAlong(axes)
	alike, r := m.alike(), rule{}
	for _, shell := range shells {
		r.moments = append(r.moments, pairs.At(shell).String())
	}
	for _, axis := range pairs.Axes {
		if len(alike.first) == 1 {
			r.moments = append(r.moments, magnetization(axis))
			continue
		}
		for site := range m.Sites {
			r.moments = append(r.moments, spin.Factor{Site: site, Axis: axis}.Name())
		}
	}
	r.at = func(_ float64, in, out []float64) {
		means := in[len(shells):]
		if len(alike.first) == 1 {
			for i := range out {
				out[i] = factor * difference(in[i], means[0]*means[1])
			}
			return
		}
		a, b := alike.pooled(means[:m.Sites]), alike.pooled(means[m.Sites:])
		for i, shell := range shells {
			var products, count float64
			for _, pair := range alike.byShell()[shell] {
				products, count = products+float64(pair.count)*(a[pair.j]*b[pair.k]+b[pair.j]*a[pair.k]), count+float64(pair.count)
			}
			out[i] = factor * difference(in[i], products/(2*count))
		}
	}
	return r
}

// pooled replaces each site's value by the mean over its class.
func (c *classes) pooled(values []float64) []float64 {
	pooled := make([]float64, len(values))
	for site, class := range c.of {
		pooled[c.first[class]] += values[site] / float64(c.size[class])
	}
	for site, class := range c.of {
		pooled[site] = pooled[c.first[class]]
	}
	return pooled
}

func (m *Model) derived(d observable.Derived) rule {
	var r rule
	parts := make([]rule, len(d.Observables))
	for i, name := range d.Observables {
		parts[i] = m.rule(name)
		for _, first := range parts[i].directions {
			r.directions = append(r.directions, len(r.moments)+first)
		}
		r.moments = append(r.moments, parts[i].moments...)
	}
	variables := func(t float64, in []float64) []float64 {
		values := make([]float64, 1+len(parts))
		values[0] = t
		for i, part := range parts {
			values[1+i] = in[0]
			if part.at != nil {
				part.at(t, in[:len(part.moments)], values[1+i:][:1])
			}
			in = in[len(part.moments):]
		}
		return values
	}
	r.at = func(t float64, in, out []float64) { out[0] = d.At(variables(t, in)...) }
	if len(d.Margins(make([]float64, 1+len(parts))...)) > 0 {
		r.margins = func(t float64, in []float64) []formula.Margin { return d.Margins(variables(t, in)...) }
	}
	return r
}
