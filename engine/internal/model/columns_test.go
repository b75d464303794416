package model

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestExactColumnsDoNotHangOnRounding(t *testing.T) {
	justBelowHalf := math.Nextafter(0.5, 0)
	for _, c := range []struct {
		formula  string
		mz, want float64
	}{
		{"floor(2*<mz>)", justBelowHalf, math.NaN()},
		{"1/(<mz> - 0.5)", justBelowHalf, math.NaN()},
		{"tan(pi/2 + <mz>)", 0, math.NaN()},
		{"floor(2*<mz>)", 0.5, 1},
		{"floor(2*<mz>)", 0.5 - 1e-10, 0},
		{"max(<mz>, 0.5)", justBelowHalf, 0.5},
	} {
		s := settings(t, "lattice = 4; observe = 'mz'; derived.f = "+strconv.Quote(c.formula))
		columns, err := NewColumns(New(s), s)
		if err != nil {
			t.Fatal(err)
		}
		got := columns.At(1, []float64{c.mz})[1]
		if got != c.want && (!math.IsNaN(got) || !math.IsNaN(c.want)) {
			t.Errorf("%s is %g at %v, not %g", c.formula, got, c.mz, c.want)
		}
	}
}

func TestSymmetriesDecideWhichMeansACorrelatorNeeds(t *testing.T) {
	s := settings(t, "lattice = 3; observe = 'corr_zz'")
	ring := New(s)
	for want, m := range map[string]*Model{
		"pairs_zz_1 mz":          ring,
		"pairs_zz_1 sz0 sz1 sz2": ring.AssumingSymmetries(),
	} {
		columns, err := NewColumns(m, s)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(columns.Moments, " "); got != want {
			t.Errorf("the moments are %s, not %s", got, want)
		}
	}
}
