package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

const everyKind = `observe = ["mx", "my", "mz", "zz", "energy", "variance_y", "corr_xz", "corr_nn", "loschmidt"]`

// uniformQuenches have every kind of term and start that a large spin takes.
func uniformQuenches() []string {
	var crossed strings.Builder
	for j := range 3 {
		fmt.Fprintf(&crossed, "[[field]]\nsite = %d\naxis = 'y'\nh = [[0, 1], [1, -1]]\n", j)
		for k := range 3 {
			if j != k {
				fmt.Fprintf(&crossed, "[[bond]]\nsites = [%d, %d]\naxes = 'xy'\nj = 0.6\n", j, k)
				fmt.Fprintf(&crossed, "[[bond]]\nsites = [%d, %d]\naxes = 'zy'\nj = -0.4\n", j, k)
			}
		}
	}
	return []string{
		"lattice = 7\npower = 0\nkac = true\ngamma = 0.5\ninitial = up",
		"lattice = 6\npower = 0\njx = 0.3\njy = -0.7\nhy = 0.4\nhz = 0.2\ninitial = cat\ntheta = 0.7\nphi = 2",
		"lattice = 2x3\nboundary = open\npower = 0\nunits = pauli\nj = 0.1\njn = 0.5\nhn = 1\n" +
			"initial = minus\ngamma = " + kinked,
		"lattice = 5\npower = 0\njx = " + kinked + "\nhy = 0.3*t\ninitial = plus\nphi = 1",
		"lattice = 3\ngamma = 0.3\n" + crossed.String(),
		"lattice = 4\npower = 0\nhy = 1\n[[state]]\nspins = '++++'\namplitude = [1, 2]\n" +
			"[[state]]\nspins = 'uuuu'\namplitude = [-1, 0]",
	}
}

func TestLargeSpinMatchesTheWholeState(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, text := range uniformQuenches() {
		p := problemOf(t, withRandomProducts(parse(t, "every = 0.25", everyKind, text), random))
		requireMatchesSector(t, p, largeSpinSolver(p))
	}
}

func TestLongIntegersMatchTheWholeState(t *testing.T) {
	for _, text := range uniformQuenches() {
		p := problemOf(t, parse(t, "every = 0.25", "observe = loschmidt", text))
		want := tabulate(t, p, wholeStateSolvers(p)[0])
		got := make([]float64, len(p.times))
		for row := range got[1:] {
			got[1+row] = math.NaN()
		}
		if err := newLargeSpin(p).completeRates(t.Context(), got, func(float64) {}); err != nil {
			t.Fatal(err)
		}
		requireClose(t, text, got, want.Values[0], 1e-11)
	}
}

func TestLargeSpinNeedsAllSitesAlike(t *testing.T) {
	for _, text := range []string{
		"lattice = 4", "lattice = 5\npower = 1", "lattice = 5\npower = 0\ncutoff = 1",
		"lattice = 4\npower = 0\ninitial = neel",
		"lattice = 3\nhz = 1+i", "lattice = 3\nhz = t*(1+i)", "lattice = 3\nfield = [{site = 0, axis = 'x', h = 1}]",
		"lattice = 3\nbond = [{sites = [0, 1], axes = 'zz', j = 1}]",
		"lattice = 2\nbond = [{sites = [0, 1], axes = 'xy', j = 1}]",
	} {
		if largeSpinSolver(problemOf(t, parse(t, text))) != nil {
			t.Errorf("%q is taken for one large spin", text)
		}
	}
}

// The rates are from the eigenvectors of the (N + 1)×(N + 1) matrix, by mpmath with 90 digits. The second quench
// falls to e⁻¹¹¹, which takes three passes.
// A schedule that changes only later takes the steps in place of the moments.
func TestRateOfALargeSpinAgainstItsEigenvectors(t *testing.T) {
	for _, c := range []struct {
		lines string
		gamma float64
		want  []float64
	}{
		{"lattice = 100\nj = 0.01\nt-max = 8\nevery = 2", 0.5,
			[]float64{0, 0.23334110720905, 0.61622395671366, 0.75423112293826, 0.76440590831426}},
		{"lattice = 60\nj = 0.0016666666666666668\nt-max = 4\nevery = 1", 1,
			[]float64{0, 0.26109304548492, 1.2254666530035, 3.7005176973844, 1.7067744845976}},
	} {
		for _, gamma := range []string{fmt.Sprint(c.gamma), fmt.Sprintf("[[9, %v], [10, 0]]", c.gamma)} {
			got := solve(t, parse(t, c.lines, "power = 0", "initial = up", "gamma = "+gamma, "observe = loschmidt"))
			requireClose(t, "λ", got.Values[0], c.want, 1e-11)
		}
	}
}

// Free spins in the field Γ = t turn by t²/2. From cat, the amplitude is cos^N x + (i sin x)^N with x = t²/4.
func TestRateOfFreeSpinsInARamp(t *testing.T) {
	p := problemOf(t, parse(t, "lattice = 301", "j = 0", "gamma = [[0, 0], [2, 2]]", "initial = cat",
		"every = 0.5", "observe = loschmidt"))
	got := tabulate(t, p, largeSpinSolver(p))
	var want []float64
	for _, time := range got.Times {
		want = append(want, rateOfTwoTerms(301, time*time/4))
	}
	requireClose(t, "λ", got.Values[0], want, 1e-11)
}

func TestRateOfALargeSpinIsUnknownAtAZero(t *testing.T) {
	for _, start := range []string{
		"initial = cat\ngamma = %v\nt-max = 0.5\nevery = 0.5",
		"initial = up\ngamma = %v\nt-max = 1\nevery = 1",
		"initial = cat\ngamma = [[2, %v], [3, 0]]\nt-max = 0.5\nevery = 0.5",
	} {
		p := problemOf(t, parse(t, "lattice = 30", "j = 0", fmt.Sprintf(start, math.Pi), "observe = loschmidt"))
		if rate := tabulate(t, p, largeSpinSolver(p)).Values[0][1]; !math.IsNaN(rate) {
			t.Errorf("%q: λ is %g where the amplitude is zero", start, rate)
		}
	}
}

// Kitagawa and Ueda's twisting, with more pairs than can be listed. Along x it has a full matrix.
func TestTwistingOfALargeSpin(t *testing.T) {
	const n = 1500
	got := solve(t, parse(t, "lattice = 1500", "boundary = open", "power = 0", "j = 0", "jx = 0.002", "initial = up",
		"t-max = 3", "every = 1", "observe = squeezing,mz"))
	var squeezing, length []float64
	for _, time := range got.Times {
		squeezing = append(squeezing, twistedSqueezing(n, 0.002*time))
		length = append(length, math.Pow(math.Cos(0.001*time), n-1)/2)
	}
	requireClose(t, "squeezing", got.Values[0], squeezing, 1e-9)
	requireClose(t, "mz", got.Values[1], length, 1e-12)
}
