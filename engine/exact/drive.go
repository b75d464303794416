package exact

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// drive is H(t) = −Σ weight·schedule(t)·(product of spins), with each schedule held once, however many terms of a
// lattice share it. Its methods return the same terms in the same order at all times, even those that are zero.
type drive struct {
	schedules []quench.Schedule // a constant has one point
	terms     []drivenTerm      // in the order of the model's Interactions
	constant  bool
}

type drivenTerm struct {
	factors  []spin.Factor
	weight   float64
	schedule int // an index into the schedules
}

func newDrive(m *model.Model) drive {
	interactions := m.Interactions()
	d := drive{constant: true, terms: make([]drivenTerm, 0, len(interactions))}

	var lastSchedule model.ScheduleKey // terms that share one follow each other
	for _, interaction := range interactions {
		if interaction.Key() != lastSchedule {
			lastSchedule = interaction.Key()
			d.addSchedule(interaction.Strength)
		}
		term := drivenTerm{factors: interaction.Factors, weight: interaction.Weight, schedule: len(d.schedules) - 1}
		d.terms = append(d.terms, term)
	}
	return d
}

func (d *drive) addSchedule(s quench.Schedule) {
	if s.IsConstant() {
		s = s[:1]
	} else {
		d.constant = false
	}
	d.schedules = append(d.schedules, s)
}

// withStrengths returns the terms of H with strength(i) in place of schedule i.
func (d drive) withStrengths(strength func(schedule int) float64) []spin.Term {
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
	return d.withStrengths(func(i int) float64 { return d.schedules[i].At(t) })
}

// before returns the limit of H as time rises to t.
func (d drive) before(t float64) []spin.Term {
	return d.withStrengths(func(i int) float64 { return model.Before(d.schedules[i], t) })
}

// across returns H(from), and how much it changes until just before to.
func (d drive) across(from, to float64) (first, change []spin.Term) {
	first = d.at(from)
	change = d.before(to)
	subtractTerms(change, first)
	return first, change
}

// subtractTerms takes the terms of one drive at two times.
func subtractTerms(from, terms []spin.Term) {
	for i := range from {
		from[i].Coeff -= terms[i].Coeff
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

// magnitudesUntil returns the terms of H with an upper bound on ∫₀ᵗ|strength| dt′ in place of each strength.
// Their norm is about the most phase that a state gathers, which sets the length of its series.
func (d drive) magnitudesUntil(t float64) []spin.Term { return d.integrator(math.Abs)(t) }

// integrator returns a function that gives, for times that rise from call to call, the terms of H
// with ∫₀ᵗ f(strength) dt′ in place of each strength.
func (d drive) integrator(f func(float64) float64) func(t float64) []spin.Term {
	integrals := make([]runningIntegral, len(d.schedules))
	for i, s := range d.schedules {
		integrals[i] = runningIntegral{schedule: s, f: f, reached: quench.Point{Time: 0, Value: s.At(0)}}
	}
	return func(t float64) []spin.Term {
		return d.withStrengths(func(i int) float64 { return integrals[i].until(t) })
	}
}

// runningIntegral is ∫₀ᵗ f(schedule) dt′ by trapezoids between the knots. That is exact if f is linear, and an upper
// bound if it is convex, so it needs no quadrature nodes. gonum's Trapezoidal would start again from 0 for each row.
type runningIntegral struct {
	schedule quench.Schedule
	f        func(float64) float64

	nextKnot int
	reached  quench.Point // the last knot passed, or the point at t = 0
	sum      float64      // until there
}

func (r *runningIntegral) until(t float64) float64 {
	for ; r.nextKnot < len(r.schedule) && r.schedule[r.nextKnot].Time <= t; r.nextKnot++ {
		if knot := r.schedule[r.nextKnot]; knot.Time > 0 {
			r.sum += r.areaTo(knot)
			r.reached = knot
		}
	}
	return r.sum + r.areaTo(quench.Point{Time: t, Value: r.schedule.At(t)})
}

func (r *runningIntegral) areaTo(p quench.Point) float64 {
	return (p.Time - r.reached.Time) * (r.f(r.reached.Value) + r.f(p.Value)) / 2
}
