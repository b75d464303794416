package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

// mostTypical is a round limit. More operators would slow the pilots, and fewer could miss the noisiest.
const mostTypical = 32

// typical returns [Columns.Typical].
func (m *Model) typical(observed []string) []string {
	var operators []string
	for _, text := range Operators(observed) {
		for _, name := range m.typicalOf(text) {
			if len(operators) < mostTypical && !slices.Contains(operators, name) {
				operators = append(operators, name)
			}
		}
	}
	return operators
}

// typicalOf puts the magnetizations along its axes in place of an observable of many sites. For the values of
// each site it adds that of the noisiest one.
func (m *Model) typicalOf(text string) []string {
	name, takesAxes := observable.Parse(text)
	switch {
	case name.Kind == observable.Each:
		noisiest := spin.Factor{Site: m.mostCoupledSite(), Axis: name.Axes[0]}
		return []string{magnetization(name.Axes[0]), noisiest.Name()}
	case takesAxes && name.Kind != observable.Staggered:
		return []string{magnetization(name.Axes[0]), magnetization(name.Axes[1])}
	case text == observable.Squeezing, m.lacks(text):
		return []string{"mx", "my", "mz"}
	}
	return []string{m.momentOf(text)}
}

// mostCoupledSite returns the one whose couplings, each at its strongest, add up to the most.
func (m *Model) mostCoupledSite() int {
	totals := make([]float64, m.Sites)
	peaks := peakSizes{}
	for _, term := range m.Couplings {
		for _, factor := range term.Factors {
			totals[factor.Site] += peaks.of(term)
		}
	}
	for _, coupling := range m.LongRange {
		floats.AddScaled(totals, peaks.of(coupling.Interaction), coupling.Pairs.Sums)
	}
	return floats.MaxIdx(totals)
}
