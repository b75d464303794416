package exact

import (
	"slices"
	"sort"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// drive is H with each schedule held once, however many terms of a lattice share it.
type drive struct {
	schedules []quench.Schedule
	terms     []drivenTerm // in the order of the model's Interactions
	constant  bool
}

type drivenTerm struct {
	factors  []spin.Factor
	weight   float64
	schedule int
}

func newDrive(m *model.Model) drive {
	interactions := m.Interactions()
	d := drive{constant: true, terms: make([]drivenTerm, 0, len(interactions))}
	var previous quench.Schedule
	for _, interaction := range interactions {
		if s := interaction.Strength; len(s) != len(previous) || &s[0] != &previous[0] {
			previous = s
			if s.IsConstant() {
				s = s[:1]
			}
			d.schedules, d.constant = append(d.schedules, s), d.constant && len(s) == 1
		}
		d.terms = append(d.terms, drivenTerm{interaction.Factors, interaction.Weight, len(d.schedules) - 1})
	}
	return d
}

// weighted returns the terms of H with strength(i) in place of schedule i.
func (d drive) weighted(strength func(schedule int) float64) []spin.Term {
	strengths := make([]float64, len(d.schedules))
	for i := range strengths {
		strengths[i] = strength(i)
	}
	terms := make([]spin.Term, len(d.terms))
	for i, term := range d.terms {
		terms[i] = spin.Term{Coeff: -term.weight * strengths[term.schedule], Factors: term.factors}
	}
	return terms
}

// at returns H(t), which at a jump is the later one.
func (d drive) at(t float64) []spin.Term {
	return d.weighted(func(i int) float64 { return d.schedules[i].At(t) })
}

// before returns the limit of H as time rises to t.
func (d drive) before(t float64) []spin.Term {
	return d.weighted(func(i int) float64 {
		s := d.schedules[i]
		if next := sort.Search(len(s), func(k int) bool { return s[k].Time >= t }); next < len(s) && s[next].Time == t {
			return s[next].Value
		}
		return s.At(t)
	})
}

// across returns H(from), and how much it changes until just before to.
func (d drive) across(from, to float64) (first, change []spin.Term) {
	first, change = d.at(from), d.before(to)
	for i := range change {
		change[i].Coeff -= first[i].Coeff
	}
	return first, change
}

// integrator returns a function that gives, for times that rise from call to call, the terms of H
// with ∫₀ᵗ f(strength) dt′ in place of each strength. It sums trapezoids between the knots, which is
// exact if f is linear, and an upper bound if it is convex.
func (d drive) integrator(f func(float64) float64) func(t float64) []spin.Term {
	sums, reached, ahead := make([]float64, len(d.schedules)), make([]quench.Point, len(d.schedules)), slices.Clone(d.schedules)
	for i, s := range d.schedules {
		reached[i].Value = s.At(0)
	}
	area := func(from, to quench.Point) float64 { return (to.Time - from.Time) * (f(from.Value) + f(to.Value)) / 2 }
	return func(t float64) []spin.Term {
		return d.weighted(func(i int) float64 {
			for ; len(ahead[i]) > 0 && ahead[i][0].Time <= t; ahead[i] = ahead[i][1:] {
				if knot := ahead[i][0]; knot.Time > 0 {
					sums[i], reached[i] = sums[i]+area(reached[i], knot), knot
				}
			}
			return sums[i] + area(reached[i], quench.Point{Time: t, Value: d.schedules[i].At(t)})
		})
	}
}

// kinks returns 0, the knots of all schedules before end, and end. Between them H is linear in t.
func (d drive) kinks(end float64) []float64 {
	times := []float64{0, end}
	for _, s := range d.schedules {
		for _, point := range s {
			if len(s) > 1 && point.Time > 0 && point.Time < end {
				times = append(times, point.Time)
			}
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}
