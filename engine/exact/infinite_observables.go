package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// A quantity is an observable that is summed over boxes: a correlator at one distance, or any other.
// Connected correlators and variances add up over boxes that do not touch, as the expansion needs.
type quantity struct {
	name            string // of a correlator, without its distance
	squaredDistance int    // of a correlator, which unlike its shell's number is the same in every box
}

func correlatorAt(name observable.Name, squaredDistance int) quantity {
	return quantity{name: name.At(0).String(), squaredDistance: squaredDistance}
}

// curves holds quantities by row.
type curves map[quantity][]float64

func (c curves) addScaled(q quantity, factor float64, values []float64) {
	if c[q] == nil {
		c[q] = make([]float64, len(values))
	}
	floats.AddScaled(c[q], factor, values)
}

// InfiniteObservables returns those of the settings' observables that [SolveInfinite] can give.
func InfiniteObservables(s quench.Settings) []string {
	isRefused := func(name string) bool { return whyNotInfinite(s, name) != "" }
	return slices.DeleteFunc(slices.Clone(s.Observe), isRefused)
}

// whyNotInfinite returns "" for an observable that the expansion gives.
func whyNotInfinite(s quench.Settings, text string) string {
	name, takesAxes := observable.Parse(text)
	switch {
	case name.Shell > 0 && name.Shell > len(sharedDistances(s)):
		return "is at another distance on this lattice than on the infinite one, and needs longer sides"
	case takesAxes && name.Kind != observable.Each:
		return ""
	case slices.Contains([]string{"mx", "my", "mz", "zz", model.Energy}, text):
		return ""
	case text == model.Loschmidt || text == observable.Squeezing:
		return "is not a sum of local terms, which the expansion needs"
	}
	return "names single sites"
}

// sitesAtDistance returns how many sites of the infinite lattice lie at a squared distance from one.
func sitesAtDistance(axes, squared int) (count int) {
	reach := int(math.Sqrt(float64(squared)))
	switch {
	case squared == 0:
		return 1
	case axes == 0, axes == 1 && reach*reach != squared:
		return 0
	}
	for x := -reach; x <= reach; x++ {
		count += sitesAtDistance(axes-1, squared-x*x)
	}
	return count
}

func squareOf(distance float64) int { return int(math.Round(distance * distance)) }

// sharedDistances returns the squares of the first distances of the settings' lattice, for as long as they
// are those of the infinite one, so that a column's name means the same on both.
func sharedDistances(s quench.Settings) (squares []int) {
	axes := extendedAxes(s)
	if axes == 0 {
		return nil
	}

	next := 1 // the infinite lattice's
	for _, distance := range s.Distances() {
		for sitesAtDistance(axes, next) == 0 {
			next++
		}
		if squareOf(distance) != next {
			break
		}
		squares = append(squares, next)
		next++
	}
	return squares
}

// columns returns the names in the table, and what each holds.
func (l infiniteLattice) columns() (names []string, quantities []quantity) {
	shared := sharedDistances(l.settings)
	for _, text := range l.settings.Columns() {
		name, _ := observable.Parse(text)
		if name.Shell > len(shared) {
			continue
		}
		held := quantity{name: text}
		if name.Shell > 0 {
			held = correlatorAt(name, shared[name.Shell-1])
		}
		names = append(names, text)
		quantities = append(quantities, held)
	}
	return names, quantities
}

// boxObservables takes every correlator at all the distances in a box, since the furthest tell what larger boxes
// would add.
func (l infiniteLattice) boxObservables() (observe []string) {
	for _, text := range l.settings.Observe {
		if name, _ := observable.Parse(text); name.Shell > 0 {
			text = name.At(0).String()
		}
		if !slices.Contains(observe, text) {
			observe = append(observe, text)
		}
	}
	return observe
}

// columnShare is what a column of a box adds to the expansion. The column is a mean, and the weight turns it into a
// sum over the box, whose density on the infinite lattice is the quantity.
type columnShare struct {
	quantity quantity
	weight   float64
}

// share takes a box whose first site lies on the given sublattice.
func (l infiniteLattice) share(m *model.Model, column string, sublattice int) columnShare {
	share := columnShare{quantity: quantity{name: column}, weight: float64(m.Sites)}
	name, _ := observable.Parse(column)
	switch {
	case name.Shell > 0: // the infinite lattice has half as many pairs for each site as that has partners
		squared := squareOf(m.Shells().Distances[name.Shell-1])
		share.quantity = correlatorAt(name, squared)
		share.weight = 2 * float64(m.PairsAt(name.Shell)) / float64(sitesAtDistance(l.axes, squared))
	case column == "zz": // and one bond for each site and axis
		share.weight = float64(len(m.Neighbours)) / float64(l.axes)
	case name.Kind == observable.Staggered && !l.alternates():
		share.weight = 0
	case name.Kind == observable.Staggered && sublattice == 1:
		share.weight = -share.weight
	}
	return share
}

// isFlipOdd reports whether flipping all spins turns the sign of a column.
func isFlipOdd(m *model.Model, column string) bool {
	if name, takesAxes := observable.Parse(column); takesAxes {
		return (name.Axes[0] == spin.X) != (name.Axes[1] == spin.X)
	}
	return !slices.ContainsFunc(m.Observable(column, 0), spin.Term.IsFlipEven)
}

func isStaggered(text string) bool {
	name, _ := observable.Parse(text)
	return name.Kind == observable.Staggered
}
