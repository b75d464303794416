package model

import (
	"math"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// Range is the values that an observable can have in any state.
type Range struct{ Low, High float64 }

// Unbounded is the range of a derived column, of which nothing is known.
var Unbounded = Range{math.Inf(-1), math.Inf(1)}

// Width is +Inf for a range without ends.
func (r Range) Width() float64 { return r.High - r.Low }

func plusOrMinus(bound float64) Range { return Range{-bound, bound} }

// Range takes the name of a moment, or of a column that is not derived.
func (m *Model) Range(text string) Range {
	name, _ := observable.Parse(text)
	covariance := m.halfWidth(name.Axes[0]) * m.halfWidth(name.Axes[1]) // its largest, on one pair of sites
	switch {
	case text == Loschmidt, text == observable.Squeezing:
		return Range{0, math.Inf(1)}
	case text == Energy:
		return plusOrMinus(m.mostEnergy())
	case text == "zz", name.Kind == observable.Correlation, name.Kind == observable.Pairs && name.Shell > 0:
		return plusOrMinus(covariance)
	case name.Kind == observable.Pairs:
		return plusOrMinus(float64(m.Sites) * covariance)
	case name.Kind == observable.Variance:
		return Range{0, float64(m.Sites) * covariance}
	case name.Kind == observable.Staggered && name.Axes[0] == spin.Number:
		return plusOrMinus(1) // where the sublattices differ in size
	case name.Kind == observable.Staggered, text == "mx", text == "my", text == "mz":
		return plusOrMinus(m.Unit / 2)
	}
	return m.productRange(text)
}

// halfWidth is half the range of one spin's component, or of its occupation.
func (m *Model) halfWidth(axis spin.Axis) float64 {
	if axis == spin.Number {
		return 0.5
	}
	return m.Unit / 2
}

func (m *Model) productRange(text string) Range {
	factors, err := spin.ParseProduct(text, m.Sites)
	if err != nil {
		return Unbounded
	}
	r := Range{0, 1} // of a product of occupations
	for _, factor := range factors {
		if factor.Axis != spin.Number {
			r = plusOrMinus(r.High * m.Unit / 2)
		}
	}
	return r
}

// newSizer returns a function that gives the largest size of a term over time. Many terms share a schedule.
func newSizer() func(Interaction) float64 {
	strongest := map[ScheduleKey]float64{}
	return func(term Interaction) float64 {
		if _, isKnown := strongest[term.Key()]; !isKnown {
			for _, point := range term.Strength {
				strongest[term.Key()] = max(strongest[term.Key()], math.Abs(point.Value))
			}
		}
		return math.Abs(term.Weight) * strongest[term.Key()]
	}
}

// mostEnergy bounds |H|/N by the sum of its terms, each at its strongest.
func (m *Model) mostEnergy() float64 {
	sizeOf := newSizer()
	total := 0.0
	for _, terms := range [][]Interaction{m.Constants, m.Fields, m.Couplings} {
		for _, term := range terms {
			total += math.Ldexp(sizeOf(term), -len(term.Factors))
		}
	}
	for _, coupling := range m.LongRange {
		for _, sum := range m.Pairs.Sums { // which count each pair twice
			total += sizeOf(coupling.Interaction) * sum / 8
		}
	}
	return total / float64(m.Sites)
}
