package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"weiss/engine/quench"
)

// smallBoxes is the memory for boxes of about 12 spins.
const smallBoxes = 200 << 10

// eachOrder returns the tables of all orders that fit in the memory.
func eachOrder(t testing.TB, s quench.Settings, memory int64) []*InfiniteTable {
	t.Helper()
	var tables []*InfiniteTable
	keep := func(table *InfiniteTable) { tables = append(tables, table) }
	last, err := SolveInfinite(t.Context(), s, InfiniteOptions{Memory: memory, Improved: keep})
	if err != nil {
		t.Fatal(err)
	}
	return append(tables[:len(tables)-1], last)
}

// requireHonest holds the converged rows to within their error of the truth, give or take slack,
// and requires them to last until reach.
func requireHonest(t testing.TB, got *InfiniteTable, want [][]float64, slack, reach float64) {
	t.Helper()
	if last := got.Times[got.Converged-1]; last < reach {
		t.Errorf("order %d converges to t = %g, want %g", got.Order, last, reach)
	}
	worst := 0.0
	for i, name := range got.Names {
		for row, err := range got.Errors[i][:min(got.Converged, len(want[i]))] {
			distance := math.Abs(got.Values[i][row] - want[i][row])
			worst = max(worst, (distance-slack)/err)
			if !(distance <= err+slack && err <= InfiniteTolerance) {
				t.Fatalf("order %d: %s at t = %g is %.10f ± %.1e, want %.10f",
					got.Order, name, got.Times[row], got.Values[i][row], err, want[i][row])
			}
		}
	}
	t.Logf("order %d is within %.2f errors to t = %g", got.Order, worst, got.Times[got.Converged-1])
}

func TestInfiniteChainAgainstFreeFermions(t *testing.T) {
	for _, gamma := range []string{"0.2", "0.5", "2", kinked} {
		s := parse(t, `lattice = "200"`, `initial = "plus"`, "gamma = "+gamma,
			"t-max = 24", "every = 0.25", `observe = ["mx", "mz", "zz", "energy"]`)
		want := solve(t, s).Values
		orders := eachOrder(t, s, smallBoxes)
		for _, got := range orders {
			requireHonest(t, got, want, 0, float64(got.Order-3))
		}
		if first := orders[0]; first.Converged == len(first.Times) || first.Lattice != "chain" {
			t.Errorf("the first order of the %s converges throughout", first.Lattice)
		}
	}
}

// With couplings along one axis alone, spins across it with Z neighbours dephase as ½ cos^Z(Jt/2).
func TestInfiniteLatticesDephase(t *testing.T) {
	for _, c := range []struct {
		settings          string
		neighbours, reach float64
		end               InfiniteEnd
	}{
		{"lattice = \"5\"\ninitial = \"plus\"\nobserve = [\"mx\"]", 2, 6, InfiniteSettled},
		{"lattice = \"5x5\"\ninitial = \"plus\"\nobserve = [\"mx\"]", 4, 6, InfiniteSettled},
		{"lattice = \"5x5x5\"\ninitial = \"plus\"\nobserve = [\"mx\"]", 6, 6, InfiniteSettled},
		// Along x or y there is no closed form to take, and the boxes are evolved.
		{"lattice = \"5x1x5\"\ninitial = \"up\"\nj = 0\njy = 1\nobserve = [\"mz\"]", 4, 6, InfiniteOutOfMemory},
		{"lattice = \"5x5x5\"\ninitial = \"up\"\nj = 0\njx = 1\nobserve = [\"mz\"]", 6, 0.8, InfiniteOutOfMemory},
	} {
		orders := eachOrder(t, parse(t, c.settings, "t-max = 6", "every = 0.2"), smallBoxes)
		last := orders[len(orders)-1]
		var want []float64
		for _, time := range last.Times {
			want = append(want, math.Pow(math.Cos(time/2), c.neighbours)/2)
		}
		for _, got := range orders {
			requireHonest(t, got, [][]float64{want}, 0, 0.6)
		}
		requireHonest(t, last, [][]float64{want}, 0, c.reach)
		if last.End != c.end {
			t.Errorf("%q ends with %d, want %d", c.settings, last.End, c.end)
		}
	}
}

