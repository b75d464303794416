package trust

import (
	"math"
	"slices"
	"strings"
	"testing"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

func steady(rows int) method.Series {
	return seriesOf("mx", magnetization, slices.Repeat([][2]float64{{0.2, 1e-3}}, rows)...)
}

func TestTheNormEndsTrustForGood(t *testing.T) {
	for _, c := range []struct {
		norm, err float64
		want      Cause
	}{
		{1.099, 0.049, ""}, {1.101, 0.01, NormDrift}, {0.899, 0.01, NormDrift},
		{1, 0.051, NormError}, {math.NaN(), 0, NormDrift},
	} {
		e := evidenceOf(steady(3))
		setNorm(e, 2, c.norm, c.err)
		mx := Judge(e).Observables[0]
		wantTrusted(t, mx, map[bool]string{true: "111", false: "100"}[c.want == ""])
		if mx.TrustEnd.Cause != c.want {
			t.Errorf("a norm of %g ± %g ends with %+v", c.norm, c.err, mx.TrustEnd)
		}
	}
}

func TestTheBreakdownLiesBetweenRows(t *testing.T) {
	e := evidenceOf(steady(3))
	setNorm(e, 1, 1.04, 0)
	setNorm(e, 2, 0.8, 0)
	b := Judge(e).Breakdown
	wantNear(t, "t_b", b.Time, 1+0.06/0.16)
	wantNear(t, "its error", b.Err, 1/math.Sqrt(12))
}

func TestNothingIsTrustedBelowSixteenBatches(t *testing.T) {
	for batches, want := range map[float64]string{15: "00", 16: "11"} {
		e := evidenceOf(steady(2), rateOf(method.Amplitude{Err: 0.01}, method.Amplitude{Err: 0.01}))
		e.Own.Batches = batches
		for _, series := range Judge(e).Observables {
			wantTrusted(t, series, want)
		}
	}
}

func TestAnUnusableValueEndsTheTrustOfAllButTheRate(t *testing.T) {
	withTails := func(s method.Series, factor float64) method.Series {
		s.TailFactors = []float64{1, 1, factor, 1}
		return s
	}
	inRowTwo := func(value, err float64) method.Series {
		return seriesOf(
			"product",
			model.Range{Low: -1, High: 1},
			[2]float64{0, 0.01},
			[2]float64{value, err},
			[2]float64{0, 0.01},
		)
	}
	madeOf := func(part method.Series) method.Series {
		s := inRowTwo(100, 1e-3)
		s.Range, s.Parts = model.Unbounded, []method.Series{part}
		return s
	}
	for name, c := range map[string]struct {
		series method.Series
		want   Cause
	}{
		"an error under a tenth of the range": {inRowTwo(0, 0.19), ""},
		"an error over it":                    {inRowTwo(0, 0.21), ObservableError},
		"an error that tails take over it":    {withTails(inRowTwo(0, 0.11), 2), ObservableError},
		"tails that can be allowed for":       {withTails(inRowTwo(0, 0.01), 2.9), ""},
		"tails that cannot":                   {withTails(inRowTwo(0, 0.01), 3.1), HeavyTails},
		"tails of the rounding":               {withTails(inRowTwo(0, 1e-9), 30), ""},
		"outside by its noise":                {inRowTwo(1.05, 0.01), ""},
		"clearly above":                       {inRowTwo(1.07, 0.01), Impossible},
		"clearly below":                       {inRowTwo(-1.07, 0.01), Impossible},
		"a function of a usable moment":       {madeOf(inRowTwo(0, 0.19)), ""},
		"a function of a useless one":         {madeOf(inRowTwo(0, 0.21)), ObservableError},
	} {
		t.Run(name, func(t *testing.T) {
			sharp := method.Amplitude{Err: 0.01}
			r := Judge(evidenceOf(steady(3), c.series, rateOf(sharp, sharp, sharp)))
			rows, end := "111", TrustEnd{}
			if c.want != "" {
				rows, end = "100", TrustEnd{Cause: c.want, Time: 2, Observable: "product"}
			}
			wantTrusted(t, r.Observables[0], rows)
			wantTrusted(t, r.Observables[2], "111")
			if r.Norm.TrustEnd != end {
				t.Errorf("the trust ends with %+v", r.Norm.TrustEnd)
			}
		})
	}
}

func TestTheSharpTimeEndsAtTheFirstLargeError(t *testing.T) {
	errs := [][2]float64{{0, 0.009}, {0, 0.011}, {0, 0.009}}
	r := Judge(evidenceOf(
		seriesOf("mx", magnetization, errs...),
		seriesOf("variance", model.Range{High: 12}, errs...),
		seriesOf("derived", model.Unbounded, errs...),
	))
	for i, want := range [][2]float64{{0.01, 1}, {0.1, 3}, {0, 0}} {
		if s := r.Observables[i]; math.Abs(s.SharpErr-want[0]) > 1e-12 || s.SharpTo != want[1] {
			t.Errorf("%s is within %g to %g", s.Name, s.SharpErr, s.SharpTo)
		}
	}
}

func TestTheForecastAsksForWhatTheErrorsNeed(t *testing.T) {
	tenTimesTooLarge := evidenceOf(seriesOf("mx", magnetization, [2]float64{0, 0.01}, [2]float64{0, 1}))
	if got := Judge(tenTimesTooLarge).Norm.Forecast.Needed.Samples; !(got >= 100*32_000 && got < 200*32_000) {
		t.Errorf("an error that must fall tenfold needs %g samples", got)
	}
	blownUp := evidenceOf(steady(2))
	setNorm(blownUp, 2, -1e100, 1e100)
	if got := Judge(blownUp).Norm.Forecast.Needed.Samples; !(got > 1e30) {
		t.Errorf("a norm of −10¹⁰⁰ needs %g samples", got)
	}
}

func TestOnlyAStepThatIsNotExactIsBlamedForOverflow(t *testing.T) {
	for scheme, want := range map[quench.Scheme]string{
		quench.SchemeSplit: "lower t-max", quench.SchemeHeun: "a smaller dt",
	} {
		e := evidenceOf(steady(2))
		e.Settings.Scheme, e.Own.Weights[2].NonFinite = scheme, 3
		r := Judge(e)
		if r.Norm.TrustEnd.Cause != NotFinite || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], want) {
			t.Errorf("%s: %+v, %q", scheme, r.Norm.TrustEnd, r.Warnings)
		}
	}
}
