package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// mostDistinctPairs limits the products of means that correlators subtract, in each row and for each batch left out.
const mostDistinctPairs = 1 << 21

// Columns says how the observables of some settings follow from moments: the expectation values of
// sums of products, which can be added up over trajectories. It is read-only.
type Columns struct {
	Names                []string // the settings' Columns
	Moments              []string // with Loschmidt, if that is observed
	Ranges, MomentRanges []Range
	// Functions give each of the columns once.
	Functions []Function
	// Typical is a few operators whose noise stands for that of the columns, for pilot runs.
	Typical []string
}

// Function gives some columns from some moments.
type Function struct {
	Moments, Columns []int // places in the lists of the Columns
	// At sets the columns, and is safe for concurrent use. It is nil where a column is a moment.
	At func(t float64, moments, columns []float64)
	// The columns' errors mean nothing where a direction may be zero, or a margin is within the noise. Directions are
	// the places in Moments of the first of mx, my and mz, by whose length they divide. Margins may be nil.
	Directions []int
	Margins    func(t float64, moments []float64) []formula.Margin
}

// SharedMoments returns the moments that every column uses. Before them stands one for each column, which only it uses.
func (f Function) SharedMoments() []int { return f.Moments[len(f.Columns):] }

// NewColumns takes the model of valid settings. Its errors are *quench.Error.
func NewColumns(m *Model, s quench.Settings) (*Columns, error) {
	c := &Columns{Names: s.Columns()}
	places, correlators := map[string]int{}, map[observable.Name]int{}
	var rules []func() rule
	var shells [][]int // of each function
	for column, text := range c.Names[:len(c.Names)-len(s.Derived)] {
		name, _ := observable.Parse(text)
		// The distances of one correlator share the work on their means.
		index, isKnown := correlators[name.At(0)]
		if !isKnown {
			index, shells, c.Functions = len(rules), append(shells, nil), append(c.Functions, Function{})
			rules = append(rules, func() rule { return m.rule(text) })
		}
		if name.Kind == observable.Correlation {
			correlators[name.At(0)], shells[index] = index, append(shells[index], name.Shell)
			rules[index] = func() rule { return m.correlator(name.Axes, shells[index]) }
		}
		c.Functions[index].Columns = append(c.Functions[index].Columns, column)
	}
	observed := slices.Clone(s.Observe)
	for i, given := range s.Derived {
		derived, _ := observable.ParseDerived(given.Formula)
		rules, observed = append(rules, func() rule { return m.derived(derived) }), append(observed, derived.Observables...)
		c.Functions = append(c.Functions, Function{Columns: []int{len(c.Names) - len(s.Derived) + i}})
	}
	if err := m.checkPairs(observed); err != nil {
		return nil, err
	}
	for i := range c.Functions {
		r, f := rules[i](), &c.Functions[i]
		f.At, f.Directions, f.Margins = r.at, r.directions, r.margins
		for _, moment := range r.moments {
			if _, isKnown := places[moment]; !isKnown {
				places[moment], c.Moments = len(c.Moments), append(c.Moments, moment)
			}
			f.Moments = append(f.Moments, places[moment])
		}
	}
	c.Typical = m.typical(observed)
	for _, name := range c.Names[:len(c.Names)-len(s.Derived)] {
		c.Ranges = append(c.Ranges, m.Range(name))
	}
	c.Ranges = append(c.Ranges, slices.Repeat([]Range{Unbounded}, len(s.Derived))...)
	for _, name := range c.Moments {
		c.MomentRanges = append(c.MomentRanges, m.Range(name))
	}
	return c, nil
}

func (m *Model) checkPairs(observed []string) error {
	for _, text := range observed {
		if name, _ := observable.Parse(text); name.Kind == observable.Correlation && m.DistinctPairs() > mostDistinctPairs {
			return &quench.Error{Key: "observe", Value: text, Problem: fmt.Sprintf(
				"is a mean over %d pairs of sites that no symmetry of the quench makes alike; the limit is %d, which any 2048 sites meet", m.DistinctPairs(), mostDistinctPairs)}
		}
	}
	return nil
}

// typical puts the magnetizations along its axes in place of an observable of many sites. For the values of
// each site it adds that of the noisiest one.
func (m *Model) typical(observed []string) (operators []string) {
	const most = 32
	for _, text := range Operators(observed) {
		names := []string{text}
		name, takesAxes := observable.Parse(text)
		switch {
		case name.Kind == observable.Each:
			names = []string{magnetization(name.Axes[0]), spin.Factor{Site: m.busiestSite(), Axis: name.Axes[0]}.Name()}
		case takesAxes && name.Kind != observable.Staggered:
			names = []string{magnetization(name.Axes[0]), magnetization(name.Axes[1])}
		case text == observable.Squeezing:
			names = []string{"mx", "my", "mz"}
		}
		for _, name := range names {
			if len(operators) < most && !slices.Contains(operators, name) {
				operators = append(operators, name)
			}
		}
	}
	return operators
}

// busiestSite returns the one whose couplings, each at its strongest, add up to the most.
func (m *Model) busiestSite() int {
	totals := make([]float64, m.Sites)
	sizeOf := newSizer()
	for _, term := range m.Couplings {
		for _, factor := range term.Factors {
			totals[factor.Site] += sizeOf(term)
		}
	}
	for _, coupling := range m.LongRange {
		floats.AddScaled(totals, sizeOf(coupling.Interaction), m.Pairs.Sums)
	}
	return floats.MaxIdx(totals)
}

// At returns the columns from exact values of the moments.
func (c *Columns) At(t float64, moments []float64) []float64 {
	columns := make([]float64, len(c.Names))
	for _, f := range c.Functions {
		in := make([]float64, len(f.Moments))
		for i, moment := range f.Moments {
			in[i] = moments[moment]
		}
		out := in
		if f.At != nil {
			out = make([]float64, len(f.Columns))
			f.At(t, in, out)
		}
		if f.hangsOnRounding(t, in) {
			out[0] = math.NaN() // only derived columns have margins, and each is a function of its own
		}
		for i, column := range f.Columns {
			columns[column] = out[i]
		}
	}
	return columns
}

// hangsOnRounding reports whether exact moments miss a pole or a jump by no more than their rounding, as
// in floor(2*<mz>) with 0.49999999999999994 for a half. One that they meet exactly is taken to be meant.
func (f Function) hangsOnRounding(t float64, moments []float64) bool {
	const rounding = 1e-13 // a few hundred roundings of a moment near 1
	if f.Margins == nil {
		return false
	}
	shifted := make([]float64, len(moments))
	for i, moment := range moments {
		shifted[i] = moment + rounding*(1+math.Sin(float64(i))/2) // unequally, or a difference would not move
	}
	moved := f.Margins(t, shifted)
	for i, margin := range f.Margins(t, moments) {
		if !margin.IsCorner && margin.Distance != 0 && margin.Distance < math.Abs(moved[i].Quantity-margin.Quantity) {
			return true
		}
	}
	return false
}
