package exact

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"weiss/engine/quench"
)

// tablesByEachSolver solves with every solver that applies, and requires so many of them.
func tablesByEachSolver(t *testing.T, s quench.Settings, count int) []*Table {
	t.Helper()
	p := problemOf(t, s)
	var tables []*Table
	for _, candidate := range append(wholeStateSolvers(p), commutingSolver(p), ringSolver(p, s)) {
		if candidate == nil {
			continue
		}
		table, err := p.tabulate(t.Context(), *candidate, func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		tables = append(tables, table)
	}
	if len(tables) != count {
		t.Fatalf("%d solvers apply, want %d", len(tables), count)
	}
	return tables
}

// With couplings alone, a ring from plus has Mx = ½ cos²(∫J dt/2).
func TestJumpsInTheCoupling(t *testing.T) {
	s := parse(t, `lattice = "6"`, `initial = "plus"`, "t-max = 2.8", "every = 0.7", `observe = ["mx"]`,
		"j = [[0, 9], [0, 1], [0.3, 1], [0.3, -2], [2.1, -2], [2.1, 3], [2.8, 1], [2.8, 50]]")
	var want []float64
	for _, integral := range []float64{0, -0.5, -1.9, -3.3, -1.9} {
		want = append(want, math.Pow(math.Cos(integral/2), 2)/2)
	}
	for _, table := range tablesByEachSolver(t, s, 4) {
		requireClose(t, table.Method, table.Values[0], want, 1e-13)
	}
}

// A row on a jump has the energy of the later H, though 3 × 0.7 rounds to below 2.1.
func TestEnergyOnAJump(t *testing.T) {
	s := parse(t, `lattice = "4"`, `initial = "cat"`, "j = [[2.1, 1], [2.1, 3]]",
		"t-max = 2.8", "every = 0.7", `observe = ["energy"]`)
	for _, table := range tablesByEachSolver(t, s, 4) {
		requireClose(t, table.Method, table.Values[0], []float64{-0.25, -0.25, -0.25, -0.75, -0.75}, 1e-13)
	}
}

// reversedFieldMz is Mz(1) of a ring of four from up, with Γ = 2 until t = ½ and −2 from then on,
// by short second-order steps over all 16 states.
func reversedFieldMz() float64 {
	const steps = 20_000
	var state [16]complex128
	state[15] = 1
	spin := func(s, site int) float64 { return float64(s>>(site%4)&1) - 0.5 }
	couple := func() {
		for s := range state {
			for site := range 4 {
				state[s] *= cmplx.Rect(1, spin(s, site)*spin(s, site+1)/(2*steps))
			}
		}
	}
	for step := range steps {
		sin, cos := math.Sincos(math.Copysign(1.0/steps, steps/2-0.5-float64(step)))
		couple()
		for site := range 4 {
			old := state
			for s := range state {
				state[s] = complex(cos, 0)*old[s] + complex(0, sin)*old[s^1<<site]
			}
		}
		couple()
	}
	mz := 0.0
	for s, amplitude := range state {
		mz += spin(s, 0) * real(amplitude*cmplx.Conj(amplitude))
	}
	return mz
}

func TestJumpAndSteepRampInTheField(t *testing.T) {
	want := []float64{0.5, reversedFieldMz()}
	for _, width := range []float64{0, 1e-15, 1e-6} {
		s := parse(t, `lattice = "4"`, `initial = "up"`, "t-max = 1", "every = 1", `observe = ["mz"]`,
			fmt.Sprintf("gamma = [[%v, 2], [%v, -2]]", 0.5-width, 0.5+width))
		requireClose(t, "mz", solve(t, s).Values[0], want, 1e-8)
	}
}

func TestPiPulsesBetweenRows(t *testing.T) {
	for _, pulse := range []string{
		fmt.Sprintf("[[0.54, 0], [0.55, %v], [0.56, 0]]", 100*math.Pi),
		fmt.Sprintf("[[0.54, 0], [0.54, %[1]v], [0.55, %[1]v], [0.55, 0]]", 100*math.Pi),
	} {
		s := parse(t, "sites = 1", `initial = "up"`, "gamma = "+pulse, "t-max = 1", "every = 1", `observe = ["mz"]`)
		requireClose(t, "mz", solve(t, s).Values[0], []float64{0.5, -0.5}, 1e-12)
	}
}

func TestKnotsAtTheLeastTimes(t *testing.T) {
	ring := []string{`lattice = "3"`, `initial = "cat"`, `observe = ["mx", "zz", "loschmidt"]`}
	want := solve(t, parse(t, append(ring, "gamma = 2")...))
	steep := parse(t, append(ring, "gamma = [[0, 0], [1e-320, 1], [2e-320, 2]]")...)
	for _, table := range tablesByEachSolver(t, steep, 3) {
		for i, name := range table.Names {
			requireClose(t, name, table.Values[i], want.Values[i], 1e-12)
		}
	}
}

// zigzag has 50,000 points between 0 and 2, and a mean of 1.
func zigzag(t testing.TB, lattice string) quench.Settings {
	s := parse(t, fmt.Sprintf("lattice = %q", lattice), `initial = "plus"`, "every = 1", `observe = ["mx"]`)
	s.J = make(quench.Schedule, 50_000)
	for i := range s.J {
		s.J[i] = quench.Point{Time: float64(i) / 20_000, Value: float64(i % 2 * 2)}
	}
	return s
}

func TestLongScheduleOnALargeLattice(t *testing.T) {
	s := zigzag(t, "16x16x16")
	if held := problemOf(t, s).drive.schedules; len(held) != 1 || !slices.Equal(held[0], s.J) {
		t.Errorf("%d schedules are held for one", len(held))
	}
	want := []float64{0.5, math.Pow(math.Cos(0.5), 6) / 2, math.Pow(math.Cos(1), 6) / 2}
	requireClose(t, "mx", solve(t, s).Values[0], want, 1e-11)
}

func BenchmarkEstimateOfALongSchedule(b *testing.B) {
	for _, lattice := range []string{"16x16x16", "4096", "3x3x3"} {
		s := zigzag(b, lattice)
		b.Run(lattice, func(b *testing.B) {
			for b.Loop() {
				if _, err := Estimate(s); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
