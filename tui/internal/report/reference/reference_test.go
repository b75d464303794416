package reference

import (
	"slices"
	"testing"
	"time"

	"weiss/engine/quench"
)

func TestACurveEndsWhereItStopsHolding(t *testing.T) {
	curves := &Curves{
		Times:    []float64{0, 1, 2},
		Names:    []string{"mx", "mz"},
		Values:   [][]float64{{1, 2, 3}, {4, 5, 6}},
		Errors:   [][]float64{{0, 0.1, 9}, {0, 0.2, 9}},
		GoodRows: 2,
	}
	mz, _ := curves.Of("mz")
	if len(mz.Times) != 2 || !slices.Equal(mz.Values, []float64{4, 5}) || mz.ErrorAt(1) != 0.2 || curves.Complete() {
		t.Errorf("got %+v", mz)
	}
	if _, found := curves.Of("my"); found {
		t.Error("my is found")
	}
}

func TestFindSaysWhetherARunMustAgree(t *testing.T) {
	const quenchText = "gamma = 0.3\ninitial = plus\nt-max = 0.2\nobserve = mx\n"
	for lattice, isExact := range map[string]bool{"3x3": true, "6x6": false} {
		s, err := quench.Parse("", []byte(quenchText+"lattice = "+lattice))
		if err != nil {
			t.Fatal(err)
		}
		curves, hint, err := Find(t.Context(), s, time.Minute)
		if curves == nil {
			t.Fatalf("%s has no curves: %q, %v", lattice, hint, err)
		}
		hasCaveat := curves.Caveat() != ""
		if curves.IsExact() != isExact || hasCaveat == isExact || !curves.Complete() {
			t.Errorf("%s gets the %s, with %d good rows", lattice, curves.Noun(), curves.GoodRows)
		}
	}
}
