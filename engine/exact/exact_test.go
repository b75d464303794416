package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"weiss/engine/quench"
)

// kinked changes sign, has knots between rows and before t = 0, all but jumps, and jumps on and between rows.
const kinked = "[[-1, 0.2], [0.37, 1.5], [0.9, -1], [0.900001, 0.8], " +
	"[1.25, 0.8], [1.25, -0.3], [1.6, 1], [1.6, 2], [1.77, 0]]"

func withRandomProducts(s quench.Settings, random *rand.Rand) quench.Settings {
	s.Observe = slices.Clone(s.Observe)
	for range 60 {
		var factors []string
		sites := random.Perm(s.SiteCount())[:1+random.IntN(s.SiteCount())]
		slices.Sort(sites)
		for _, site := range sites {
			factors = append(factors, fmt.Sprintf("s%c%d", 'x'+random.IntN(3), site))
		}
		s.Observe = append(s.Observe, strings.Join(factors, "*"))
	}
	return s
}

// requireMatchesSector compares a solver with both forms of the whole state.
func requireMatchesSector(t *testing.T, p problem, other *solver) {
	t.Helper()
	if other == nil {
		t.Fatal("the solver does not apply")
	}
	var results []*Table
	for _, chosen := range append(wholeStateSolvers(p), other) {
		table, err := p.tabulate(t.Context(), *chosen, func(float64) {})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, table)
	}
	for i, name := range p.columns.Names {
		for _, wholeState := range results[:2] {
			requireClose(t, name, results[2].Values[i], wholeState.Values[i], 1e-11)
		}
	}
}

func TestFreeFermionsMatchTheWholeState(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, lattice := range []string{"3", "4", "1x7", "8"} {
		for _, initial := range []string{"plus", "cat"} {
			for _, gamma := range []string{"-0.9", kinked} {
				s := parse(t, fmt.Sprintf("lattice = %q\ninitial = %q\ngamma = %s", lattice, initial, gamma),
					"j = [[0.5, 1], [1, -2]]", "every = 0.25", "observe = mx,my,mz,zz,energy,loschmidt")
				s = withRandomProducts(s, random)
				p := problemOf(t, s)
				requireMatchesSector(t, p, ringSolver(p, s))
			}
		}
	}
}

func TestClosedFormMatchesTheWholeState(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, start := range []string{
		`initial = "plus"`, `initial = "+u-+d+"`, `initial = "cat"`,
		"[[state]]\nspins = \"+u-+d+\"\namplitude = [1, 2]\n[[state]]\nspins = \"-d++u+\"\namplitude = [-1, 0.5]",
	} {
		s := parse(t, `lattice = "2x3"`, "j = "+kinked, "hz = 0.4", "every = 0.25",
			`observe = ["mx", "my", "mz", "zz", "energy"]`, start,
			"[[bond]]\nsites = [0, 5]\naxes = \"zz\"\nj = -3",
			"[[field]]\nsite = 2\naxis = \"z\"\nh = [[0, 0], [1, 4]]")
		p := problemOf(t, withRandomProducts(s, random))
		requireMatchesSector(t, p, commutingSolver(p))
	}
}

func TestNeighboursDephaseALargeLattice(t *testing.T) {
	got := solve(t, parse(t, `lattice = "10x10x10"`, `initial = "plus"`, `observe = ["mx"]`))
	var want []float64
	for _, time := range got.Times {
		want = append(want, math.Pow(math.Cos(time/2), 6)/2)
	}
	requireClose(t, "mx", got.Values[0], want, 1e-12)
}

// Until fermions cross the ring, a quench to the critical point has Mx = ¼ + J₁(2t)/(4t).
func TestLongRingAtTheCriticalPoint(t *testing.T) {
	got := solve(t, parse(t, `lattice = "1001"`, "gamma = 0.5", `initial = "plus"`,
		"t-max = 100", "every = 2.5", `observe = ["mx"]`))
	want := []float64{0.5}
	for _, time := range got.Times[1:] {
		want = append(want, 0.25+math.J1(2*time)/(4*time))
	}
	requireClose(t, "mx", got.Values[0], want, 1e-12)
}

// A slow sweep through an avoided crossing leaves the fraction exp(−πΓ²/2v) behind (Landau, Zener).
func TestLandauZenerSweep(t *testing.T) {
	got := solve(t, parse(t, `lattice = "1"`, "gamma = 0.5", "hz = [[0, -400], [800, 400]]",
		"t-max = 800", "every = 800", `observe = ["mz"]`))
	// The sweep starts and ends at a finite field, which leaves errors of order Γ/400.
	requireClose(t, "mz", got.Values[0], []float64{-0.5, 0.5 - math.Exp(-math.Pi*0.25/2)}, 2*0.5/400)
}

