package scan

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
)

// row has the given error and bias at t = 1 and 2, and a hundred times the error at t = 3.
func row(cost time.Duration, trustedTo, err, bias float64) Row {
	times := []float64{0, 1, 2, 3}
	trusted := make([]bool, len(times))
	for i, t := range times {
		trusted[i] = t <= trustedTo
	}
	constant := func(x float64) []float64 { return []float64{0, x, x, x} }
	series := []engine.Series{
		{
			Name:        "mx",
			SamplingErr: []float64{0, err, err, 100 * err},
			StepBias:    constant(-bias),
			StepBiasErr: constant(0),
			Trusted:     trusted,
		},
		{Name: "my", SamplingErr: constant(0), StepBias: constant(1e-9), StepBiasErr: constant(0), Trusted: trusted},
	}
	return Row{
		Snapshot:   &engine.Snapshot{Times: times},
		Cost:       cost,
		sampledTo:  trustedTo,
		errorScale: 1,
		series:     series,
	}
}

func TestJudgementAllowsForNoiseAndForTheFullRun(t *testing.T) {
	for name, c := range map[string]struct {
		bias, biasErr, errorScale float64 // beside a sampling error of 0.01
		stepEnded                 bool
		want                      Judgement
	}{
		"small and precise":            {0.002, 0.001, 1, false, Accurate},
		"small by luck":                {0.002, 0.005, 1, false, Unclear},
		"large by luck":                {0.02, 0.01, 1, false, Unclear},
		"large and precise":            {0.02, 0.001, 1, false, Biased},
		"too large for the full run":   {0.002, 0.0001, 0.1, false, Biased},
		"too noisy for the full run":   {0.0001, 0.001, 0.1, false, Unclear},
		"small, but it ends the trust": {0.002, 0.001, 1, true, Biased},
	} {
		rows := []Row{row(100, 2, 0.01, c.bias)}
		rows[0].series[0].StepBiasErr = []float64{0, c.biasErr, c.biasErr, c.biasErr}
		rows[0].errorScale, rows[0].stepEnded = c.errorScale, c.stepEnded
		compareRows(rows)
		advice := Result{Rows: rows}.Advice()
		got := rows[0]
		asksForSamples := strings.Contains(advice, "too few")
		if got.Judgement != c.want || got.Recommended != (c.want == Accurate) || asksForSamples != (c.want == Unclear) {
			t.Errorf("%s: %s, recommended: %t, %q", name, got.Judgement, got.Recommended, advice)
		}
	}
}

func TestAColumnWithoutValuesHasNoSay(t *testing.T) {
	r := row(100, 2, 0.01, 0.002)
	unknown := slices.Repeat([]float64{math.NaN()}, len(r.Times))
	r.series = append(
		r.series,
		engine.Series{
			Name:        "squeezing",
			SamplingErr: unknown,
			StepBias:    unknown,
			StepBiasErr: unknown,
			Trusted:     r.series[0].Trusted,
		},
	)
	if len(recommended(r)) != 1 {
		t.Error("an accurate step is not recommended")
	}
}

func TestEachStepKeepsWhatThePilotsChose(t *testing.T) {
	given := quench.Default()
	given.Weiss = quench.WeissResolved
	given.Dt = 0.02
	chosen := given
	chosen.Weiss = quench.WeissNone
	chosen.Dt = 0.1
	got, keys, err := adopt(given, given, chosen, []string{"dt"})
	if err != nil || got.Weiss != chosen.Weiss || got.Dt != 0.02 || !slices.Equal(keys, []string{"weiss"}) {
		t.Errorf("got weiss = %s, dt = %g, %v, %v", got.Weiss, got.Dt, keys, err)
	}
}

func recommended(rows ...Row) (indices []int) {
	compareRows(rows)
	for i, row := range rows {
		if row.Recommended {
			indices = append(indices, i)
		}
	}
	return indices
}

func TestRecommendation(t *testing.T) {
	otherQuench := row(900, 3, 0.01, 0)
	otherQuench.Settings.Gamma = quench.Constant(2)
	otherGauge := row(900, 3, 0.01, 0)
	otherGauge.Settings.Gauge = quench.Constant(2)
	for name, c := range map[string]struct {
		rows []Row
		want []int
	}{
		"cheapest without bias": {
			[]Row{row(100, 2, 0.01, 0.04), row(400, 2, 0.01, 0.002), row(200, 2, 0.01, 0.009)}, []int{2},
		},
		"all biased": {[]Row{row(100, 2, 0.01, 0.04), row(200, 2, 0.01, 0.011)}, nil},
		"equal costs, less error": {
			[]Row{row(100, 2, 0.02, 0), row(110, 2, 0.01, 0), row(130, 2, 0.001, 0)}, []int{1},
		},
		"late noise hides no bias": {[]Row{row(100, 3, 0.01, 0.04), row(200, 2, 0.01, 0)}, []int{1}},
		"trusted nowhere":          {[]Row{row(100, 0, 0.01, 0), row(200, 2, 0.01, 0)}, []int{1}},
		"unknown bias":             {[]Row{row(100, 2, 0.01, math.NaN()), row(200, 2, 0.01, 0)}, []int{1}},
		"no noise and no bias":     {[]Row{row(100, 3, 0, 1e-8)}, []int{0}},
		"cheap but far short":      {[]Row{row(100, 1, 0.01, 0), row(200, 3, 0.01, 0)}, []int{1}},
		"gauges of one quench":     {[]Row{row(100, 3, 0.01, 0), otherGauge}, []int{0}},
		"one for each quench":      {[]Row{row(100, 2, 0.01, 0), otherQuench}, []int{0, 1}},
	} {
		if got := recommended(c.rows...); !slices.Equal(got, c.want) {
			t.Errorf("%s: rows %v are recommended, want %v", name, got, c.want)
		}
	}
}

func TestAdviceNamesAStepThatShouldDo(t *testing.T) {
	rows := []Row{row(100, 2, 0.01, 0.32), row(200, 2, 0.01, 0.08)}
	for i, dt := range []float64{0.1, 0.05} {
		rows[i].Settings = quench.Settings{Scheme: quench.SchemeSplit, Every: 1, Dt: dt}
	}
	// The bias is half the error at 0.0125.
	compareRows(rows)
	if !strings.HasSuffix(Result{Rows: rows}.Advice(), "such as --vary dt=0.01.") {
		t.Error(Result{Rows: rows}.Advice())
	}
}
