package tiling

import (
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"weiss/engine/internal/model/geometry"
)

type bonds map[[2]int]float64

func (b bonds) Largest() float64 { return slices.Max(slices.Collect(maps.Values(b))) }

func (b bonds) All() iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		bySites := func(x, y [2]int) int { return slices.Compare(x[:], y[:]) }
		for _, pair := range slices.SortedFunc(maps.Keys(b), bySites) {
			if !yield(pair, b[pair]) {
				return
			}
		}
	}
}

func lattice(kind string, sides ...int) (geometry.Geometry, bonds) {
	g := geometry.Geometry{Lattice: geometry.Lattice{Kind: kind, Sides: sides}}
	g.Sites = sides[0] * g.Stride(0)
	all := bonds{}
	for _, pair := range g.Bonds() {
		all[pair] = 1
	}
	return g, all
}

func best(g geometry.Geometry, b bonds, mostSites int) *Tiling {
	return NewGraph(g, []Couplings{b}).Tilings(mostSites)[0]
}

// mostBondsLeft returns the most bonds that any site has to other tiles.
func mostBondsLeft(t *Tiling, b bonds) int {
	left := make([]int, len(t.TileOf))
	for pair := range b {
		if t.TileOf[pair[0]] != t.TileOf[pair[1]] {
			left[pair[0]]++
			left[pair[1]]++
		}
	}
	return slices.Max(left)
}

func TestLatticesGetCompactTiles(t *testing.T) {
	for _, c := range []struct {
		kind            string
		sides           []int
		mostSites, left int
		box             [3]int
	}{
		{"", []int{12}, 4, 1, [3]int{4, 1, 1}},
		{"", []int{8, 6}, 4, 2, [3]int{2, 2, 1}},
		{"", []int{6, 6, 6}, 8, 3, [3]int{2, 2, 2}},
		{"", []int{11, 10}, 6, 2, [3]int{}}, // the odd side needs tiles of three, and no strip
		{"", []int{7, 7}, 9, 2, [3]int{}},
		{"kagome", []int{3, 3}, 3, 2, [3]int{1, 1, 1}},
	} {
		g, b := lattice(c.kind, c.sides...)
		got := best(g, b, c.mostSites)
		if left := mostBondsLeft(got, b); left != c.left || got.Box != c.box {
			t.Errorf(
				"%s %v in tiles of %d: boxes of %v leave a site %d bonds",
				c.kind,
				c.sides,
				c.mostSites,
				got.Box,
				left,
			)
		}
	}
}

func TestAGraphThatIsASquareLatticeGetsSquares(t *testing.T) {
	_, b := lattice("", 6, 8)
	if left := mostBondsLeft(best(geometry.Geometry{Sites: 48}, b, 4), b); left != 2 {
		t.Errorf("a site is left with %d bonds", left)
	}
}

func TestTilesHoldTheStrongestBonds(t *testing.T) {
	g, b := lattice("", 12)
	for site := 1; site < 12; site += 2 { // these straddle every box that starts at site 0
		b[[2]int{site, (site + 1) % 12}] = 5
	}
	for _, mostSites := range []int{2, 3, 4} {
		got := best(g, b, mostSites)
		for pair, j := range b {
			if j == 5 && got.TileOf[pair[0]] != got.TileOf[pair[1]] {
				t.Errorf("tiles of %d cut the bond %v", mostSites, pair)
			}
		}
	}
	if noise := best(g, b, 2).Noise; math.Abs(noise-1) > 1e-12 {
		t.Errorf("one weak bond on each site leaves a noise of %g", noise)
	}
}

func TestEveryTilingHoldsEachSiteOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		sides := []int{2 + random.IntN(6), 1 + random.IntN(5), 1 + random.IntN(3)}
		g, b := lattice("", sides[:1+random.IntN(3)]...)
		for range 3 * g.Sites {
			j, k := random.IntN(g.Sites), random.IntN(g.Sites)
			if j < k {
				b[[2]int{j, k}] = random.Float64()
			}
		}
		mostSites := 1 + random.IntN(12)
		for _, cut := range NewGraph(g, []Couplings{b}).Tilings(mostSites) {
			order := slices.Concat(cut.Tiles...)
			isWhole := len(order) == g.Sites && cut.Largest() <= mostSites
			for place, site := range order {
				isWhole = isWhole && cut.PlaceOf[site] == place && slices.Contains(cut.Tiles[cut.TileOf[site]], site)
			}
			if !isWhole {
				t.Fatalf("%v in tiles of %d: %v", g.Sides, mostSites, cut.Tiles)
			}
		}
	}
}