func TestRateIsUnknownWhereRoundingHidesIt(t *testing.T) {
	p := problemOf(t, parse(t, `lattice = "12"`, "j = 0", "gamma = 1", "t-max = 3", "every = 1",
		"observe = loschmidt"))
	got := tabulate(t, p, wholeStateSolvers(p)[0]).Values[0]
	requireClose(t, "λ", got[:3], []float64{0, -2 * math.Log(math.Cos(0.5)), -2 * math.Log(math.Cos(1))}, 1e-10)
	if !math.IsNaN(got[3]) {
		t.Errorf("λ is %g where the amplitude is 10⁻¹⁴", got[3])
	}
}

func TestNothingToEvolve(t *testing.T) {
	s := parse(t, `lattice = "2"`, "j = 0", `observe = ["mz", "loschmidt", "energy"]`)
	for i, values := range solve(t, s).Values {
		requireClose(t, s.Observe[i], values, slices.Repeat([]float64{[]float64{-0.5, 0, 0}[i]}, 21), 1e-15)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ settings, key string }{
		{"lattice = \"4x5\"\ngamma = 1\ninitial = \"uud+-+dddddddddddddd\"", ""},
		{"lattice = \"3x3x3\"\ngamma = 1", ""},
		{"lattice = \"4095\"\ngamma = 1\ninitial = \"plus\"", ""},
		{"lattice = \"3x7\"\ngamma = 1\ninitial = \"uud+-dddddddddddddddd\"", "lattice"},
		{"lattice = \"6x6\"\ngamma = 1", "lattice"},
		{"lattice = \"40\"\ngamma = 1\ninitial = \"plus\"\nboundary = \"open\"", ""},
		{"lattice = 2049\ngamma = 1\nboundary = open", "lattice"},
		{"lattice = 40\ngamma = 1\ninitial = up", "lattice"},
		{"lattice = \"40\"\ngamma = 1\ninitial = \"plus\"\nhz = 0.1", "lattice"},
		{"lattice = \"7x7\"\nobserve = [\"loschmidt\"]", "lattice"},
		{"lattice = 4096\npower = 0\nkac = true\ngamma = 1\nobserve = loschmidt", ""},
		{"lattice = 4096\npower = 1\ngamma = 1", "lattice"},
		{"sites = 40\ngamma = 1\nhz = i\nedges = [[0, 1], [0, 2], [0, 3]]", "sites"},
		{"lattice = \"4x5\"\ngamma = 1e6\nt-max = 1000", "t-max"},
	} {
		s := parse(t, c.settings)
		cost, err := Estimate(s)
		refusal, refused := errors.AsType[*quench.Error](err)
		if c.key == "" && (err != nil || cost <= 0) {
			t.Errorf("%q: %v, %v", c.settings, cost, err)
		} else if c.key != "" && (!refused || refusal.Key != c.key || !strings.Contains(refusal.Problem, "limit")) {
			t.Errorf("%q: %v", c.settings, err)
		}
	}
	if _, err := Solve(t.Context(), quench.Settings{}, nil); err == nil {
		t.Error("empty settings are solved")
	}
}

func TestProgressAndCancelling(t *testing.T) {
	for _, text := range []string{
		"lattice = \"3x3\"\ngamma = 1", "lattice = \"7x7\"", "lattice = \"50\"\ngamma = 1\ninitial = \"plus\"",
		"lattice = 50\npower = 0\nj = 0.002\ngamma = 1\nobserve = loschmidt",
		"lattice = 40\nboundary = open\ngamma = 1\nobserve = mz,loschmidt",
	} {
		s := parse(t, text, "t-max = 8")
		var fractions []float64
		if _, err := Solve(t.Context(), s, func(f float64) { fractions = append(fractions, f) }); err != nil {
			t.Fatal(err)
		}
		if len(fractions) < 3 || !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
			t.Errorf("%q: progress is %v", text, fractions)
		}
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		table, err := Solve(ctx, s, func(float64) { calls++; cancel() })
		if table != nil || !errors.Is(err, context.Canceled) || calls != 1 {
			t.Errorf("%q: %v after %d reports", text, err, calls)
		}
	}
}

func BenchmarkTwentySpinsWithoutSymmetry(b *testing.B) {
	s := parse(b, `lattice = "4x5"`, "gamma = 1", `initial = "uud+-+dddddddddddddd"`)
	for b.Loop() {
		solve(b, s)
	}
}
