package noise

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

// factorOf reads O off the mixer, by giving it one unit normal at a time.
func factorOf(c *Channel, tier *kernel.Tier) [][]complex128 {
	source := c.NewSource(tier)
	columns := make([][]complex128, len(c.scales))
	for k := range columns {
		clear(source.work[:len(c.scales)])
		source.work[k][3] = c.scales[k]
		out := source.mixed()
		for site := range c.Axes {
			columns[k] = append(columns[k], complex(float64(out[2*site][3]), float64(out[2*site+1][3])))
		}
	}
	return columns
}

func models() map[string]quench.Settings {
	all := map[string]quench.Settings{}
	lattices := [][]int{
		{2}, {3}, {9}, {11}, {14}, {24},
		{4, 4}, {7, 7}, {1, 5}, {12, 3}, {3, 13}, {6, 8},
		{2, 2, 3}, {10, 2, 5},
	}
	for _, sides := range lattices {
		for _, boundary := range []quench.Boundary{quench.Periodic, quench.Open} {
			name := fmt.Sprint(sides, boundary)
			all[name] = quench.Settings{Lattice: sides, Boundary: boundary, J: quench.Constant(-0.7)}
		}
	}
	maps.Copy(all, ruleModels())
	bond := func(j, k int, axes string, strength float64) quench.Bond {
		return quench.Bond{Sites: [2]int{j, k}, Axes: axes, J: quench.Constant(strength)}
	}
	all["graph"] = quench.Settings{Sites: 6, Bonds: []quench.Bond{
		bond(0, 2, "zz", 1),
		bond(1, 3, "xy", 0.5),
		bond(3, 1, "xy", -2),
		bond(2, 0, "zz", 0.25),
		bond(2, 5, "zx", 1),
	}}
	all["lattice and a bond"] = quench.Settings{
		Lattice: []int{3, 4},
		J:       quench.Constant(1),
		JX:      quench.Constant(2),
		Bonds:   []quench.Bond{bond(0, 7, "zz", 3)},
	}
	return all
}

func TestNoiseSquaresToTheCouplings(t *testing.T) {
	for name, s := range models() {
		s.Initial = "down"
		m := model.New(s)
		for _, kind := range []quench.Noise{quench.NoiseSpectral, quench.NoiseBond} {
			// missing[ja][kb] is J less the channels' O Oᵀ.
			missing := make([]complex128, 9*m.Sites*m.Sites)
			at := func(j, a, k, b int) *complex128 { return &missing[(3*j+a)*3*m.Sites+3*k+b] }
			for _, c := range m.Interactions() {
				if len(c.Factors) < 2 {
					continue
				}
				f, g := c.Factors[0], c.Factors[1]
				*at(f.Site, int(f.Axis), g.Site, int(g.Axis)) += complex(c.At(0), 0)
				*at(g.Site, int(g.Axis), f.Site, int(f.Axis)) += complex(c.At(0), 0)
			}
			for _, c := range Split(m, 100) {
				if err := c.Factor(kind); err != nil {
					t.Fatal(err)
				}
				nu := make([]float64, m.Sites)
				for _, column := range factorOf(c, kernel.Tiers()[0]) {
					for j, first := range column {
						nu[j] += real(first * cmplx.Conj(first))
						for k, second := range column {
							*at(j, int(c.Axes[j]), k, int(c.Axes[k])) -= first * second
						}
					}
				}
				for j := range nu {
					if math.Abs(nu[j]-c.Nu[j]) > 1e-5 {
						t.Fatalf("%s, %s: ν of site %d is given as %g but is %g", name, kind, j, c.Nu[j], nu[j])
					}
				}
			}
			for i, rest := range missing {
				if !(cmplx.Abs(rest) < 1e-5) {
					t.Fatalf("%s, %s: element %d of O Oᵀ is off by %g", name, kind, i, rest)
				}
			}
		}
	}
}

func TestNuOfALargeSquareLattice(t *testing.T) {
	// The mean of |2 cos x + 2 cos y| is 16/π².
	wanted := map[quench.Noise]float64{quench.NoiseSpectral: 16 / (math.Pi * math.Pi), quench.NoiseBond: 4}
	for kind, want := range wanted {
		c := Split(model.New(quench.Settings{Lattice: []int{41, 41}, J: quench.Constant(1), Initial: "down"}), 1)[0]
		if err := c.Factor(kind); err != nil || math.Abs(c.Nu[100]-want) > 2e-3 {
			t.Errorf("%s: ν = %g, not %g (%v)", kind, c.Nu[100], want, err)
		}
	}
}

