package trust

import (
	"math"
	"strings"
	"testing"

	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

func TestTheBiasIsTheChangeExtrapolatedByItsOrder(t *testing.T) {
	for scheme, want := range map[quench.Scheme]float64{quench.SchemeSplit: 4e-4, quench.SchemeHeun: 6e-4} {
		e := withCheck(evidenceOf(steady(1)), [2]float64{3e-4, 3e-6})
		e.Settings.Scheme = scheme
		mx := Judge(e).Observables[0]
		wantNear(t, "the bias", mx.StepBias[1], want)
		wantNear(t, "its error", mx.StepBiasErr[1], want/100)
		wantNear(t, "the sampling's error", mx.SamplingErr[1], 1e-3)
		wantNear(t, "the whole error", mx.Err[1], math.Hypot(1e-3, want))
	}
}

func TestALargeBiasEndsTrustAndNamesAStep(t *testing.T) {
	e := withCheck(evidenceOf(steady(3)), [2]float64{0.002, 1e-5}, [2]float64{0.018, 1e-5}, [2]float64{0, 1e-5})
	r := Judge(e)
	wantTrusted(t, r.Observables[0], "100")
	wantTrusted(t, r.IgnoringStep.Observables[0], "111")
	// The bias of 0.024 is eight times what is tolerated, and a quarter of the step leaves half of that.
	end := r.Norm.TrustEnd
	if end.Cause != StepBias || end.Observable != "mx" || !(0.02 <= end.SuggestedDt && end.SuggestedDt <= 0.025) {
		t.Errorf("the trust ends with %+v", end)
	}
}

func TestAStepThatIsExpectedToBeBadMustBeMeasuredToBeGood(t *testing.T) {
	for checkErr, want := range map[float64]string{1e-4: "1", 1e-2: "0"} {
		e := withCheck(evidenceOf(steady(1)), [2]float64{0, checkErr})
		e.LikelyBias[1] = 0.1
		wantTrusted(t, Judge(e).Observables[0], want)
	}
}

func TestAValueWithoutNoiseHasTheErrorOfItsRounding(t *testing.T) {
	e := evidenceOf(seriesOf("mx", magnetization, [2]float64{0.2, 0}))
	e.Settings.Dt = 1.0 / 990
	wantNear(t, "the error after 990 steps", Judge(e).Observables[0].Err[1], 3e-5)
}

func TestABiasThatIsNotMeasuredCountsAtItsLikelySize(t *testing.T) {
	e := evidenceOf(seriesOf("mx", magnetization, [2]float64{0.2, 3e-4}))
	e.LikelyBias[1] = envelopeMargin * 4e-4
	wantNear(t, "the error", Judge(e).Observables[0].Err[1], 5e-4)
}

func TestTheSkewOfALogarithmLengthensItsErrorBar(t *testing.T) {
	// An amplitude that is smaller by 0.4 of itself moves λ by −ln 0.6 = 0.511, and not by 0.4.
	e := evidenceOf(rateOf(method.Amplitude{Err: 0.2, Skew: method.LogarithmSkew(0.2)}))
	wantNear(t, "the error", Judge(e).Observables[0].Err[1], 0.01*0.5108/0.4)
}

func TestAWarningTellsOfABiasThatTheErrorBarsLeaveOut(t *testing.T) {
	e := withCheck(evidenceOf(steady(1)), [2]float64{1.5e-3, 1e-5})
	e.Own.Series[0].ErrorBar = method.SamplingAlone
	r := Judge(e)
	wantNear(t, "the error", r.Observables[0].Err[1], 1e-3)
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "bias in mx, 0.002 at t = 1") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

func TestATargetIsNotMetWhileTheBiasPassesIt(t *testing.T) {
	sharp := seriesOf("mx", magnetization, [2]float64{0.2, 1e-6})
	for change, want := range map[float64]bool{3e-6: true, 1e-4: false} {
		r := Judge(withCheck(evidenceOf(sharp), [2]float64{change, 1e-7}))
		met, why := NewTarget(1e-5, 0, 1, 2).Decide(r, 1e9, 0)
		if met != want || strings.Contains(why, "lower dt") == want {
			t.Errorf("with a change of %g, met is %t: %q", change, met, why)
		}
	}
}

func TestValuesThatCarryTheNormShareItsRounding(t *testing.T) {
	for carriesNorm, want := range map[bool]float64{true: 2e-5, false: 74 * 1.5e-7} {
		e := evidenceOf(seriesOf("mx", magnetization, [2]float64{0.5, 0}))
		e.Settings.Lattice, e.Own.CarriesNorm = []int{74}, carriesNorm
		setNorm(e, 1, 1-4e-5, 0)
		wantNear(t, "the error", Judge(e).Observables[0].Err[1], want)
	}
}

func TestATargetNearTheRoundingDoesNotAskForAShorterStep(t *testing.T) {
	for _, change := range []float64{0, 2e-5} {
		e := withCheck(evidenceOf(seriesOf("mx", magnetization, [2]float64{0.2, 1e-6})), [2]float64{change, 1e-8})
		e.Settings.Dt = map[float64]float64{0: 1e-3, 2e-5: 2e-3}[change] // for a rounding of 3e-5, and of half that
		if _, why := NewTarget(2e-5, 0, 1, 2).Decide(Judge(e), 1e9, 0); !strings.Contains(why, "rounding") {
			t.Errorf("with a change of %g: %q", change, why)
		}
	}
}
