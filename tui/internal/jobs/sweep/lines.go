package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// Across is the axis on which a family is drawn: the setting that has the most values, and of several the last.
type Across struct {
	Key  string
	Name string // of the places: the key, "cells" for lattices, or "point" where the values are no numbers

	// Lines are the members that differ in that setting alone.
	Lines []Line
}

// Line is members by rising place. Some may have no results yet.
type Line struct {
	Keys, Values []string // of the other settings
	Members      []int
	Places       []float64
}

// Across lays the family out. Runs that share no line all go on one, in their order.
func (f *Family) Across() Across {
	key := 0
	for other := range f.Keys {
		if len(f.distinct(other)) >= len(f.distinct(key)) {
			key = other
		}
	}
	name, placeOf := f.places(key)
	across := Across{Key: f.Keys[key], Name: name}

	without := func(texts []string) []string { return slices.Delete(slices.Clone(texts), key, key+1) }
	for _, i := range f.orderedBy(placeOf, key) {
		values := f.Members[i].Values
		at := slices.IndexFunc(across.Lines, func(l Line) bool { return slices.Equal(l.Values, without(values)) })
		if at < 0 {
			at = len(across.Lines)
			across.Lines = append(across.Lines, Line{Keys: without(f.Keys), Values: without(values)})
		}
		line := &across.Lines[at]
		line.Members = append(line.Members, i)
		line.Places = append(line.Places, placeOf[values[key]])
	}

	if len(across.Lines) < len(f.Members) || len(f.Members) == 1 {
		return across
	}
	var all Line
	for i := range f.Members {
		all.Members = append(all.Members, i)
		all.Places = append(all.Places, float64(i+1))
	}
	return Across{Name: "point", Lines: []Line{all}}
}

// LineOf returns the line that a member is on.
func (a Across) LineOf(member int) Line {
	return a.Lines[slices.IndexFunc(a.Lines, func(l Line) bool { return slices.Contains(l.Members, member) })]
}

func (f *Family) distinct(key int) []string {
	var values []string
	for _, m := range f.Members {
		if !slices.Contains(values, m.Values[key]) {
			values = append(values, m.Values[key])
		}
	}
	return values
}

func (f *Family) orderedBy(placeOf map[string]float64, key int) []int {
	order := make([]int, len(f.Members))
	for i := range order {
		order[i] = i
	}
	place := func(i int) float64 { return placeOf[f.Members[i].Values[key]] }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	return order
}

// places puts the values of a key on an axis: by size if each has its own, and else in their order.
func (f *Family) places(key int) (name string, placeOf map[string]float64) {
	values := f.distinct(key)
	placeOf = map[string]float64{}
	isTaken := map[float64]bool{}
	for _, value := range values {
		if size, known := sizeOf(value); known && !isTaken[size] {
			placeOf[value] = size
			isTaken[size] = true
		}
	}

	switch {
	case len(placeOf) < len(values):
		for i, value := range values {
			placeOf[value] = float64(i + 1)
		}
		return "point", placeOf
	case f.Keys[key] == "lattice":
		return "cells", placeOf
	}
	return f.Keys[key], placeOf
}

// sizeOf is a number, or the product of the sides in 4x6.
func sizeOf(value string) (size float64, known bool) {
	size = 1
	for side := range strings.SplitSeq(value, "x") {
		length, err := strconv.ParseFloat(side, 64)
		if err != nil || math.IsNaN(length) || math.IsInf(length, 0) {
			return 0, false
		}
		size *= length
	}
	return size, true
}

// Reading is a value of one member. It is NaN where the member has none.
type Reading struct {
	Value, Err float64
	Trusted    bool
}

// Series returns an observable of a member, if it has it yet.
func (m Member) Series(observable string) (engine.Series, bool) {
	if m.Snapshot != nil {
		for _, series := range m.Snapshot.Observables {
			if series.Name == observable {
				return series, true
			}
		}
	}
	return engine.Series{}, false
}

// At reads an observable in the row nearest to t. The row must lie within a distance of it.
func (m Member) At(observable string, t, within float64) Reading {
	if series, found := m.Series(observable); found {
		times := m.Snapshot.Times
		row := min(int(math.Round(t/times[min(1, len(times)-1)])), len(times)-1)
		if row >= 0 && math.Abs(times[row]-t) <= within {
			return Reading{Value: series.Value[row], Err: series.Err[row], Trusted: series.Trusted[row]}
		}
	}
	return Reading{Value: math.NaN(), Err: math.NaN()}
}

// Readings are values along a line.
type Readings struct {
	Places, Values, Errors []float64
	Trusted                []bool
}

