package noise

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/tiling"
	"weiss/engine/quench"
)

// checkChannel holds a factored channel's O Oᵀ, its ν and its product with complex means against a matrix.
func checkChannel(t *testing.T, name string, c *Channel, want func(j, k int) float64) {
	t.Helper()
	sites := len(c.Axes)
	for _, tier := range kernel.Tiers() {
		if tier.Name == "go" && sites > 40 {
			continue
		}
		columns := factorOf(c, tier)
		for j := range sites {
			nu := 0.0
			for _, column := range columns {
				nu += real(column[j] * cmplx.Conj(column[j]))
			}
			if math.Abs(nu-c.Nu[j]) > 1e-5*(1+nu) {
				t.Fatalf("%s, %s: ν of site %d is given as %g but is %g", name, tier.Name, j, c.Nu[j], nu)
			}
			for k := range sites {
				var got complex128
				for _, column := range columns {
					got += column[j] * column[k]
				}
				if !(cmplx.Abs(got-complex(want(j, k), 0)) < 1e-5) {
					t.Fatalf("%s, %s: (O Oᵀ)[%d][%d] is %g, not %g", name, tier.Name, j, k, got, want(j, k))
				}
			}
		}

		random := rand.New(rand.NewPCG(1, 1))
		means := kernel.Aligned[kernel.Vec](2 * sites)
		for i := range means {
			means[i][5] = random.Float32() - 0.5
		}
		field := c.NewField(tier, func(site int) int { return 2 * site })
		sums := [2][]kernel.Vec{kernel.Aligned[kernel.Vec](sites), kernel.Aligned[kernel.Vec](sites)}
		field.SumComplex(sums[0], sums[1], means)
		for part, got := range sums {
			for j := range sites {
				missing := float64(field.Scale * got[j][5])
				for k := range sites {
					missing -= want(j, k) * float64(means[2*k+part][5])
				}
				if !(math.Abs(missing) < 2e-5) {
					t.Fatalf("%s, %s: part %d of (J·m)[%d] is off by %g", name, tier.Name, part, j, missing)
				}
			}
		}
	}
}

// couplingsOf returns J from the model's own list of terms.
func couplingsOf(m *model.Model) func(j, k int) float64 {
	all := map[[2]int]float64{}
	for _, term := range m.Interactions() {
		if len(term.Factors) == 2 {
			all[ordered([2]int{term.Factors[0].Site, term.Factors[1].Site})] += term.At(0)
		}
	}
	return func(j, k int) float64 { return all[ordered([2]int{j, k})] }
}

func TestATorusGivesTheCouplings(t *testing.T) {
	for _, changes := range []string{
		"lattice=60 power=1 j=-0.7",
		"lattice=49 power=2",
		"lattice=29 power=1.5 boundary=open",
		"lattice=6x7 power=3 boundary=open,periodic",
		"lattice=3x4x5 power=3",
		"lattice=3x3x3 power=1 boundary=open",
		"lattice=5x6 power=2 geometry=triangular boundary=open",
		"lattice=4x5 power=3 geometry=honeycomb",
		"lattice=3x4 power=3 geometry=kagome boundary=periodic,open",
	} {
		m := model.New(settings(changes))
		c := Split(m, 1)[0]
		forced := newTorus(m.Lattice, m.LongRange[0].Pairs.At, nil)
		c.rule.torus = func() *torus { return forced }
		if err := c.Factor(quench.NoiseSpectral); err != nil {
			t.Fatal(err)
		}
		checkChannel(t, changes, c, couplingsOf(m))
	}
}

func TestLongChainsAndUniformCouplingsTakeLittleWork(t *testing.T) {
	for _, changes := range []string{
		"lattice=270 j=-1",
		"lattice=263 boundary=open",
		"lattice=257 power=0 kac=true",
		"lattice=16x17 power=0 j=-0.01 boundary=open",
	} {
		m := model.New(settings(changes))
		c := Split(m, 1)[0]
		if err := c.Factor(quench.NoiseSpectral); err != nil {
			t.Fatal(err)
		}
		checkChannel(t, changes, c, couplingsOf(m))
		for _, p := range c.passes {
			if p.fold != nil {
				t.Errorf("%s takes a dense product", changes)
			}
		}
	}
}

