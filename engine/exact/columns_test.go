package exact

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// A bond of 0 in a table hides the symmetries from the pairs' classes, and the ring from free fermions.
const unsymmetric = "bond = [{sites = [0, 1], axes = 'zz', j = 0}]"

func TestSymmetriesAndSolversLeaveTheColumnsAlone(t *testing.T) {
	for lines, method := range map[string]string{
		"lattice = 13; initial = plus; gamma = 0.7":                            "free fermions",
		"lattice = 6x3; initial = neel; theta = 1; power = 2":                  "closed form",
		"lattice = 3x3; boundary = open; initial = neel; theta = 1; gamma = 1": "whole state",
		"lattice = 2x4; initial = neel; theta = 1; hy = t*(y < 2 ? 1 : 2)":     "whole state",
		"lattice = 2x1; geometry = kagome; boundary = open; gamma = 1; jn = 2": "whole state",
		"lattice = 3x3; geometry = triangular; boundary = open; gamma = 1":     "whole state",
		"lattice = 2x2; geometry = honeycomb; gamma = 1; initial = ud+-ud+-":   "whole state",
	} {
		const observed = "observe = corr_zz,corr_xy,corr_xx,variance_y,variance_z"
		settings := append(strings.Split(lines, "; "), "t-max = 1", "every = 0.5", observed)
		got, want := solve(t, parse(t, settings...)), solve(t, parse(t, append(settings, unsymmetric)...))
		if !strings.Contains(got.Method, method) {
			t.Errorf("%s is solved by %s", lines, got.Method)
		}
		for i, name := range got.Names {
			requireClose(t, lines+": "+name, got.Values[i], want.Values[i], 1e-9)
		}
	}
}

// Kitagawa and Ueda, Phys. Rev. A 47, 5138: H = χ(ΣSᶻ)², with μ = 2χt.
func twistedSqueezing(n, mu float64) float64 {
	a := 1 - math.Pow(math.Cos(mu), n-2)
	b := 4 * math.Sin(mu/2) * math.Pow(math.Cos(mu/2), n-2)
	return (1 + (n-1)*(a-math.Hypot(a, b))/4) / math.Pow(math.Cos(mu/2), 2*n-2)
}

func TestSqueezingOfOneAxisTwisting(t *testing.T) {
	const n = 80
	s := parse(t, "lattice = 80", "power = 0", "j = 0.02", "initial = plus", "t-max = 3", "every = 1",
		"observe = squeezing")
	p := problemOf(t, s)
	got := tabulate(t, p, commutingSolver(p))
	var want []float64
	for _, time := range got.Times {
		want = append(want, twistedSqueezing(n, 0.02*time))
	}
	requireClose(t, "squeezing", got.Values[0], want, 1e-9)
}

func TestSqueezingNeedsADirection(t *testing.T) {
	got := solve(t, parse(t, "lattice = 4", "initial = neel", "jx = 1", "observe = squeezing")).Values[0]
	if !math.IsNaN(got[0]) || !math.IsNaN(got[5]) {
		t.Errorf("a total spin of zero is squeezed by %v", got)
	}
}

// byName puts the columns of a finite lattice in the order of the infinite one's.
func byName(finite *Table, names []string) (values [][]float64) {
	for _, name := range names {
		values = append(values, finite.Values[slices.Index(finite.Names, name)])
	}
	return values
}

func TestInfiniteCorrelators(t *testing.T) {
	for _, c := range []struct {
		lines, observe string
		columns        int
		slack, reach   float64
	}{
		// Free fermions, at distances well past the largest box.
		{
			lines:   "lattice = 60; initial = plus; gamma = 0.5; t-max = 10; every = 0.5",
			observe: "corr_zz,corr_xx,corr_yz,variance_z", columns: 91, reach: 4,
		},
		{
			lines:   "lattice = 60; initial = plus; gamma = 2; t-max = 10; every = 0.5",
			observe: "corr_zz", columns: 30, reach: 4,
		},
		// The closed form, whose distances part from those of the infinite lattice after the eighth.
		{
			lines:   "lattice = 7x7; initial = plus; t-max = 3; every = 0.5",
			observe: "corr_yy,corr_yz,variance_x", columns: 17, reach: 3,
		},
		{
			lines:   "lattice = 6x6x6; initial = up; theta = 1; t-max = 1; every = 0.5",
			observe: "corr_xy_2", columns: 1, reach: 1,
		},
		{
			lines:   "lattice = 14; initial = neel; jx = 1; jy = 0.6; gamma = 0.5; t-max = 0.5; every = 0.25",
			observe: "corr_xz,corr_nn,corr_yz,variance_y", columns: 22, slack: 1e-7, reach: 0.5,
		},
		{
			lines:   "lattice = 14; initial = neel; jx = 1; gamma = 0.5; units = pauli; t-max = 0.3",
			observe: "staggered_z,staggered_n,staggered_x", columns: 3, slack: 1e-7, reach: 0.3,
		},
		{
			lines:   "lattice = 14; initial = up; gamma = 0.5; t-max = 0.3",
			observe: "staggered_z", columns: 1, slack: 1e-7, reach: 0.3,
		},
	} {
		s := parse(t, append(strings.Split(c.lines, "; "), "observe = "+c.observe)...)
		finite := solve(t, s)
		orders := eachOrder(t, s, smallBoxes)
		last := orders[len(orders)-1]
		for _, got := range orders {
			requireHonest(t, got, byName(finite, got.Names), c.slack, 0)
		}
		requireHonest(t, last, byName(finite, last.Names), c.slack, c.reach)
		if len(last.Names) != c.columns {
			t.Errorf("%s gives %v", c.lines, last.Names)
		}
	}
}

func TestInfiniteLatticeKeepsTheNamesOfDistances(t *testing.T) {
	s := parse(t, "lattice = 6x6", "observe = corr_zz_8,corr_zz_9,squeezing,each_z,corr_xx")
	if got := InfiniteObservables(s); !slices.Equal(got, []string{"corr_zz_8", "squeezing", "corr_xx"}) {
		t.Errorf("it takes %v, where the ninth distance is √18 and not 4", got)
	}
}
