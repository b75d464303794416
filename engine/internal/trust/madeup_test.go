package trust

import (
	"math"
	"slices"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/quench"
)

var magnetization = model.Range{Low: -0.5, High: 0.5}

// sumsOf returns batches that lie above and below a value in turn, so that their mean has just this error.
func sumsOf(value, err float64) estimate.BatchSums {
	sums := make([]float64, AmpleBatches)
	for b := range sums {
		sums[b] = value + float64(1-b%2*2)*err*math.Sqrt(AmpleBatches-1)
	}
	return estimate.Plain(slices.Repeat([]float64{1}, AmpleBatches), sums)
}

// seriesOf takes a value and an error for each row from t = 1 on.
func seriesOf(name string, values model.Range, rows ...[2]float64) method.Series {
	s := method.Series{Name: name, Range: values, Values: []estimate.Estimate{{}}}
	for _, row := range rows {
		s.Values = append(s.Values, sumsOf(row[0], row[1]).Estimate())
	}
	return s
}

// rateOf makes λ from the amplitude of each row from t = 1 on.
func rateOf(amplitudes ...method.Amplitude) method.Series {
	s := seriesOf(
		model.Loschmidt,
		model.Range{High: math.Inf(1)},
		slices.Repeat([][2]float64{{0.3, 0.01}}, len(amplitudes))...)
	s.Amplitudes = append([]method.Amplitude{{}}, amplitudes...)
	return s
}

// evidenceOf is a run with rows at t = 0, 1, …, whose norm holds and whose step has no bias.
func evidenceOf(series ...method.Series) Evidence {
	e := Evidence{Samples: 32_000, Rate: 1000, Ended: true, DefaultDt: 0.1}
	e.Settings = quench.Settings{Every: 1, Dt: 0.1, Scheme: quench.SchemeSplit}
	e.Own = method.Results{
		Batches: AmpleBatches,
		Series:  series,
		Weights: make([]method.Weights, len(series[0].Values)),
	}
	e.Own.Weights[0].Norm.Value = 1
	for row := range e.Own.Weights {
		e.Times = append(e.Times, float64(row))
		if row > 0 {
			setNorm(e, row, 1, 1e-3)
		}
	}
	e.LikelyBias = make([]float64, len(e.Times))
	e.LikelyRateBias = make([]float64, len(e.Times))
	return e
}

func setNorm(e Evidence, row int, value, err float64) {
	sums := sumsOf(value, err)
	e.Own.Weights[row] = method.Weights{Norm: sums.Estimate(), NormSums: sums}
}

// withCheck adds a check of the step, in which halving it moves the one series by a value and an error in each row.
func withCheck(e Evidence, changes ...[2]float64) Evidence {
	e.Coarse, e.Fine = e.Own, e.Own
	e.Coarse.Series = []method.Series{seriesOf("", magnetization, changes...)}
	e.Fine.Series = []method.Series{seriesOf("", magnetization, make([][2]float64, len(changes))...)}
	return e
}

// wantTrusted takes a 1 or a 0 for each row from t = 1 on.
func wantTrusted(t *testing.T, s Series, want string) {
	t.Helper()
	got := ""
	for _, trusted := range s.Trusted[1:] {
		got += map[bool]string{true: "1", false: "0"}[trusted]
	}
	if got != want {
		t.Errorf("%s is trusted in %s, not %s; it ends with %+v", s.Name, got, want, s.TrustEnd)
	}
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3*math.Abs(want)) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}
