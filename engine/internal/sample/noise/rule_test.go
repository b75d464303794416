package noise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

func settings(changes string) quench.Settings {
	s := quench.Default()
	for change := range strings.FieldsSeq(changes) {
		key, value, _ := strings.Cut(change, "=")
		if err := s.Set(key, value); err != nil {
			panic(err)
		}
	}
	return s
}

func ruleModels() map[string]quench.Settings {
	all := map[string]quench.Settings{}
	for _, changes := range []string{
		"lattice=2 power=1",
		"lattice=27 power=0 kac=true",
		"lattice=29 power=1 boundary=open",
		"lattice=6x5 power=3 jx=-0.4 jn=0.5",
		"lattice=12x3 power=2 boundary=periodic,open",
		"lattice=5x6 power=1 boundary=open",
		"lattice=2x4x4 power=3 units=pauli",
		"lattice=7x7 power=1 cutoff=2",
		"lattice=1x26 power=1",
		"lattice=4x3 boundary=open,periodic",
		"lattice=4x5 geometry=triangular j=-1",
		"lattice=11x3 geometry=triangular power=3",
		"lattice=2x2 geometry=honeycomb",
		"lattice=4x4 geometry=honeycomb power=1 boundary=open,periodic",
		"lattice=3x4 geometry=kagome power=2",
		"lattice=3x3 geometry=kagome",
		"lattice=3x3 geometry=kagome boundary=open",
		"lattice=1x3 geometry=kagome",
		"lattice=5x7 geometry=triangular boundary=open power=2",
		"lattice=3x2 geometry=honeycomb boundary=open",
		"positions=[[0,0],[1,1],[2,2]] power=1",
		"positions=[[0,0],[1,0.5],[3,1],[1,2],[2,2]] power=3",
	} {
		all[changes] = settings(changes)
	}
	return all
}

func TestFieldIsTheCouplingsTimesTheMeans(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, s := range ruleModels() {
		m := model.New(s)
		means := kernel.Aligned[kernel.Vec](3 * m.Sites)
		field := kernel.Aligned[kernel.Vec](m.Sites)
		for i := range means {
			means[i][5] = random.Float32() - 0.5
		}
		for _, tier := range kernel.Tiers() {
			missing := make([]float64, len(means))
			for _, term := range m.Interactions() {
				for i := range 2 * (len(term.Factors) - 1) {
					own, other := term.Factors[i], term.Factors[1-i]
					mean := float64(means[3*other.Site+int(other.Axis)][5])
					missing[3*own.Site+int(own.Axis)] += term.At(0) * mean
				}
			}
			for _, c := range Split(m, 100) {
				at := func(site int) int { return 3*site + int(c.Axes[site]) }
				f := c.NewField(tier, at)
				f.Sum(field, means)
				for site := range field {
					missing[at(site)] -= float64(f.Scale * field[site][5])
				}
			}
			for i, rest := range missing {
				if !(math.Abs(rest) < 2e-5) {
					t.Fatalf("%s, %s: element %d of J·m is off by %g", name, tier.Name, i, rest)
				}
			}
		}
	}
}

// BenchmarkPowerLaw draws the noise and finds J·m.
func BenchmarkPowerLaw(b *testing.B) {
	for _, kind := range []string{"geometry=square", "geometry=triangular", "geometry=kagome", "boundary=open"} {
		for _, side := range []int{8, 16, 32, 64} {
			m := model.New(settings(fmt.Sprintf("lattice=%dx%[1]d power=3 %s", side, kind)))
			c := Split(m, 1)[0]
			tier := kernel.Tiers()[0]
			if m.Sites > 4096 || c.Check(quench.NoiseSpectral) != nil {
				continue
			}
			b.Run(fmt.Sprintf("%s/%d", kind, side), func(b *testing.B) {
				if err := c.Factor(quench.NoiseSpectral); err != nil {
					b.Fatal(err)
				}
				var seeder Seeder
				streams := kernel.Aligned[kernel.Stream](1)
				means := kernel.Aligned[kernel.Vec](2 * m.Sites)
				seeder.Start(Key{}, false)
				seeder.Fill(streams)
				source := c.NewSource(tier)
				field := c.NewField(tier, func(site int) int { return site })
				for b.Loop() {
					source.Draw(&streams[0])
					field.Sum(means[m.Sites:], means)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m.Sites*kernel.Lanes), "ns/site")
			})
		}
	}
}
