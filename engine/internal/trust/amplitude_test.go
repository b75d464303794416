package trust

import (
	"math"
	"strings"
	"testing"

	"weiss/engine/internal/sample/method"
)

func rateWithErrs(errs ...float64) method.Series {
	var amplitudes []method.Amplitude
	for _, err := range errs {
		amplitudes = append(amplitudes, method.Amplitude{Err: err})
	}
	return rateOf(amplitudes...)
}

func TestTheRateRegainsTrustOnlyWellClearOfTheNoise(t *testing.T) {
	for want, errs := range map[string][]float64{
		"11000": {0.1, 0.24, 0.26, 0.2, 0.9},
		"10111": {0.1, 0.6, 0.2, 0.12, 0.24},
		"10000": {0.1, 0.6, 0.2, 0.13, 0.24},
		"01100": {0.6, 0.1, 0.2, math.NaN(), 0.2},
	} {
		wantTrusted(t, Judge(evidenceOf(rateWithErrs(errs...))).Observables[0], want)
	}
}

// Noise passes 4 errors as often with 31 degrees of freedom as it passes 4.53 with 15, so the limit falls to 0.221.
func TestFewBatchesTightenTheLimitOfTheRate(t *testing.T) {
	for batches, want := range map[float64]string{32: "111", 16: "100"} {
		e := evidenceOf(rateWithErrs(0.215, 0.225, 0.245))
		e.Own.Batches = batches
		wantTrusted(t, Judge(e).Observables[0], want)
	}
}

func TestTheVerdictOnTheRateTellsOfADisagreementBeforeAnyGap(t *testing.T) {
	r := Judge(evidenceOf(rateOf(
		method.Amplitude{Err: 0.01, Unsure: true},
		method.Amplitude{Err: 0.01},
		method.Amplitude{Err: 0.01, Contradicted: true, OtherRate: 0.7},
	)))
	rate := r.Observables[0]
	wantTrusted(t, rate, "010")
	if rate.TrustEnd != (TrustEnd{Cause: Disagreement, Time: 3}) {
		t.Errorf("the trust ends with %+v", rate.TrustEnd)
	}
	if len(r.Warnings) != 2 || !strings.Contains(r.Warnings[0], "0.3 and 0.7") ||
		!strings.Contains(r.Warnings[1], "the row at t = 1") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
	if samples := rate.Forecast.Needed.Samples; !math.IsNaN(samples) {
		t.Errorf("%g samples are said to cure it", samples)
	}
}