func TestOnlyCouplingsBetweenTilesAreLeft(t *testing.T) {
	for changes, hasTorus := range map[string]bool{
		"lattice=6x6":                                  false,
		"lattice=5x7 boundary=open j=-1":               false,
		"lattice=5x6 power=3":                          false,
		"lattice=36 power=0":                           false,
		"lattice=4x4 geometry=kagome":                  false,
		"lattice=12x12 geometry=triangular":            true,
		"lattice=12x12 power=3":                        true,
		"lattice=10x16 power=2 boundary=periodic,open": true,
	} {
		m := model.New(settings(changes))
		whole := Split(m, 1)[0]
		tiles := tiling.NewGraph(m.Geometry, []tiling.Couplings{whole}).Tilings(4)[0]
		siteAt := make([]int, m.Sites)
		for site, place := range tiles.PlaceOf {
			siteAt[place] = site
		}
		all := couplingsOf(m)
		want := func(j, k int) float64 {
			if tiles.TileOf[siteAt[j]] == tiles.TileOf[siteAt[k]] {
				return 0
			}
			return all(siteAt[j], siteAt[k])
		}

		for _, kind := range []quench.Noise{quench.NoiseSpectral, quench.NoiseBond} {
			if kind == quench.NoiseBond && m.Sites > 40 {
				continue
			}
			c, err := whole.Between(tiles, kind)
			if err != nil || c.Factor(kind) != nil {
				t.Fatal(changes, err)
			}
			if got := c.rule != nil && c.rule.torus() != nil; got != hasTorus {
				t.Errorf("%s: a torus is used: %t", changes, got)
			}
			checkChannel(t, changes, c, want)
		}
	}
}

// BenchmarkDraw gives the shares of work in cost.go. It draws with the dense factors, and then on a torus.
func BenchmarkDraw(b *testing.B) {
	for _, changes := range []string{
		"lattice=64", "lattice=128", "lattice=1024", "lattice=16x16", "lattice=32x32", "lattice=64x64",
		"lattice=28x28", "lattice=32x32 boundary=open", "lattice=16x16x16",
		"lattice=32x32 power=3", "lattice=24x24 power=3 boundary=open", "lattice=24x24 geometry=kagome",
	} {
		m := model.New(settings(changes))
		dense, onTorus := Split(m, 1)[0], Split(m, 1)[0]
		dense.Nu, onTorus.Nu = make([]float64, m.Sites), make([]float64, m.Sites)
		weights := m.Pairs(geometry.NearestNeighbours)
		if dense.rule == nil {
			dense.factorLattice()
		} else {
			weights = dense.rule.Pairs
			dense.rule.torus = func() *torus { return nil }
			_ = dense.factorRule()
		}
		_ = onTorus.factorTorus(newTorus(m.Lattice, weights.At, nil), 1)

		for name, c := range map[string]*Channel{"dense": dense, "torus": onTorus} {
			b.Run(changes+"/"+name, func(b *testing.B) {
				var seeder Seeder
				streams := kernel.Aligned[kernel.Stream](1)
				seeder.Start(Key{}, false)
				seeder.Fill(streams)
				source := c.NewSource(kernel.Tiers()[0])
				for b.Loop() {
					source.Draw(&streams[0])
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m.Sites*kernel.Lanes), "ns/site")
			})
		}
	}
}

func TestRulesThatRepeatTakeTheTorus(t *testing.T) {
	for changes, repeats := range map[string]bool{
		"lattice=5x5x5 power=3 j=1-3*(dz/r)^2":                     true,
		"lattice=12x12 power=0 cutoff=1.5 j=r<1.1?1:dx*dy":         true,
		"lattice=8x8 geometry=honeycomb j=dx==0?2:1":               true,
		"lattice=6x6 geometry=honeycomb power=2 j=i%2==k%2?1:-0.5": true,
		"lattice=10x10 power=2 j=dx*dy":                            false, // half way round, signs differ
		"lattice=10x10 j=1+x":                                      false,
	} {
		m := model.New(settings(changes))
		c := Split(m, 1)[0]
		if got := c.rule != nil && c.rule.torus() != nil; got != repeats {
			t.Errorf("%s: a torus is %t", changes, got)
		}
		if err := c.Factor(quench.NoiseSpectral); err != nil {
			t.Fatal(err)
		}
		checkChannel(t, changes, c, couplingsOf(m))
	}
}
