package model

import (
	"math"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// Range is the values that an observable can have in any state.
type Range struct{ Low, High float64 }

// Unbounded is the range of a derived column, of which nothing is known.
var Unbounded = Range{Low: math.Inf(-1), High: math.Inf(1)}

// Width is +Inf for a range without ends.
func (r Range) Width() float64 { return r.High - r.Low }

func plusOrMinus(bound float64) Range { return Range{Low: -bound, High: bound} }
func zeroTo(bound float64) Range      { return Range{Low: 0, High: bound} }

// Range takes the name of a moment, or of a column that is not derived.
func (m *Model) Range(text string) Range {
	name, _ := observable.Parse(text)
	onePair := m.halfWidth(name.Axes[0]) * m.halfWidth(name.Axes[1]) // the largest covariance of two sites
	allPairs := float64(m.Sites) * onePair                           // and that of their sums, over N

	switch {
	case text == Loschmidt, text == observable.Squeezing:
		return zeroTo(math.Inf(1))
	case text == Energy:
		return plusOrMinus(m.mostEnergy())
	case text == "mn", text == "nn":
		return zeroTo(1)
	case isBondMean(text), name.Kind == observable.Correlation, name.Kind == observable.Pairs && name.Shell > 0:
		return plusOrMinus(onePair)
	case name.IsInternal():
		return plusOrMinus(allPairs)
	case name.Kind == observable.Variance:
		return zeroTo(allPairs)
	case name.Kind == observable.Staggered && name.Axes[0] == spin.Number:
		return plusOrMinus(1) // where the sublattices differ in size
	case name.Kind == observable.Staggered, isMagnetization(text):
		return plusOrMinus(m.Unit / 2)
	}
	return m.productRange(text)
}

func (m *Model) ranges(names []string) []Range {
	var ranges []Range
	for _, name := range names {
		ranges = append(ranges, m.Range(name))
	}
	return ranges
}

// halfWidth is half the range of one spin's component, or of its occupation.
func (m *Model) halfWidth(axis spin.Axis) float64 {
	if axis == spin.Number {
		return 0.5
	}
	return m.Unit / 2
}

func (m *Model) productRange(text string) Range {
	factors, err := spin.ParseProduct(text, m.Whole().Sites)
	if err != nil {
		return Unbounded
	}
	r := zeroTo(1) // of a product of occupations
	for _, factor := range factors {
		if factor.Axis != spin.Number {
			r = plusOrMinus(r.High * m.Unit / 2)
		}
	}
	return r
}

// mostEnergy bounds |H|/N by the sum of its terms, each at its strongest and with ½ for each spin.
func (m *Model) mostEnergy() float64 {
	peaks := peakSizes{}
	total := 0.0
	for _, terms := range [][]Interaction{m.Constants, m.Fields, m.Couplings} {
		for _, term := range terms {
			total += math.Ldexp(peaks.of(term), -len(term.Factors))
		}
	}
	for _, coupling := range m.LongRange {
		for _, sum := range coupling.Pairs.Sums { // which count each pair twice
			total += peaks.of(coupling.Interaction) * sum / 8
		}
	}
	return total / float64(m.Sites)
}

// peakSizes remembers the largest size of each schedule over time, since many terms share one.
type peakSizes map[ScheduleKey]float64

// of returns the largest size of a term's coefficient.
func (p peakSizes) of(term Interaction) float64 {
	peak, isKnown := p[term.Key()]
	if !isKnown {
		for _, point := range term.Strength {
			peak = max(peak, math.Abs(point.Value))
		}
		p[term.Key()] = peak
	}
	return math.Abs(term.Weight) * peak
}