// Early on, a periodic lattice is as good as an infinite one.
func TestInfiniteAgainstPeriodicLattices(t *testing.T) {
	const xyz = "jx = 0.6\njy = [[0.2, -0.4], [0.2, 0.1], [1, 0.5]]\ngamma = 0.7\n"
	for _, c := range []struct {
		settings     string
		slack, reach float64
	}{
		{xyz + "lattice = \"14\"\ninitial = \"neel\"\nt-max = 2", 1e-6, 2},
		{xyz + "lattice = \"14\"\ninitial = \"neel\"\nhy = 0.3\nhz = -0.5\nt-max = 2", 1e-6, 2},
		{xyz + "lattice = \"12\"\ninitial = \"-u-u-u-u-u-u\"\nt-max = 1.5", 1e-6, 1.5},
		{xyz + "lattice = \"13\"\ninitial = \"minus\"\nt-max = 2", 1e-6, 2},
		{xyz + "lattice = \"4x4\"\ninitial = \"neel\"\nhz = 0.4\nt-max = 0.3", 2e-5, 0.3},
		{"lattice = \"4x4\"\ngamma = 1.5\nhy = 0.5\nt-max = 0.6", 1e-6, 0.6},
	} {
		s := parse(t, c.settings, `observe = ["mx", "my", "mz", "zz", "energy"]`)
		orders := eachOrder(t, s, smallBoxes)
		requireHonest(t, orders[len(orders)-1], solve(t, s).Values, c.slack, c.reach)
	}
}

// On the XX chain from Néel, ⟨SᶻSᶻ⟩ of neighbours is −(J₀(2t)² + J₁(2t)²)/4.
func TestInfiniteXXChainFromNeel(t *testing.T) {
	s := parse(t, `lattice = "9"`, `initial = "neel"`, xxChain, "t-max = 8", `observe = ["zz", "mz"]`)
	orders := eachOrder(t, s, smallBoxes)
	want := [][]float64{nil, make([]float64, 81)}
	for _, time := range orders[0].Times {
		want[0] = append(want[0], -(math.Pow(math.J0(2*time), 2)+math.Pow(math.J1(2*time), 2))/4)
	}
	for _, got := range orders {
		requireHonest(t, got, want, 0, 0.3*float64(got.Order-3))
	}
}

// At Jt = 4π every box is back at its start, and orders that are compared there alone would all agree.
func TestInfiniteErrorsLookBetweenRows(t *testing.T) {
	period := fmt.Sprint(4 * math.Pi)
	s := parse(t, `lattice = "5x5"`, `initial = "plus"`, `observe = ["mx"]`, "t-max = "+period, "every = "+period)
	first := eachOrder(t, s, smallBoxes)[0]
	if len(first.Times) != 2 || first.Converged != 1 || first.Errors[0][1] < 0.1 {
		t.Errorf("at t = %v the errors are %v", first.Times, first.Errors)
	}
}

func TestCostlyOrdersStopWhereTheyCannotConverge(t *testing.T) {
	s := parse(t, `lattice = "5x5"`, `initial = "plus"`, "gamma = 1.5", `observe = ["mx"]`, "t-max = 60", "every = 0.2")
	orders := eachOrder(t, s, 2<<20)
	lower, last := orders[len(orders)-2], orders[len(orders)-1]
	if last.LargestBox != "4x4" || last.Values[0][100] != lower.Values[0][100] || !slices.IsSorted(last.Errors[0]) {
		t.Errorf("boxes up to %s change t = 20, or the errors fall: %v", last.LargestBox, last.Errors)
	}
	s.TMax = 3
	orders = eachOrder(t, s, 2<<20)
	whole := orders[len(orders)-1]
	requireClose(t, "mx", last.Values[0][:last.Converged], whole.Values[0], 1e-8)
	if last.Converged != whole.Converged {
		t.Errorf("%d rows converge, and %d when all are solved", last.Converged, whole.Converged)
	}
}

