package exact

import (
	"math"
	"strings"
	"testing"
)

// A field of size a that turns about z at the rate w is constant in the turning frame.
func TestFormulasFollowRabisSolution(t *testing.T) {
	const a, w = 2.0, 3.0
	got := solve(t, parse(t, "sites = 1", `gamma = "2*cos(3*t)"`, `hy = "2*sin(3*t)"`,
		"t-max = 50", "every = 2.5", `observe = ["mz"]`))
	var want []float64
	for _, time := range got.Times {
		want = append(want, a*a/(a*a+w*w)*math.Pow(math.Sin(math.Hypot(a, w)*time/2), 2)-0.5)
	}
	requireClose(t, "mz", got.Values[0], want, 1e-7)
}

func TestInfiniteChainTakesTheModelsThatAreUniform(t *testing.T) {
	for _, lines := range [][]string{
		{"units = pauli", "j = 0.3", `gamma = "0.5*cos(4*t)"`, "theta = 0.7", "phi = 0.2", "initial = neel"},
		{"jn = -1.5", "hn = 0.4", "gamma = [[0, 2], [0.3, 0]]", "period = 0.4", "initial = neel"},
	} {
		s := parse(t, append(lines, "lattice = 12", "t-max = 0.8", "every = 0.2", "observe = mx,my,mz,zz,energy")...)
		got, err := SolveInfinite(t.Context(), s, InfiniteOptions{Memory: 1 << 20})
		if err != nil || got.Converged != len(got.Times) {
			t.Fatal(got, err)
		}
		for i, ring := range solve(t, s).Values {
			requireClose(t, got.Names[i], got.Values[i], ring, 1e-5)
		}
	}
}

func TestInfiniteLatticeRefusesTheOthers(t *testing.T) {
	for lines, want := range map[string]string{
		"lattice = 4x1; geometry = triangular":    "is one row of cells",
		"lattice = 4x4; power = 2":                "falls too slowly",
		"lattice = 4x4; power = 6; kac = true":    "kac = true: depends on the size",
		"lattice = 4x4; derived = 'a=<sz0>'":      "has <sz0>, which names single sites",
		"positions = [[0, 0], [1, 0]]; power = 3": "positions = ",
		"sites = 2; edges = [[0, 1]]":             "sites = 2",
		"lattice = 4; hn = x":                     "hn = x: sets some sites apart",
		"lattice = 4; j = 1/(t - 1)":              "at t = 1",
	} {
		err := CheckInfinite(parse(t, strings.Split(lines, "; ")...))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", lines, err, want)
		}
	}
}

func TestOnlyThePlainRingIsFreeFermions(t *testing.T) {
	for _, line := range []string{
		"power = 3", "jn = 1", "hn = 1", "theta = 1", "phi = 1", "hy = t", "jx = t", "gamma = i", "gamma = i*t",
		"geometry = triangular", "boundary = open,periodic",
	} {
		s := parse(t, `lattice = "6x1"`, "initial = plus", line)
		if ringSolver(problemOf(t, s), s) != nil {
			t.Errorf("%s is taken for the Ising ring", line)
		}
	}
}
