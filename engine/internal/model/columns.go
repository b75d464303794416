package model

import (
	"fmt"
	"math"
	"slices"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/observable"
	"weiss/engine/quench"
)

// Columns says how the observables of some settings follow from moments: the expectation values of
// sums of products, which can be added up over trajectories. It is read-only.
type Columns struct {
	Names                []string // the settings' Columns
	Moments              []string // with Loschmidt, if that is observed
	Ranges, MomentRanges []Range
	// Lacking marks the columns that vacancies leave without a site or a pair, and so without a value.
	Lacking []bool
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

	// Directions are the mean spins by whose length the columns divide, each as the place in Moments of its mx, which
	// my and mz follow. The columns' errors mean nothing where one may be zero.
	Directions []int
	// Margins may be nil. The columns' errors mean nothing where a margin is within the noise.
	Margins func(t float64, moments []float64) []formula.Margin
}

// SharedMoments returns the moments that every column uses. Before them stands one for each column, which only it uses.
func (f Function) SharedMoments() []int { return f.Moments[len(f.Columns):] }

// NewColumns takes the model of valid settings. Its errors are *quench.Error.
func NewColumns(m *Model, s quench.Settings) (*Columns, error) {
	formulas := make([]observable.Derived, len(s.Derived))
	observed := slices.Clone(s.Observe) // and those that the formulas take
	for i, derived := range s.Derived {
		formulas[i], _ = observable.ParseDerived(derived.Formula)
		observed = append(observed, formulas[i].Observables...)
	}
	if err := m.checkPairs(observed); err != nil {
		return nil, err
	}

	c := &Columns{Names: s.Columns(), Typical: m.typical(observed)}
	plainNames := c.Names[:len(c.Names)-len(formulas)]

	momentPlaces := map[string]int{}
	for _, group := range m.groupColumns(plainNames) {
		c.addFunction(m.groupRule(group), group.columns, momentPlaces)
	}
	for i, f := range formulas {
		c.addFunction(m.derived(f), []int{len(plainNames) + i}, momentPlaces)
	}

	for _, name := range plainNames {
		c.Lacking = append(c.Lacking, m.lacks(name))
	}
	for _, f := range formulas {
		c.Lacking = append(c.Lacking, slices.ContainsFunc(f.Observables, m.lacks))
	}
	c.Ranges = append(m.ranges(plainNames), slices.Repeat([]Range{Unbounded}, len(formulas))...)
	c.MomentRanges = m.ranges(c.Moments)
	return c, nil
}

// A columnGroup is the columns of one [Function]: a single one, or the distances of a correlator, which share the
// work on their means.
type columnGroup struct {
	firstName string
	columns   []int
	shells    []int // of each column of a correlator
}

func (m *Model) groupColumns(names []string) []*columnGroup {
	var groups []*columnGroup
	correlators := map[observable.Name]*columnGroup{}
	for column, text := range names {
		name, _ := observable.Parse(text)
		if m.lacks(text) {
			name = observable.Name{} // so that it stands alone
		}
		family := name.At(0)

		group := correlators[family]
		if group == nil {
			group = &columnGroup{firstName: text}
			groups = append(groups, group)
		}
		group.columns = append(group.columns, column)
		if name.Kind == observable.Correlation {
			group.shells = append(group.shells, name.Shell)
			correlators[family] = group
		}
	}
	return groups
}

func (m *Model) groupRule(group *columnGroup) rule {
	if name, _ := observable.Parse(group.firstName); len(group.shells) > 0 {
		return m.correlator(name.Axes, group.shells)
	}
	return m.rule(group.firstName)
}

// addFunction also adds those of the rule's moments that have no place yet.
func (c *Columns) addFunction(r rule, columns []int, momentPlaces map[string]int) {
	f := Function{Columns: columns, At: r.at, Directions: r.directions, Margins: r.margins}
	for _, moment := range r.moments {
		place, isKnown := momentPlaces[moment]
		if !isKnown {
			place = len(c.Moments)
			momentPlaces[moment] = place
			c.Moments = append(c.Moments, moment)
		}
		f.Moments = append(f.Moments, place)
	}
	c.Functions = append(c.Functions, f)
}

// mostDistinctPairs limits the products of means that correlators subtract, in each row and for each batch left out.
const mostDistinctPairs = 1 << 21

func (m *Model) checkPairs(observed []string) error {
	for _, text := range observed {
		name, _ := observable.Parse(text)
		if name.Kind == observable.Correlation && m.DistinctPairs() > mostDistinctPairs {
			const format = "is a mean over %d pairs of sites that no symmetry of the quench makes alike; " +
				"the limit is %d, which any 2048 sites meet"
			problem := fmt.Sprintf(format, m.DistinctPairs(), mostDistinctPairs)
			return &quench.Error{Key: "observe", Value: text, Problem: problem}
		}
	}
	return nil
}

// Having marks the columns that need a moment of some kind.
func (c *Columns) Having(isOfKind func(moment string) bool) []bool {
	having := make([]bool, len(c.Names))
	for _, f := range c.Functions {
		has := slices.ContainsFunc(f.Moments, func(moment int) bool { return isOfKind(c.Moments[moment]) })
		for _, column := range f.Columns {
			having[column] = has
		}
	}
	return having
}

// At returns the columns from exact values of the moments.
func (c *Columns) At(t float64, moments []float64) []float64 {
	columns := make([]float64, len(c.Names))
	for _, f := range c.Functions {
		in := make([]float64, len(f.Moments))
		for i, moment := range f.Moments {
			in[i] = moments[moment]
		}
		out := f.exactlyAt(t, in)
		for i, column := range f.Columns {
			columns[column] = out[i]
		}
	}
	return columns
}

// exactlyAt returns the function's columns from exact values of its own moments.
func (f Function) exactlyAt(t float64, moments []float64) []float64 {
	if f.At == nil {
		return moments
	}
	columns := make([]float64, len(f.Columns))
	f.At(t, moments, columns)
	if f.hangsOnRounding(t, moments) {
		columns[0] = math.NaN() // only derived columns have margins, and each is a function of its own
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
	shiftedMargins := f.Margins(t, shifted)

	for i, margin := range f.Margins(t, moments) {
		movement := math.Abs(shiftedMargins[i].Quantity - margin.Quantity)
		if !margin.IsCorner && margin.Distance != 0 && margin.Distance < movement {
			return true
		}
	}
	return false
}
