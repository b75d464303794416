// Package spatial arranges the observables that have a column for each site or distance, for the
// charts and images of the lattice and of the light cone.
//
// Start with [Families], which gathers such columns from a snapshot. [Family.Scale] fits colours to their values,
// and [Flatten] lays the sites out in a plane. The package draws nothing itself.
//
// Its thresholds only decide what is shown. They are round guesses, which trade hiding a faint signal against
// colouring noise.
package spatial

import (
	"math"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
)

// Family is the results of an observable such as each_z or corr_zz.
type Family struct {
	quench.Family
	Times   []float64
	Series  []engine.Series // of Columns
	Trusted int             // the number of leading rows in which every column is trusted
}

// Families returns those of a run.
func Families(s *engine.Snapshot) []Family {
	if len(s.Families) == 0 {
		return nil
	}
	index := make(map[string]int, len(s.Observables))
	for i, series := range s.Observables {
		index[series.Name] = i
	}

	var joined []Family
	for _, family := range s.Families {
		f := Family{Family: family, Times: s.Times, Trusted: len(s.Times)}
		for _, column := range family.Columns {
			series := s.Observables[index[column]]
			if first := slices.Index(series.Trusted[:f.Trusted], false); first >= 0 {
				f.Trusted = first
			}
			f.Series = append(f.Series, series)
		}
		if len(f.Series) > 0 {
			joined = append(joined, f)
		}
	}
	return joined
}

// OfSites reports whether the columns are sites, and not distances.
func (f Family) OfSites() bool { return f.Distances == nil }

// Places returns the distance of each column, or the number of its site.
func (f Family) Places() []float64 {
	if !f.OfSites() {
		return f.Distances
	}
	numbers := make([]float64, len(f.Series))
	for i := range numbers {
		numbers[i] = float64(i)
	}
	return numbers
}

// At returns the values of all columns in a row, and their errors.
func (f Family) At(row int) (values, errors []float64) {
	for _, series := range f.Series {
		values = append(values, series.Value[row])
		errors = append(errors, series.Err[row])
	}
	return values, errors
}

// SharpRow returns the last trusted row whose errors are small on the scale, so that what differs
// between sites is no noise. That may be the first row.
func (f Family) SharpRow(scale Scale) int {
	const share = 0.025 // about a third of a step of a terminal's colours
	for row := f.Trusted - 1; row > 0; row-- {
		if _, errors := f.At(row); slices.Max(errors) < share*scale.span() {
			return row
		}
	}
	return 0
}

// Reached returns the number of distances to draw: those that correlations have reached while
// trusted, and a margin. Of sites it is all.
func (f Family) Reached(scale Scale) int {
	// Lengths are in units of the least distance.
	const (
		margin   = 1.3
		step     = 2 // so that a live chart holds still
		shortest = 5
		rounding = 1e-9
	)
	if f.OfSites() {
		return len(f.Series)
	}
	unit := f.Distances[0]
	steps := math.Ceil(margin * f.furthestSignal(scale) / unit / step)
	limit := unit * max(step*steps, shortest)

	beyond := func(r float64) bool { return r > limit*(1+rounding) }
	if count := slices.IndexFunc(f.Distances, beyond); count > 0 {
		return count
	}
	return len(f.Series)
}

// furthestSignal returns the greatest distance at which a trusted value is surely more than faint, or 0.
func (f Family) furthestSignal(scale Scale) float64 {
	const (
		faint  = 0.005 // of the scale
		errors = 5     // since one stray value among all would widen the chart
	)
	furthest := 0.0
	for i, series := range f.Series {
		for row, value := range series.Value[:f.Trusted] {
			if math.Abs(value)-errors*series.Err[row] > faint*scale.size() {
				furthest = f.Distances[i]
			}
		}
	}
	return furthest
}

// Cleared returns the trusted values of a column for a map, within the scale, and NaN where noise hides them.
// A correlator that is within its noise of zero is zero, since the square root would make colours of that noise.
func (f Family) Cleared(column int, scale Scale) []float64 {
	const hiddenParts = 10 // a value is not called zero if its noise could hide one part in so many of the scale
	series := f.Series[column]
	values := slices.Clone(series.Value[:f.Trusted])
	for row, value := range values {
		noise := noiseErrors * series.Err[row]
		maybeZero := !f.OfSites() && math.Abs(value) < noise
		switch {
		case scale.TooNoisy(series.Err[row]), maybeZero && noise > scale.size()/hiddenParts:
			values[row] = math.NaN()
		case maybeZero:
			values[row] = 0
		default:
			values[row] = max(min(value, scale.Max), scale.Min)
		}
	}
	return values
}

// Edges returns the bounds of the stretches nearest to each of some rising places.
func Edges(places []float64) []float64 {
	last := len(places) - 1
	if last == 0 {
		return []float64{places[0] - 0.5, places[0] + 0.5}
	}
	edges := []float64{places[0] - (places[1]-places[0])/2}
	for i := range last {
		edges = append(edges, (places[i]+places[i+1])/2)
	}
	return append(edges, places[last]+(places[last]-places[last-1])/2)
}