func TestInfiniteRefusals(t *testing.T) {
	const (
		square  = "lattice = \"3x3\"\n"
		bond    = "[[bond]]\nsites = [0, 4]\naxes = \"zz\"\nj = 1"
		field   = "[[field]]\nsite = 0\naxis = \"z\"\nh = 1"
		allUp   = "[[state]]\nspins = \"uuuuuuuuu\"\namplitude = 1\n"
		allDown = "[[state]]\nspins = \"ddddddddd\"\namplitude = 1"
	)
	for text, want := range map[string]string{
		"sites = 4":                              "sites = 4: has no infinite form",
		`lattice = "1x1"`:                        "has no axis",
		square + `initial = "cat"`:               "initial = cat: is a sum of states",
		square + `initial = "udududuuu"`:         "see site 7",
		square + `observe = ["mx", "loschmidt"]`: "observe = loschmidt: is not a sum of local terms",
		square + `observe = ["sz0*sz1"]`:         "names single sites",
		square + bond:                            "[[bond]]: sets some sites apart",
		square + field:                           "[[field]]: sets some sites apart",
		square + allUp + allDown:                 "[[state]]: is a sum of states",
	} {
		_, err := SolveInfinite(t.Context(), parse(t, text), InfiniteOptions{})
		if _, refused := errors.AsType[*quench.Error](err); !refused || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
	s := parse(t, square, `observe = ["sz0", "zz", "loschmidt", "mx"]`,
		"[[state]]\nspins = \"d+d+d+d+d\"\namplitude = 2")
	s.Observe = InfiniteObservables(s)
	if !slices.Equal(s.Observe, []string{"zz", "mx"}) || CheckInfinite(s) != nil {
		t.Errorf("%v: %v", s.Observe, CheckInfinite(s))
	}
}

func TestInfiniteStopsAndReports(t *testing.T) {
	s := parse(t, `lattice = "5x5"`, "gamma = 1", "t-max = 1")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var orders []int
	table, err := SolveInfinite(ctx, s, InfiniteOptions{
		Improved: func(table *InfiniteTable) { orders = append(orders, table.Order) },
		Progress: func(order int, box string, fraction float64) {
			if order == 8 && box == "4x4" && fraction > 0.1 {
				cancel()
			}
		},
	})
	if table != nil || !errors.Is(err, context.Canceled) || !slices.Equal(orders, []int{5, 6, 7}) {
		t.Errorf("%v after the orders %v", err, orders)
	}

	var tables [2]*InfiniteTable
	for i := range tables {
		tables[i], err = SolveInfinite(t.Context(), s, InfiniteOptions{Workers: 1 + 2*i, Memory: 2 << 20})
		if err != nil {
			t.Fatal(err)
		}
	}
	if tables[0].End != InfiniteOutOfMemory || !reflect.DeepEqual(tables[0], tables[1]) {
		t.Errorf("the table depends on the workers, or ends with %d", tables[0].End)
	}

	s.TMax, s.Every = 1e6, 1e3
	_, err = SolveInfinite(t.Context(), s, InfiniteOptions{TimeLimit: time.Millisecond})
	if err == nil || !strings.Contains(err.Error(), "time limit") {
		t.Errorf("with no time: %v", err)
	}
}

// The largest boxes of the last orders fit in the default memory, even from the start of least symmetry.
func TestLastOrdersFitInMemory(t *testing.T) {
	for lattice, order := range map[string]int{"9": 23, "9x9": 10, "9x9x9": 9} {
		s := parse(t, fmt.Sprintf("lattice = %q", lattice), `initial = "neel"`, "gamma = 1", "hz = 1")
		l, err := newInfiniteLattice(s)
		if err != nil {
			t.Fatal(err)
		}
		e := newExpansion(l, InfiniteMemory)
		for _, fits := range []bool{true, false} {
			e.order = order - 1
			if e.planNextOrder().fits != fits {
				t.Errorf("%s: whether order %d fits is not %v", lattice, order, fits)
			}
			order++
		}
	}
}

func BenchmarkInfiniteSquareLattice(b *testing.B) {
	s := parse(b, `lattice = "5x5"`, `initial = "plus"`, "gamma = 1.52", "t-max = 4", `observe = ["mx"]`)
	for b.Loop() {
		eachOrder(b, s, 100<<20)
	}
}

// A setting that the boxes or the free fermions overlooked would give a smooth, wrong curve.
func TestEverySettingIsAccountedFor(t *testing.T) {
	known := strings.Fields(`about lattice sites boundary j jx jy gamma hy hz initial t-max every observe derived
		weiss gauge tile method dt delay scheme noise estimator block samples batches seed check-step
		edges positions geometry jn power cutoff kac hn period units theta phi filling realization realizations`)
	for _, key := range quench.Keys() {
		if !slices.Contains(known, key.Name) {
			t.Errorf("have newInfiniteLattice and ringSolver take or refuse %s, and then list it here", key.Name)
		}
	}
}
