package dtwa

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"weiss/engine/exact"
	"weiss/engine/quench"
)

func parse(t testing.TB, lines ...string) quench.Settings {
	t.Helper()
	s, err := quench.Parse("test", []byte(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustSolve(t testing.TB, s quench.Settings) *Table {
	t.Helper()
	table, err := Solve(t.Context(), s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func requireWithinErrors(t *testing.T, got *Table, want [][]float64, mostErr float64) {
	t.Helper()
	for i, name := range got.Names {
		for row, err := range got.Errors[i] {
			if miss := math.Abs(got.Values[i][row] - want[i][row]); !(miss <= 4.5*err+1e-9 && err <= mostErr) {
				t.Fatalf(
					"%s at t = %g is %.7f ± %.1e, want %.7f",
					name,
					got.Times[row],
					got.Values[i][row],
					err,
					want[i][row],
				)
			}
		}
	}
}

func TestItIsExactForIsingMagnetizationsAndFreeSpins(t *testing.T) {
	for name, lines := range map[string][]string{
		"triangular": {"lattice = 5x5", "geometry = triangular", "hz = 0.7", "initial = plus", "observe = mx,my"},
		"transforms": {"lattice = 18x18", "power = 2", "j = '1 - t/2'", "initial = plus", "observe = mx"},
		"all to all": {"lattice = 300", "power = 0", "kac = true", "j = 9", "units = pauli", "initial = minus",
			"observe = mx"},
		"driven": {"lattice = 4", "j = 0", "gamma = '3*cos(5*t + i)'", "hy = [[0, 1], [0.33, 1], [0.33, -2]]",
			"theta = 1", "phi = 2", "observe = each_y,energy,sx0*sz1*n3,variance_x,corr_xz,squeezing"},
	} {
		t.Run(name, func(t *testing.T) {
			s := parse(t, append(lines, "every = 0.25", "samples = 4096")...)
			want, err := exact.Solve(t.Context(), s, nil)
			if err != nil {
				t.Fatal(err)
			}
			requireWithinErrors(t, mustSolve(t, s), want.Values, 0.05)
		})
	}
}

// precess gives dr/dt for the four spins of TestAgainstRungeKuttaFromEveryStart.
func precess(t float64, r [4]r3.Vec) (slopes [4]r3.Vec) {
	for j := range r {
		field := r3.Vec{X: 2 * math.Cos(3*t), Z: 0.3*float64(j) + 0.4}
		for k := range r {
			if weight := math.Pow(math.Abs(float64(j-k)), -1.5); k != j {
				field.X += weight * 1.2 * r[k].X / 2
				field.Y += weight * (t - 1) * r[k].Y / 2
				field.Z += weight * -2 * (r[k].Z + 1) / 2
			}
		}
		switch j {
		case 0:
			field.X += 0.8 * r[2].Z / 2
		case 2:
			field.Z += 0.8 * r[0].X / 2
		}
		slopes[j] = r3.Cross(r[j], field)
	}
	return slopes
}

func rungeKutta(t, dt float64, r [4]r3.Vec) [4]r3.Vec {
	moved := func(r, slopes [4]r3.Vec, by float64) [4]r3.Vec {
		for j := range r {
			r[j] = r3.Add(r[j], r3.Scale(by, slopes[j]))
		}
		return r
	}
	k1 := precess(t, r)
	k2 := precess(t+dt/2, moved(r, k1, dt/2))
	k3 := precess(t+dt/2, moved(r, k2, dt/2))
	k4 := precess(t+dt, moved(r, k3, dt))
	return moved(moved(moved(moved(r, k1, dt/6), k2, dt/3), k3, dt/3), k4, dt/6)
}

func TestAgainstRungeKuttaFromEveryStart(t *testing.T) {
	const starts, rows, stepsPerRow, every = 256, 5, 50, 0.5
	s := parse(t, "lattice = 4", "boundary = open", "power = 1.5", "jx = 1.2", "jy = 't - 1'", "jn = -2",
		"gamma = '2*cos(3*t)'", "hz = '0.3*i'", "hn = 0.4", "initial = 'u+d-'", "every = 0.5", "samples = 1e5",
		"observe = mz,sx1,sy0*sz3", "[[bond]]", "sites = [0, 2]", "axes = 'xz'", "j = 0.8")

	want := [][]float64{make([]float64, rows), make([]float64, rows), make([]float64, rows)}
	for start := range starts {
		sign := func(bit int) float64 { return float64(1 - 2*(start>>bit&1)) }
		r := [4]r3.Vec{
			{X: sign(0), Y: sign(1), Z: 1}, {X: 1, Y: sign(2), Z: sign(3)},
			{X: sign(4), Y: sign(5), Z: -1}, {X: -1, Y: sign(6), Z: sign(7)},
		}
		for row := range rows {
			want[0][row] += (r[0].Z + r[1].Z + r[2].Z + r[3].Z) / 8 / starts
			want[1][row] += r[1].X / 2 / starts
			want[2][row] += r[0].Y * r[3].Z / 4 / starts
			for n := range stepsPerRow {
				r = rungeKutta(every*(float64(row)+float64(n)/stepsPerRow), every/stepsPerRow, r)
			}
		}
	}
	requireWithinErrors(t, mustSolve(t, s), want, 3e-3)
}

func TestAConservedTotalKeepsItsVariance(t *testing.T) {
	s := parse(t, "lattice = 4x4", "power = 3", "j = 0", "jx = 1", "jy = 1", "initial = plus", "every = 1",
		"observe = variance_z")
	requireWithinErrors(t, mustSolve(t, s), [][]float64{{0.25, 0.25, 0.25}}, 2e-3)
}

func TestTheStepsBiasIsBelowTheErrors(t *testing.T) {
	s := parse(t, "lattice = 6x6", "jx = 1", "jy = 1", "gamma = 1", "initial = neel", "observe = staggered_z,energy",
		"every = 1", "samples = 2e4")
	chosen := mustSolve(t, s)
	s.Dt = chosen.Settings.Dt / 4
	finer := mustSolve(t, s) // from the same starts
	for i, name := range chosen.Names {
		for row, err := range chosen.Errors[i] {
			if bias := math.Abs(chosen.Values[i][row] - finer.Values[i][row]); bias > err {
				t.Errorf(
					"dt = %g biases %s by %g in row %d, whose error is %g",
					chosen.Settings.Dt,
					name,
					bias,
					row,
					err,
				)
			}
		}
	}

	s.Dt = 1
	coarse := mustSolve(t, s)
	if len(chosen.Notices) > 0 || len(coarse.Notices) != 1 || coarse.Settings.Dt != 1 {
		t.Errorf("the notices are %q, and with dt = 1 %q", chosen.Notices, coarse.Notices)
	}
}

func TestTheSeedAloneFixesTheTable(t *testing.T) {
	s := parse(t, "lattice = 4x4", "gamma = 1", "observe = mz,corr_zz", "samples = 3000")
	one, _ := Solve(t.Context(), s, Options{Workers: 1})
	three, _ := Solve(t.Context(), s, Options{Workers: 3})
	s.Seed++
	if !reflect.DeepEqual(one, three) || reflect.DeepEqual(one.Values, mustSolve(t, s).Values) {
		t.Error("the table depends on the workers, or not on the seed")
	}
}

func TestAStoppedSolveGivesItsFirstSamples(t *testing.T) {
	s := parse(t, "lattice = 4x4", "gamma = 1", "dt = 0.1", "samples = 1e12")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped, err := Solve(ctx, s, Options{Progress: func(samples, _ int64) {
		if samples > 2000 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || stopped.Samples >= stopped.Goal {
		t.Fatal(stopped, err)
	}
	s.Samples = stopped.Samples
	if !reflect.DeepEqual(stopped.Values, mustSolve(t, s).Values) {
		t.Error("they are not those of a shorter solve")
	}
}

func TestRefusals(t *testing.T) {
	for line, want := range map[string]string{
		"initial = cat":          "initial = cat: is a sum of states",
		"observe = mx,loschmidt": "observe = loschmidt: is an overlap",
		"dt = 5":                 "leaves no whole row",
	} {
		if err := Check(parse(t, "lattice = 4", line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", line, err)
		}
	}
}

// testdata/plain.py is the same quench in NumPy.
func BenchmarkDipolarXY(b *testing.B) {
	s := parse(b, "lattice = 32x32", "power = 3", "j = 0", "jx = 1", "jy = 1", "initial = plus", "t-max = 5",
		"samples = 1e4")
	for b.Loop() {
		mustSolve(b, s)
	}
}