// draws returns the normals of a key's first stream, lane by lane.
func draws(tier *kernel.Tier, key Key, bridge bool, count int) [kernel.Lanes][]float64 {
	var seeder Seeder
	seeder.Start(key, bridge)
	stream := make([]kernel.Stream, 1)
	out := make([]kernel.Vec, count)
	scales := make([]float32, count)
	seeder.Fill(stream)
	for i := range scales {
		scales[i] = 1
	}
	tier.Normals(out, scales, &stream[0])
	var lanes [kernel.Lanes][]float64
	for lane := range lanes {
		lanes[lane] = make([]float64, count)
		for i := range out {
			lanes[lane][i] = float64(out[i][lane])
		}
	}
	return lanes
}

func TestNormalsHaveNormalTails(t *testing.T) {
	const count, chunks = 1 << 15, 32
	for _, tier := range kernel.Tiers() {
		var beyond [2][11]float64 // [sign][half sigmas]
		for chunk := range int64(chunks) {
			for _, lane := range draws(tier, Key{Seed: 7, Chunk: chunk}, false, count) {
				for _, x := range lane {
					for edge := 0; edge < 11 && 2*math.Abs(x) > float64(edge); edge++ {
						beyond[math.Float64bits(x)>>63][edge]++
					}
				}
			}
		}
		for sign := range beyond {
			for edge, got := range beyond[sign] {
				want := count * chunks * kernel.Lanes * distuv.UnitNormal.Survival(float64(edge)/2)
				if math.Abs(got-want) > 4*math.Sqrt(want) {
					t.Errorf("%s: %g normals beyond %gσ, expected %.1f", tier.Name, got, float64(edge)/2, want)
				}
			}
		}
	}
}

func TestStreamsAreIndependent(t *testing.T) {
	const count = 1 << 13
	for _, tier := range kernel.Tiers() {
		// Neighbouring lanes, draws, chunks, seeds and uses are where a weak scheme would show.
		own := draws(tier, Key{}, false, count+4)
		var series [][]float64
		for _, lane := range own {
			series = append(series, lane[:count])
		}
		for lag := 1; lag <= 3; lag++ {
			series = append(series, own[0][lag:][:count])
		}
		series = append(series, draws(tier, Key{}, true, count)[0])
		for _, key := range []Key{{Seed: 1}, {Chunk: 1}, {Seed: 1, Chunk: 1}, {Use: Backward}, {Use: Pilot}} {
			series = append(series, draws(tier, key, false, count)[0])
		}
		for power := 1; power <= 2; power++ {
			for i, a := range series {
				for j, b := range series[:i] {
					if r := stat.Correlation(a, b, nil); !(math.Abs(r) < 4.5/math.Sqrt(count)) {
						t.Errorf("%s: power %d of series %d and %d correlates by %g", tier.Name, power, i, j, r)
					}
				}
			}
			for i, values := range series {
				series[i] = make([]float64, count)
				for k, x := range values {
					series[i][k] = x * x
				}
			}
		}
	}
}

func TestHalvesFollowTheWholeStep(t *testing.T) {
	c := Split(model.New(quench.Settings{Lattice: []int{3, 3}, J: quench.Constant(1), Initial: "down"}), 1)[0]
	if err := c.Factor(quench.NoiseSpectral); err != nil {
		t.Fatal(err)
	}
	var seeder Seeder
	seeder.Start(Key{}, false)
	streams := make([]kernel.Stream, 2)
	source := c.NewSource(kernel.Tiers()[0])
	seeder.Fill(streams)
	again := streams[0]
	first := source.DrawHalf(0, &streams[0], &streams[1])[4][0]
	second := source.DrawHalf(1, &streams[0], &streams[1])[4][0]
	whole := source.Draw(&again)[4][0]
	if first == second || math.Abs(float64((first+second)/math.Sqrt2-whole)) > 1e-6 {
		t.Errorf("halves %g and %g, whole %g", first, second, whole)
	}
}
