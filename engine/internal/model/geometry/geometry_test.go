package geometry

import (
	"math"
	"slices"
	"testing"
)

func lattice(kind, boundary string, sides ...int) Geometry {
	l := Lattice{Kind: kind, Sides: sides, Open: OpenAxes(boundary)}
	return Geometry{Lattice: l, Sites: sides[0] * l.Stride(0)}
}

// shortest tries many images, in Cartesian coordinates.
func shortest(g Geometry, j, k int) float64 {
	large := lattice(g.Kind, "open", 2, 2)
	axes := [2][3]float64{large.Position(large.Stride(0)), large.Position(large.Stride(1))}
	from, to := g.Position(j), g.Position(k)

	least := math.Inf(1)
	for image := range 13 * 13 {
		turns := [2]int{image/13 - 6, image%13 - 6}
		if g.Open[0] && turns[0] != 0 || g.Open[1] && turns[1] != 0 {
			continue
		}
		along := func(c int) float64 {
			return to[c] - from[c] + float64(turns[0]*g.Sides[0])*axes[0][c] + float64(turns[1]*g.Sides[1])*axes[1][c]
		}
		least = min(least, math.Hypot(along(0), along(1)))
	}
	return least
}

func TestDistancesWeightsAndBondsAgreeWithASearchOfImages(t *testing.T) {
	for _, kind := range []string{"", "triangular", "honeycomb", "kagome"} {
		for _, boundary := range []string{"periodic", "open", "periodic,open", "open,periodic"} {
			for _, sides := range [][]int{{1, 1}, {2, 2}, {3, 4}, {2, 9}, {7, 1}} {
				compareWithImages(t, lattice(kind, boundary, sides...))
			}
		}
	}
}

func compareWithImages(t *testing.T, g Geometry) {
	t.Helper()
	pairs := g.Pairs(PowerLaw{Power: 1})
	bonds := g.Bonds()

	neighbours := 0
	for j := range g.Sites {
		for k := range j {
			want := shortest(g, j, k)
			distance, weight := g.Distance(j, k), pairs.Weight(j, k)
			if math.Abs(distance-want) > 1e-12 || math.Abs(weight*want-1) > 1e-12 || weight != pairs.Weight(k, j) {
				const format = "%+v: sites %d and %d are %g apart with weight %g, not %g"
				t.Fatalf(format, g.Lattice, j, k, distance, weight, want)
			}
			if want < 1+1e-9 {
				neighbours++
				if !slices.Contains(bonds, [2]int{j, k}) && !slices.Contains(bonds, [2]int{k, j}) {
					t.Fatalf("%+v: no bond joins %d and %d", g.Lattice, j, k)
				}
			}
		}
	}
	if len(bonds) != neighbours {
		t.Errorf("%+v has %d bonds, not %d", g.Lattice, len(bonds), neighbours)
	}
}

func TestCoordinationAndSublattices(t *testing.T) {
	for _, c := range []struct {
		Geometry
		neighbours int
		bipartite  bool
	}{
		{Geometry: lattice("", "periodic", 4, 6), neighbours: 4, bipartite: true},
		{Geometry: lattice("", "periodic", 4, 5), neighbours: 4, bipartite: false},
		{Geometry: lattice("triangular", "periodic", 4, 5), neighbours: 6, bipartite: false},
		{Geometry: lattice("honeycomb", "periodic", 3, 5), neighbours: 3, bipartite: true},
		{Geometry: lattice("kagome", "periodic", 4, 5), neighbours: 4, bipartite: false},
		{Geometry: Geometry{Sites: 4, Edges: [][2]int{{0, 2}, {2, 1}, {1, 3}, {3, 0}}}, neighbours: 2, bipartite: true},
	} {
		signs, bipartite := c.Sublattices()
		frustrated := slices.ContainsFunc(c.Bonds(), func(b [2]int) bool { return signs[b[0]] == signs[b[1]] })
		hasItsBonds := 2*len(c.Bonds()) == c.neighbours*c.Sites
		if !hasItsBonds || bipartite != c.bipartite || frustrated == bipartite || signs[0] != 1 {
			t.Errorf("%+v has %d bonds and the signs %v, bipartite %t", c.Geometry, len(c.Bonds()), signs, bipartite)
		}
	}
}
