package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// randomChain couples the sites in the given order across one axis, with fields along it, some of them driven.
func randomChain(random *rand.Rand, order []int, along int) string {
	var text strings.Builder
	strength := func() string {
		if random.IntN(8) == 0 {
			return kinked
		}
		return fmt.Sprint(random.NormFloat64())
	}
	across := []int{'x' + (along+1)%3, 'x' + (along+2)%3}
	for i, site := range order[1:] {
		fmt.Fprintf(&text, "[[field]]\nsite = %d\naxis = '%c'\nh = %s\n", site, 'x'+along, strength())
		for _, a := range across {
			for _, b := range across {
				fmt.Fprintf(&text, "[[bond]]\nsites = [%d, %d]\n", order[i], site)
				fmt.Fprintf(&text, "axes = '%c%c'\nj = %s\n", a, b, strength())
			}
		}
	}
	return text.String()
}

func requireChainMatches(t *testing.T, random *rand.Rand, lines ...string) {
	t.Helper()
	const observed = "observe = mx,my,mz,zz,energy,corr_xx,corr_yz,corr_xy,variance_z,each_y,loschmidt"
	common := []string{"every = 0.5", observed}
	p := problemOf(t, withRandomProducts(parse(t, append(common, lines...)...), random))
	requireMatchesSector(t, p, chainSolver(p))
}

func TestOpenChainsMatchTheWholeState(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	starts := []string{"initial = neel", "initial = u+d--u", "initial = +ud-u+\ntheta = 0.8\nphi = 2"}
	for along := range 3 {
		for _, start := range starts {
			requireChainMatches(t, random, "lattice = 6", "j = 0", start, randomChain(random, random.Perm(6), along))
		}
	}
	for _, text := range []string{
		"initial = cat\ngamma = 0.7", "initial = cat\ngamma = 0.7\njy = 0.4", "initial = up\ngamma = 0.3*i*cos(t)",
		"initial = minus\ngamma = 1\nunits = pauli\npower = 3\ncutoff = 1",
		"initial = up\ngamma = 0.6\nfield = [{site = 6, axis = 'z', h = 0.5}, {site = 0, axis = 'y', h = -0.9}]",
		"initial = neel\nj = 0\njx = 1\njy = 1\nhn = 0.3*i\nfield = [{site = 0, axis = 'y', h = 0.5}]",
	} {
		requireChainMatches(t, random, "lattice = 7", "boundary = open", text)
	}
	requireChainMatches(t, random, "sites = 6", "edges = [[4, 0], [0, 2], [1, 5]]", "gamma = 0.8", "initial = up")
}

func TestRingsOfOneParityMatchTheWholeState(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	const oddCat = "[[state]]\nspins = 'u+dud'\namplitude = [1, 0]\n[[state]]\nspins = 'd+udu'\namplitude = [-1, 0]"
	for _, c := range []struct {
		along int
		start string
	}{
		{2, "initial = ududu"}, {2, "initial = uuddd"}, {0, "initial = +--+-"}, {0, "initial = cat"}, {0, oddCat},
		{1, "initial = +-+++\nphi = 1.5707963267948966"},
		{2, "[[state]]\nspins = '++u+-'\namplitude = [0, 1]\n[[state]]\nspins = '--u-+'\namplitude = [0, 1]"},
	} {
		order := random.Perm(5)
		terms := randomChain(random, append(order, order[0]), c.along)
		requireChainMatches(t, random, "lattice = 5", "j = 0", c.start, terms)
	}
}

func TestChainsThatAreNotFree(t *testing.T) {
	for _, text := range []string{
		"lattice = 6\ngamma = 1\ninitial = up", "lattice = 2x3\nboundary = open\ngamma = 1",
		"lattice = 6\nboundary = open\ngamma = 1\nhz = 1", "lattice = 6\nboundary = open\njx = 1\njy = 1",
		"lattice = 6\nboundary = open\nj = 0\njx = 1\njy = 1\ninitial = cat",
		"lattice = 5\nboundary = open\ngamma = 1\ninitial = cat\nphi = 1",
		"sites = 6\nedges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]]\ngamma = 1\ninitial = plus",
	} {
		if chainSolver(problemOf(t, parse(t, text))) != nil {
			t.Errorf("%q is taken for free fermions", text)
		}
	}
}

