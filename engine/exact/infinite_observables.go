package exact

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	named "weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/quench"
)

// A quantity is an observable that is summed over boxes: a correlator at one distance, or any other.
// Connected correlators and variances add up over boxes that do not touch, as the expansion needs.
type quantity struct {
	name    string // of a correlator, without its distance
	squared int    // that distance, squared
}

// InfiniteObservables returns those of the settings' observables that [SolveInfinite] can give.
func InfiniteObservables(s quench.Settings) []string {
	return slices.DeleteFunc(slices.Clone(s.Observe), func(name string) bool { return whyNotInfinite(s, name) != "" })
}

func whyNotInfinite(s quench.Settings, text string) string {
	switch name, _ := named.Parse(text); {
	case name.Shell > 0 && name.Shell > len(sharedDistances(s)):
		return "is at another distance on this lattice than on the infinite one, and needs longer sides"
	case slices.Contains([]string{"mx", "my", "mz", "zz", model.Energy}, text), name.Kind != "" && name.Kind != named.Each:
		return ""
	case text == model.Loschmidt || text == named.Squeezing:
		return "is not a sum of local terms, which the expansion needs"
	}
	return "names single sites"
}

func extendedAxes(s quench.Settings) (axes int) {
	for _, side := range s.Lattice {
		if side > 1 {
			axes++
		}
	}
	return axes
}

// partners returns how many sites of the infinite lattice lie at a squared distance from one.
func partners(axes, squared int) (count int) {
	reach := int(math.Sqrt(float64(squared)))
	switch {
	case squared == 0:
		return 1
	case axes == 0 || axes == 1 && reach*reach != squared:
		return 0
	}
	for x := -reach; x <= reach; x++ {
		count += partners(axes-1, squared-x*x)
	}
	return count
}

func squareOf(distance float64) int { return int(math.Round(distance * distance)) }

// sharedDistances returns the squares of the first distances of a square lattice, for as long as they
// are those of the infinite one, so that a column's name means the same on both.
func sharedDistances(s quench.Settings) (squares []int) {
	axes, next := extendedAxes(s), 0
	if axes == 0 {
		return nil
	}
	for _, distance := range s.Distances() {
		for next++; partners(axes, next) == 0; {
			next++
		}
		if squareOf(distance) != next {
			break
		}
		squares = append(squares, next)
	}
	return squares
}

// columns returns the names in the table, and what each holds.
func (l infiniteLattice) columns() (names []string, quantities []quantity) {
	shared := sharedDistances(l.settings)
	for _, text := range l.settings.Columns() {
		if name, _ := named.Parse(text); name.Shell == 0 {
			names, quantities = append(names, text), append(quantities, quantity{name: text})
		} else if name.Shell <= len(shared) {
			names, quantities = append(names, text), append(quantities, quantity{name.At(0).String(), shared[name.Shell-1]})
		}
	}
	return names, quantities
}

// boxObservables takes every correlator at all the distances in a box, since the furthest tell what larger boxes would add.
func (l infiniteLattice) boxObservables() (observe []string) {
	for _, text := range l.settings.Observe {
		if name, _ := named.Parse(text); name.Shell > 0 {
			text = name.At(0).String()
		}
		if !slices.Contains(observe, text) {
			observe = append(observe, text)
		}
	}
	return observe
}

// share returns the quantity behind a column of a box, and the factor that turns the column into a sum over
// the box, whose density on the infinite lattice is the quantity.
func (l infiniteLattice) share(box *model.Model, column string, sublattice int) (quantity, float64) {
	switch name, _ := named.Parse(column); {
	case name.Shell > 0:
		squared := squareOf(box.Shells().Distances[name.Shell-1])
		return quantity{name.At(0).String(), squared}, 2 * float64(box.PairsAt(name.Shell)) / float64(partners(l.axes, squared))
	case column == "zz":
		return quantity{name: column}, float64(len(box.Neighbours)) / float64(l.axes)
	case name.Kind == named.Staggered && l.letters[0] == l.letters[1]:
		return quantity{name: column}, 0
	case name.Kind == named.Staggered:
		return quantity{name: column}, float64((1 - 2*sublattice) * box.Sites)
	}
	return quantity{name: column}, float64(box.Sites)
}

// isFlipOdd reports whether flipping all spins turns the sign of a column.
func isFlipOdd(box *model.Model, column string) bool {
	if name, takesAxes := named.Parse(column); takesAxes {
		return (name.Axes[0] == spin.X) != (name.Axes[1] == spin.X)
	}
	return !slices.ContainsFunc(box.Observable(column, 0), spin.Term.IsFlipEven)
}

func isStaggered(text string) bool {
	name, _ := named.Parse(text)
	return name.Kind == named.Staggered
}
