package exact

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/quench"
)

// infiniteLayout says how the table's columns follow from the parts that are summed over boxes.
type infiniteLayout struct {
	columns []infiniteColumn
	parts   []quantity
	// boxObservables takes every correlator at all the distances in a box, since the furthest tell what larger boxes
	// would add.
	boxObservables []string

	sharedDistances []int
}

// An infiniteColumn is a function of the time and of the values of all parts.
type infiniteColumn struct {
	name string
	at   func(t float64, parts []float64) float64
	part int // that the column is, or noPart
}

const noPart = -1

func newInfiniteLayout(s quench.Settings) infiniteLayout {
	l := infiniteLayout{sharedDistances: sharedDistances(s)}
	names := s.Columns()
	for _, text := range names[:len(names)-len(s.Derived)] {
		if name, _ := observable.Parse(text); name.Shell <= len(l.sharedDistances) {
			l.columns = append(l.columns, l.column(text))
		}
	}
	for _, derived := range s.Derived {
		parsed, _ := observable.ParseDerived(derived.Formula)
		l.columns = append(
			l.columns,
			l.function(derived.Name, parsed.Observables, func(t float64, in []float64) float64 {
				return parsed.At(append([]float64{t}, in...)...)
			}),
		)
	}
	return l
}

// column adds the parts that an observable needs.
func (l *infiniteLayout) column(text string) infiniteColumn {
	if text == observable.Squeezing {
		arguments, squeezing := model.IntensiveSqueezing()
		return l.function(text, arguments, func(_ float64, in []float64) float64 { return squeezing(in) })
	}

	held := quantity{name: text}
	if name, _ := observable.Parse(text); name.Shell > 0 {
		held = correlatorAt(name, l.sharedDistances[name.Shell-1])
	}
	if !slices.Contains(l.parts, held) {
		l.parts = append(l.parts, held)
	}
	if !slices.Contains(l.boxObservables, held.name) {
		l.boxObservables = append(l.boxObservables, held.name)
	}
	part := slices.Index(l.parts, held)
	return infiniteColumn{name: text, part: part, at: func(_ float64, parts []float64) float64 { return parts[part] }}
}

func (l *infiniteLayout) function(name string, arguments []string, f func(float64, []float64) float64) infiniteColumn {
	var columns []infiniteColumn
	for _, argument := range arguments {
		columns = append(columns, l.column(argument))
	}
	at := func(t float64, parts []float64) float64 {
		in := make([]float64, len(columns))
		for i, column := range columns {
			in[i] = column.at(t, parts)
		}
		return f(t, in)
	}
	return infiniteColumn{name: name, at: at, part: noPart}
}

// evaluate returns the column's rows. The errors of the parts are no noise, and may all push one way. So a function's
// error is the sum of how far each of them moves it.
func (c infiniteColumn) evaluate(parts *InfiniteTable) (values, errs []float64) {
	if c.part != noPart {
		return parts.Values[c.part], parts.Errors[c.part]
	}

	in := make([]float64, len(parts.Values))
	for row, t := range parts.Times {
		for i := range in {
			in[i] = parts.Values[i][row]
		}
		value := c.at(t, in)
		if math.IsInf(value, 0) {
			value = math.NaN()
		}

		err := 0 * value
		arePartsSharp := true
		for i, own := range in {
			arePartsSharp = arePartsSharp && parts.Errors[i][row] <= leastError
			in[i] = own + parts.Errors[i][row]
			above := c.at(t, in)
			in[i] = own - parts.Errors[i][row]
			below := c.at(t, in)
			in[i] = own
			err += max(math.Abs(above-value), math.Abs(below-value))
		}
		isAtPole := arePartsSharp && err > InfiniteTolerance // as 0/0 is at the start
		if isAtPole || math.IsNaN(err) {
			value, err = math.NaN(), math.NaN()
		}
		values = append(values, value)
		errs = append(errs, max(err, leastError))
	}
	return values, errs
}