const xxChain = "j = 0\njx = 1\njy = 1"

// Until its front meets the ends, a domain wall has Sᶻ = −½ Σ_(|k| < n) J_k(t)² on the n-th site past it (Antal, Rácz,
// Rákos and Schütz), and the amplitude exp(−t²/8) (Viti, Stéphan, Dubail and Haque).
func TestDomainWallMelts(t *testing.T) {
	wall := strings.Repeat("u", 60) + strings.Repeat("d", 60)
	got := solve(t, parse(t, "lattice = 120", "boundary = open", xxChain, "initial = "+wall, "t-max = 30", "every = 3",
		"observe = sz64,loschmidt"))
	var spins []float64
	for row, time := range got.Times {
		sum := 0.0
		for k := -4; k <= 4; k++ {
			sum += math.Pow(math.Jn(k, time), 2)
		}
		spins = append(spins, -sum/2)
		rate, want := got.Values[1][row], time*time/4/120
		if math.Abs(rate-want) > mostDisagreement || math.IsNaN(rate) && time <= 15 {
			t.Errorf("λ(%g) is %g, want %g", time, rate, want)
		}
	}
	requireClose(t, "sz64", got.Values[0], spins, 1e-12)
}

// From Néel the XX ring has the staggered magnetization J₀(2t)/2,
// and the amplitude Π cos(t cos k) over half the momenta.
func TestNeelStateOnALongRing(t *testing.T) {
	const sites = 200 // with an even number of fermions, so that k = π(2m + 1)/N
	got := solve(t, parse(t, "lattice = 200", xxChain, "initial = neel", "t-max = 10", "every = 2",
		"observe = staggered_z,loschmidt"))
	staggered, rates := make([]float64, len(got.Times)), make([]float64, len(got.Times))
	for row, time := range got.Times {
		staggered[row] = math.J0(2*time) / 2
		for m := range sites / 2 {
			rates[row] -= 2 * math.Log(math.Abs(math.Cos(time*math.Cos(math.Pi*float64(2*m+1)/sites)))) / sites
		}
	}
	requireClose(t, "staggered_z", got.Values[0], staggered, 1e-12)
	requireClose(t, "λ", got.Values[1], rates, 1e-10)
}

func TestLongStringsMatchTheRing(t *testing.T) {
	for _, start := range []string{"initial = plus", "initial = cat"} {
		s := parse(t, "lattice = 50", "gamma = 0.7", start, "t-max = 12", "every = 3",
			"observe = corr_zz,corr_yz,loschmidt")
		p := problemOf(t, s)
		got, want := tabulate(t, p, chainSolver(p)), tabulate(t, p, ringSolver(p, s))
		for i, name := range got.Names {
			requireClose(t, name, got.Values[i], want.Values[i], 1e-11)
		}
	}
}

// Free spins from up have the amplitude cos^N(Γt/2), and an open chain from plus at Γ = 0 has cos^(N−1)(Jt/4).
// Each falls to 10⁻¹⁰⁰ of the like amplitude with a sine, which leads to down or to flipped ends.
func TestRateOfAnOpenChainPastItsTransition(t *testing.T) {
	powers := map[string]float64{"j = 0\ngamma = 1\ninitial = up": 200, "j = 2\ninitial = plus": 199}
	for text, factors := range powers {
		p := problemOf(t, parse(t, "lattice = 200", "boundary = open", text, "t-max = 2.5", "every = 1.25",
			"observe = loschmidt"))
		got := tabulate(t, p, chainSolver(p))
		var want []float64
		for _, time := range got.Times {
			want = append(want, -2*math.Log(math.Cos(time/2))*factors/200)
		}
		requireClose(t, "λ", got.Values[0], want, 1e-11)
	}
}

func TestRateOfAChainIsUnknownAtAZero(t *testing.T) {
	p := problemOf(t, parse(t, "lattice = 2", xxChain, "initial = ud", "t-max = 1", "every = 1",
		fmt.Sprintf("bond = [{sites = [0, 1], axes = 'xx', j = %v}]", 2*math.Pi-2), "observe = loschmidt"))
	rate := tabulate(t, p, chainSolver(p)).Values[0][1]
	if !math.IsNaN(rate) {
		t.Errorf("λ is %g where the amplitude is zero", rate)
	}
}
