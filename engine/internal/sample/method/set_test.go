package method

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

// madeUp is a method whose moments, in the one row after t = 0, lie above and below a value in turn.
type madeUp struct {
	Method
	observe []string
	moments map[string][2]float64 // value and error
}

func (m *madeUp) Read(_ context.Context, batches [][]float64) (Results, error) {
	var results Results
	for _, name := range m.observe {
		totals := make([]float64, len(batches))
		for b := range totals {
			totals[b] = m.moments[name][0] + float64(1-b%2*2)*m.moments[name][1]*math.Sqrt(float64(len(batches)-1))
		}
		value := estimate.Plain(slices.Repeat([]float64{1}, len(batches)), totals).Estimate()
		factors := []float64{1, map[bool]float64{true: 2, false: 1}[name == "my"]}
		results.Series = append(
			results.Series,
			Series{Name: name, Values: []estimate.Estimate{{}, value}, TailFactors: factors},
		)
	}
	return results, nil
}

func setupOf(t *testing.T, text string) *Setup {
	t.Helper()
	s, err := quench.Parse("test", []byte("lattice = 8\nevery = 1\nt-max = 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	m := model.New(s)
	columns, err := model.NewColumns(m, s)
	if err != nil {
		t.Fatal(err)
	}
	return &Setup{Settings: s, Model: m, Columns: columns, Rows: 2, Stride: 1, Grid: timegrid.Uniform(1, 1)}
}

func partOf(setup *Setup, name string, observe ...string) sums.Part {
	return sums.Part{Method: name, Observe: observe, Sums: []sums.Array{sums.Trajectories, setup.ByRow(LogWeights, 3)}}
}

func buildersOf(moments map[string][2]float64) map[string]Builder {
	return map[string]Builder{"made up": func(_ *Setup, part sums.Part) (Method, error) {
		return &madeUp{observe: part.Observe, moments: moments}, nil
	}}
}

// readColumns returns the columns of some settings, from 32 batches of made-up moments.
func readColumns(t *testing.T, text string, moments map[string][2]float64) []Series {
	t.Helper()
	setup := setupOf(t, text)
	layout := sums.Layout{
		Batches:        32,
		ErrorsHoldBias: true,
		Parts:          []sums.Part{partOf(setup, "made up", setup.Columns.Moments...)},
	}
	set, err := NewSet(setup, layout, buildersOf(moments))
	if err != nil {
		t.Fatal(err)
	}
	readings, err := set.Read(t.Context(), slices.Repeat([]float64{1}, layout.Batches*layout.Width()))
	if err != nil {
		t.Fatal(err)
	}
	return readings.Own.Series
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func TestAFunctionIsJackknifedAsAWhole(t *testing.T) {
	columns := readColumns(t, `observe = ["mx"]
derived = {difference = "<mx> - <mz>", scaled = "100*<mx>", product = "<mx>*<my>"}`,
		map[string][2]float64{"mx": {0.3, 0.003}, "my": {0.2, 0}, "mz": {0.1, 0.002}})
	byName := map[string]Series{}
	for _, column := range columns {
		byName[column.Name] = column
	}
	wantNear(t, "the difference", byName["difference"].Values[1].Value, 0.2)
	wantNear(t, "its error, as the two move together", byName["difference"].Err(1), 0.001)
	wantNear(t, "the scale of a multiple", byName["scaled"].Scale(1), 100)
	wantNear(t, "the error with the tails of my", byName["product"].Err(1), 2*0.2*0.003)
	if parts := byName["product"].Parts; len(parts) != 2 || parts[1].Range.Width() != 1 {
		t.Errorf("the product is made of %+v", parts)
	}
}

func TestEachDistanceHasItsOwnScale(t *testing.T) {
	columns := readColumns(
		t,
		`observe = ["corr_zz"]`,
		map[string][2]float64{"pairs_zz_1": {0.1, 1e-4}, "pairs_zz_2": {0.1, 1e-2}},
	)
	for _, column := range columns[:2] {
		wantNear(t, column.Name+"'s scale", column.Scale(1), 0.5)
	}
}

func TestAPoleWithinFourErrorsLeavesNoValue(t *testing.T) {
	for mz, isKnown := range map[float64]bool{0.039: false, 0.041: true} {
		columns := readColumns(
			t,
			"observe = [\"mz\"]\nderived = {inverse = \"1/<mz>\"}",
			map[string][2]float64{"mz": {mz, 0.01}},
		)
		if got := columns[1].Values[1].Value; math.IsNaN(got) == isKnown {
			t.Errorf("1/(%g ± 0.01) is %g", mz, got)
		}
	}
}

func TestSumsThatDoNotFitTheSettingsAreRefused(t *testing.T) {
	setup := setupOf(t, `observe = ["mx", "mz"]`)
	for want, parts := range map[string][]sums.Part{
		"a newer weiss":     {partOf(setup, "tiles", "mx", "mz")},
		"other observables": {partOf(setup, "made up", "mx")},
		"than its settings": {partOf(setup, "made up", "mx", "mz"), partOf(setup, "made up", "mz")},
		"no sums for its": {
			{Method: "made up", Observe: []string{"mx", "mz"}, Sums: []sums.Array{sums.Trajectories}},
		},
	} {
		_, err := NewSet(setup, sums.Layout{Batches: 32, Parts: parts}, buildersOf(nil))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestUnEqualBatchesAreWorthFewer(t *testing.T) {
	wantNear(t, "equal batches", EqualBatches([]float64{5, 5, 5, 5}), 4)
	wantNear(t, "one large batch among small ones", EqualBatches([]float64{6, 1, 1, 2}), 100.0/42)
}

func TestAnErrorNearAPoleIsThatOfTheSteeperSide(t *testing.T) {
	columns := readColumns(
		t,
		"observe = [\"mz\"]\nderived = {inverse = \"1/<mz>^2\"}",
		map[string][2]float64{"mz": {0.06, 0.01}},
	)
	want := (1/(0.04*0.04) - 1/(0.06*0.06)) / 2 // the slope gives little over half of this
	if got := columns[1].Err(1); math.Abs(got/want-1) > 0.01 {
		t.Errorf("the error is %g, not %g", got, want)
	}
}