func (r *Readings) add(place float64, reading Reading) {
	if !math.IsNaN(reading.Value) {
		r.Places = append(r.Places, place)
		r.Values = append(r.Values, reading.Value)
		r.Errors = append(r.Errors, reading.Err)
		r.Trusted = append(r.Trusted, reading.Trusted)
	}
}

// OnlyTrusted leaves the others out.
func (r Readings) OnlyTrusted() Readings {
	var kept Readings
	for i, trusted := range r.Trusted {
		if trusted {
			kept.add(r.Places[i], Reading{Value: r.Values[i], Err: r.Errors[i], Trusted: true})
		}
	}
	return kept
}

// Cut returns an observable at one time, for the members of a line that have a row there.
func (f *Family) Cut(line Line, observable string, t float64) Readings {
	var cut Readings
	for n, i := range line.Members {
		cut.add(line.Places[n], f.Members[i].At(observable, t, timeRounding*t))
	}
	return cut
}

// NearestTime returns that of any member's rows which is closest to t.
func (f *Family) NearestTime(t float64) float64 {
	nearest := 0.0
	for _, i := range f.Sampled() {
		times := f.Members[i].Snapshot.Times
		if own := times[words.NearestRow(times, t)]; math.Abs(own-t) < math.Abs(nearest-t) {
			nearest = own
		}
	}
	return nearest
}

// LackingRow counts the members that have an observable, but no row at t, as where their steps round the rows.
func (f *Family) LackingRow(observable string, t float64) int {
	count := 0
	for _, m := range f.Members {
		if _, found := m.Series(observable); found {
			times := m.Snapshot.Times
			if math.Abs(times[words.NearestRow(times, t)]-t) > timeRounding*t {
				count++
			}
		}
	}
	return count
}

const timeRounding = 1e-9

// Breakdowns returns t_b along a line. Where the norm held to the last row it gives that time, as not Trusted.
func (f *Family) Breakdowns(line Line) Readings {
	var times Readings
	for n, i := range line.Members {
		switch s := f.Members[i].Snapshot; {
		case s == nil:
		case s.Breakdown.Found:
			times.add(line.Places[n], Reading{Value: s.Breakdown.Time, Err: s.Breakdown.Err, Trusted: true})
		case s.Breakdown.Held:
			times.add(line.Places[n], Reading{Value: s.Times[len(s.Times)-1]})
		}
	}
	return times
}

// Reaches returns the last time at which an observable is trusted, along a line.
func (f *Family) Reaches(line Line, observable string) Readings {
	var times Readings
	for n, i := range line.Members {
		if series, found := f.Members[i].Series(observable); found {
			times.add(line.Places[n], Reading{Value: series.Forecast.TrustedTo, Trusted: true})
		}
	}
	return times
}

// LastSharedTime is the last at which every member that trusts an observable at all does so, with a small error if
// the observable has a measure of that.
func (f *Family) LastSharedTime(observable string) float64 {
	shared := math.Inf(1)
	for _, m := range f.Members {
		series, _ := m.Series(observable)
		if t := cmp.Or(series.SharpTo, series.Forecast.TrustedTo); t > 0 {
			shared = min(shared, t)
		}
	}
	if math.IsInf(shared, 1) {
		return 0
	}
	return shared
}

// Grid is an observable over time and place, for a map. Values[i] lies at Places[i], and is NaN where not trusted.
type Grid struct {
	Times, Places []float64
	Values        [][]float64
	Errors        [][]float64
}

// Grid has the finest rows of any member, to the latest time. It takes from each member its nearest row.
func (f *Family) Grid(line Line, observable string) Grid {
	const mostTimes = 2000 // more than any map has pixels for
	every, end := math.Inf(1), 0.0
	for _, i := range line.Members {
		if _, found := f.Members[i].Series(observable); found {
			times := f.Members[i].Snapshot.Times
			every, end = min(every, times[1]), max(end, times[len(times)-1])
		}
	}
	var g Grid
	if end == 0 {
		return g
	}
	g.Times = floats.Span(make([]float64, min(int(math.Round(end/every)), mostTimes)+1), 0, end)

	for n, i := range line.Members {
		m := f.Members[i]
		if _, found := m.Series(observable); !found {
			continue
		}
		values, errors := make([]float64, len(g.Times)), make([]float64, len(g.Times))
		for row, t := range g.Times {
			reading := m.At(observable, t, m.Snapshot.Settings.Every)
			values[row], errors[row] = reading.Value, reading.Err
			if !reading.Trusted {
				values[row] = math.NaN()
			}
		}
		g.Places = append(g.Places, line.Places[n])
		g.Values = append(g.Values, values)
		g.Errors = append(g.Errors, errors)
	}
	return g
}
