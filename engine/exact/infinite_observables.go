package exact

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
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

// InfiniteDerived is [InfiniteObservables] for the derived columns.
func InfiniteDerived(s quench.Settings) []quench.Derived {
	isRefused := func(d quench.Derived) bool { return whyNotDerived(s, d) != "" }
	return slices.DeleteFunc(slices.Clone(s.Derived), isRefused)
}

// whyNotInfinite returns "" for an observable that the expansion gives.
func whyNotInfinite(s quench.Settings, text string) string {
	name, takesAxes := observable.Parse(text)
	switch {
	case name.Shell > 0 && name.Shell > len(sharedDistances(s)):
		return "is at another distance on this lattice than on the infinite one, and needs longer sides"
	case takesAxes && name.Kind != observable.Each:
		return ""
	case slices.Contains(observable.SiteMeans, text), slices.Contains(observable.BondMeans, text):
		return ""
	case text == model.Energy, text == observable.Squeezing:
		return ""
	case text == model.Loschmidt:
		return "is not a sum of local terms, which the expansion needs"
	}
	return "names single sites"
}

func whyNotDerived(s quench.Settings, d quench.Derived) string {
	parsed, _ := observable.ParseDerived(d.Formula)
	for _, name := range parsed.Observables {
		if reason := whyNotInfinite(s, name); reason != "" {
			return "has <" + name + ">, which " + reason
		}
	}
	return ""
}

// partnersWithin returns how many sites of the infinite lattice lie at each squared distance from one, which on all
// the lattices is a whole number.
func partnersWithin(l geometry.Lattice, radius float64) map[int]float64 {
	counts := map[int]float64{}
	for _, r := range l.Within(radius) {
		counts[squareOf(r)] += 1 / float64(l.CellSites())
	}
	return counts
}

// partnerCounts keeps those counts as far as they have been asked for.
type partnerCounts struct {
	lattice geometry.Lattice
	known   map[int]float64
}

func (p *partnerCounts) at(squared int) float64 {
	if p.known[squared] == 0 {
		p.known = partnersWithin(p.lattice, 2*math.Sqrt(float64(squared)))
	}
	return p.known[squared]
}

func squareOf(distance float64) int { return int(math.Round(distance * distance)) }

// sharedDistances returns the squares of the first distances of the settings' lattice, for as long as they
// are those of the infinite one, so that a column's name means the same on both.
func sharedDistances(s quench.Settings) (squares []int) {
	if checkInfiniteGeometry(s) != nil {
		return nil
	}
	distances := s.Distances()
	infinite := slices.Sorted(maps.Keys(partnersWithin(endlessOf(s), distances[len(distances)-1])))
	for i, distance := range distances {
		if squareOf(distance) != infinite[i] {
			break
		}
		squares = append(squares, infinite[i])
	}
	return squares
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
		share.weight = 2 * float64(m.PairsAt(name.Shell)) / l.partners.at(squared)
	case slices.Contains(observable.BondMeans, column):
		share.weight = 2 * float64(len(m.Neighbours)) / l.partners.at(1)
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
