package model

import (
	"math"
	"strings"
	"testing"

	"weiss/engine/quench"
)

func settings(t *testing.T, lines string) quench.Settings {
	t.Helper()
	s, err := quench.Parse("test", []byte(strings.ReplaceAll(lines, "; ", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestDescribeSaysTheRuleAndTheUnits(t *testing.T) {
	for _, c := range []struct{ lines, want string }{
		{
			lines: "lattice = 3; gamma = -2",
			want:  "H = - 1 sum_<jk> Sz_j Sz_k + 2 sum_j Sx_j, S = sigma/2",
		},
		{
			lines: "lattice = 3; units = pauli; power = 1.5; kac = true; cutoff = 4; hz = cos(π*x)",
			want: "H = - 1 sum_{j<k} sigmaz_j sigmaz_k / r_jk^1.5 / K - sum_i (cos(pi*x)) sigmaz_i, " +
				"in Pauli matrices (observables too), r_jk <= 4, K = mean_j sum_k 1/r_jk^1.5",
		},
		{
			lines: "sites = 2; edges = [[0, 1]]; jn = -3; hn = [[0, 1], [1, 0]]; period = 2",
			want:  "H = 3 sum_<jk> n_j n_k - hn(t) sum_j n_j, S = sigma/2, n = (1 + sigmaz)/2, schedules of period 2",
		},
	} {
		if got := Describe(settings(t, c.lines)); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestBuildRefusesWithTheCause(t *testing.T) {
	for lines, want := range map[string]string{
		"lattice = 3; gamma = 1/(t - 1)":                           "at t = 1",
		"lattice = 3; hz = log(2 - x)":                             "at t = 0 on site 2",
		"sites = 3; hz = x":                                        "needs a lattice or positions",
		"lattice = 3; power = 1; cutoff = 0.5":                     "no pair is coupled",
		"positions = [[0, 0], [5e-6, 0]]; power = 6":               "nearer 1",
		"positions = [[0, 0], [1e-200, 0], [1, 0]]; power = 1":     "nearer 1",
		"positions = [[0, 0], [0.01, 0]]; power = 6; jn = 5e6":     "couples the closest pair by more than",
		"lattice = 3; gamma = [[0, 0], [1e-7, 1]]; period = 1e-6":  "repeats 2000001 times",
		`lattice = 3; field = [{site = 1, axis = "x", h = "1/t"}]`: "field #1 h = 1/t",
	} {
		if _, err := Build(settings(t, lines)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", lines, err, want)
		}
	}
}

func TestAPeriodicScheduleJumpsOnTheRow(t *testing.T) {
	m := New(settings(t, "sites = 1; t-max = 2.1; period = 0.7; gamma = [[-1, -1], [1, 1]]"))
	for time, want := range map[float64]float64{0.5: 0.5, 0.7: 0, 1.5: 0.1, 2.09: 0.69, 2.1: 0} {
		if got := m.Fields[0].At(time); math.Abs(got-want) > 1e-12 {
			t.Errorf("at t = %g it is %g, not %g", time, got, want)
		}
	}
}

func TestSitesShareTheScheduleOfAFormula(t *testing.T) {
	for formula, want := range map[string]int{"(-1)^i*cos(t)": 2, "cos(x - t)": 4, "x*y": 0, "i == 3 ? t : 0": 1} {
		if got := len(New(settings(t, "lattice = 4x5; hz = "+formula)).Varying()); got != want {
			t.Errorf("%s has %d schedules, not %d", formula, got, want)
		}
	}
}
