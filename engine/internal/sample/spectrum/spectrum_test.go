package spectrum

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
)

func TestSumsAreThoseOverAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for kind, shapes := range map[string][][]int{
		"":           {{2}, {13}, {24}, {1, 5}, {6, 2}, {7, 12}, {3, 4, 5}},
		"triangular": {{5, 4}, {2, 11}},
		"honeycomb":  {{3, 4}, {1, 1}},
		"kagome":     {{4, 3}},
	} {
		for _, sides := range shapes {
			for _, boundary := range []string{"periodic", "open", "open,periodic"} {
				lattice := geometry.Lattice{Kind: kind, Sides: sides, Open: geometry.OpenAxes(boundary)}
				g := geometry.Geometry{Lattice: lattice}
				g.Sites = sides[0] * g.Stride(0)
				plan := NewPlan(g, g.Shells())
				for i, tier := range kernel.Tiers() {
					what := fmt.Sprint(kind, sides, boundary, " on ", tier.Name)
					check(t, what, plan.NewCorrelator(tier, i%2 == 0), random)
				}
			}
		}
	}
}

func check(t *testing.T, what string, c *Correlator, random *rand.Rand) {
	t.Helper()
	const lane = 11
	for site := range c.A {
		c.A[site].Set(lane, complex(random.NormFloat64(), random.NormFloat64()))
		c.B[site].Set(lane, complex(random.NormFloat64(), random.NormFloat64()))
	}
	want := make([]float64, 1+len(c.shells.Distances))
	for j := range c.A {
		for k := range c.B {
			want[c.shells.Of(j, k)] += real(c.A[j].At(lane) * c.B[k].At(lane))
		}
	}
	products := kernel.Aligned[kernel.Complex](c.Products())
	parts := make([]float64, c.Products())
	c.Apply(products)
	for i := range products {
		parts[i] = real(products[i].At(lane))
	}
	for shell, got := range c.NewSummer().Sum(parts) {
		if !(math.Abs(got-want[shell]) < 1e-6*float64(c.Sites)) {
			t.Fatalf("%s: shell %d has %g, want %g", what, shell, got, want[shell])
		}
	}
}
