package exact

import (
	"math"
	"testing"
)

func tabulated(times []float64, curves ...func(t float64) float64) (table [][]float64) {
	for _, curve := range curves {
		values := make([]float64, len(times))
		for row, t := range times {
			values[row] = curve(t)
		}
		table = append(table, values)
	}
	return table
}

// Without a field, Mx = ½ cos^Z(Jt/2), and E/N = −Z/8 from up.
func TestObliqueLatticesDephase(t *testing.T) {
	for geometry, neighbours := range map[string]float64{"triangular": 6, "honeycomb": 3, "kagome": 4} {
		s := parse(t, "lattice = 4x4", "geometry = "+geometry, "gamma = 0", "initial = plus",
			"observe = mx,corr_yz_1", "t-max = 2")
		tables := eachOrder(t, s, 1<<20)
		got := tables[len(tables)-1]
		mx := func(t float64) float64 { return math.Pow(math.Cos(t/2), neighbours) / 2 }
		yz := func(t float64) float64 { return -math.Sin(t/2) * math.Pow(math.Cos(t/2), neighbours-1) / 4 }
		requireHonest(t, got, tabulated(got.Times, mx, yz), 0, 2)
	}
}

func TestObliqueLatticesAgainstPeriodicOnes(t *testing.T) {
	for _, lines := range [][]string{
		{"geometry = triangular", "lattice = 4x4", "gamma = 1.3", "theta = 1", "observe = mx,mz,zz,energy"},
		{"geometry = honeycomb", "lattice = 3x3", "jx = 0.7", "initial = neel", "observe = staggered_z,zz,corr_xx_2"},
	} {
		s := parse(t, append(lines, "t-max = 0.3", "every = 0.1")...)
		tables := eachOrder(t, s, 4<<20)
		requireHonest(t, tables[len(tables)-1], solve(t, s).Values, 2e-6, 0.3)
	}
}

// A tilted spin feels the mean of its far partners at once: ⟨S⁺⟩ = ½ sin θ Π_k (cos(J_k t/2) − i cos θ sin(J_k t/2)).
func TestFarPairsAreInTheError(t *testing.T) {
	const theta, power, radius = 0.9, 3, 10_000
	mx := func(t float64) float64 {
		product := complex(math.Sin(theta)/2, 0)
		for r := 1; r <= radius; r++ {
			sin, cos := math.Sincos(t / 2 * math.Pow(float64(r), -power))
			product *= complex(cos, -math.Cos(theta)*sin) * complex(cos, -math.Cos(theta)*sin)
		}
		return real(product)
	}
	s := parse(t, "lattice = 6", "power = 3", "initial = up", "theta = 0.9", "observe = mx", "t-max = 0.6",
		"every = 0.2")
	// A field too weak to matter keeps the boxes from the closed form, whose orders would never end.
	s.HY = parse(t, "lattice = 2", "hy = 1e-9").HY

	tables := eachOrder(t, s, 1<<20)
	want := tabulated(tables[0].Times, mx)
	for _, got := range tables {
		requireHonest(t, got, want, 0, 0)
	}
	last := tables[len(tables)-1]
	requireHonest(t, last, want, 0, 0.6)
	if miss := math.Abs(last.Values[0][3] - want[0][3]); last.Errors[0][3] > 10*miss {
		t.Errorf("the error is %g, for a miss of %g", last.Errors[0][3], miss)
	}
}

func TestInfiniteSqueezingAndFormulas(t *testing.T) {
	s := parse(t, "lattice = 16", "j = 0", "jx = 1", "jy = 0.6", "hz = 0.3", "initial = plus", "theta = 0.4",
		"observe = squeezing", "derived = 'ratio = <corr_yy_2>/(1 + t*<mx>)'", "t-max = 1", "every = 0.25")
	tables := eachOrder(t, s, 1<<20)
	requireHonest(t, tables[len(tables)-1], solve(t, s).Values, 1e-7, 1)

	s.Derived[0].Formula = "<corr_yy_2>/<corr_yy_1>"
	got := eachOrder(t, s, 1<<17)
	if last := got[len(got)-1]; !math.IsNaN(last.Values[1][0]) || last.Converged < 3 {
		t.Errorf("0/0 at the start gives %v, in %d converged rows", last.Values[1], last.Converged)
	}
}
