package engine_test

import (
	"math"
	"slices"
	"testing"

	"weiss/engine"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

// wantRate fails unless every row of λ is trusted, within its error bars of exact, and that precise.
func wantRate(t *testing.T, snapshot *engine.Snapshot, exact answer, mostErr float64) {
	t.Helper()
	rate := snapshot.Observables[len(snapshot.Observables)-1]
	for row, time := range snapshot.Times {
		want := exact("loschmidt", time)
		if !rate.Trusted[row] ||
			!(math.Abs(rate.Value[row]-want) <= 4.5*rate.Err[row]+stepBias && rate.Err[row] <= mostErr) {
			t.Errorf("λ(%g) = %g ± %g, not %g; trusted is %t",
				time, rate.Value[row], rate.Err[row], want, rate.Trusted[row])
			return
		}
	}
}

func TestGuidedFieldMatchesTheTables(t *testing.T) {
	for name, changes := range map[string]string{
		"ising-5x5-cat":    "t-max=1.5 every=0.1",
		"ising-3x3-plus":   "t-max=2",
		"ramp-3x3":         "t-max=1.5",
		"xyz-open6-neel":   "t-max=1.2",
		"graph4-entangled": "t-max=1.5", "ising-2x2x3-tilted": "t-max=1",
	} {
		t.Run(name, func(t *testing.T) {
			s, want := reference(t, name, changes+" weiss=guided observe=loschmidt samples=2e4")
			wantRate(t, simulate(t, s), want, 0.02)
		})
	}
}

func TestGuidedFieldOnEveryTier(t *testing.T) {
	s := settings(t, "lattice=2x3 boundary=open jx=0.4 gamma=3 hz=0.5 initial=cat weiss=guided observe=loschmidt "+
		"t-max=0.6 every=0.3 samples=2e3")
	for _, tier := range kernel.Tiers() {
		t.Setenv("WEISS_KERNEL", tier.Name)
		wantRate(t, simulate(t, s), solved(t, s), 0.01)
	}
}

// Free fermions solve the rings. The amplitude at the first peak is e⁻³⁴ on the first, and far below
// any float64 on the second.
func TestGuidedFieldFindsPeaksThatMeetingInTheMiddleMisses(t *testing.T) {
	s := settings(t, "lattice=100 gamma=4 initial=cat observe=loschmidt t-max=1.2 every=0.2 samples=8192")
	snapshot := simulate(t, s)
	wantRate(t, snapshot, solved(t, s), 2e-3)
	if snapshot.Settings.Weiss != quench.WeissGuided || !snapshot.Norm.Trusted[1] || !(snapshot.LogWVar[1] > 0) {
		t.Errorf("weiss = %s gives the norm %g and var(γ) %g",
			snapshot.Settings.Weiss, snapshot.Norm.Value, snapshot.LogWVar)
	}
	if middle := simulate(t, with(t, s, "weiss=resolved")).Observables[0]; middle.Trusted[6] {
		t.Errorf("meeting in the middle finds the second peak too: %g ± %g", middle.Value, middle.Err)
	}
	s = with(t, s, "lattice=2500 noise=bond weiss=guided gamma=30 t-max=0.05 every=0.025 dt=0.005 samples=1024")
	snapshot = simulate(t, s)
	wantRate(t, snapshot, solved(t, s), 1e-4)
	if snapshot.Observables[0].Value[2]*2500/2 < 750 {
		t.Errorf("λ = %g is within the range of float64", snapshot.Observables[0].Value)
	}
}

func TestAutoTakesEachRowFromTheBetterMethod(t *testing.T) {
	skipIfShort(t)
	s, want := reference(t, "ising-5x5-cat", "t-max=3 every=0.2 samples=3e4")
	auto, middle, guided := simulate(
		t,
		s,
	), simulate(
		t,
		with(t, s, "weiss=resolved"),
	), simulate(
		t,
		with(t, s, "weiss=guided"),
	)
	wantRate(t, auto, want, 0.02)
	// Row 3 is the second peak, and row 15 the eighth.
	errs := func(s *engine.Snapshot) []float64 { return s.Observables[0].Err }
	if !(errs(auto)[3] < errs(middle)[3]/2) || errs(auto)[15] > 1.1*errs(middle)[15] ||
		guided.Observables[0].Trusted[15] {
		t.Errorf("errors %g, against %g in the middle and %g guided", errs(auto), errs(middle), errs(guided))
	}
}

func TestTheRateStandsBesideThePairedField(t *testing.T) {
	for _, changes := range []string{
		"lattice=4x4 gamma=2",
		"lattice=3x3 gamma=2 weiss=paired",
		"lattice=2x3 gamma=[[0,3],[1,1]] weiss=paired",
	} {
		s := settings(t, changes+" gauge=1 t-max=0.9 every=0.3 observe=mz,loschmidt samples=1e4")
		snapshot, want := simulate(t, s), solved(t, s)
		agree(t, snapshot, want, 0.9, stepBias)
		wantRate(t, snapshot, want, 5e-3)
	}
}

func TestGuidedFieldMeasuresItsStepsBias(t *testing.T) {
	s := settings(t, "lattice=4x4 gamma=8 initial=cat weiss=guided observe=loschmidt t-max=0.6 every=0.1 dt=0.1 "+
		"samples=4e4")
	snapshot, want := simulate(t, s), solved(t, s)
	rate := snapshot.Observables[0]
	for row, time := range snapshot.Times {
		bias := rate.Value[row] - want("loschmidt", time)
		if !(math.Abs(rate.StepBias[row]-bias) <= 0.25*math.Abs(bias)+4.5*rate.StepBiasErr[row]+5e-4) ||
			rate.Trusted[row] && math.Abs(bias) > 3e-3 {
			t.Errorf("at t = %g the bias is %g, and is given as %g ± %g; trusted is %t",
				time, bias, rate.StepBias[row], rate.StepBiasErr[row], rate.Trusted[row])
		}
	}
	if rate.TrustEnd.Cause != engine.StepBias || !slices.Contains(snapshot.Norm.Trusted, false) {
		t.Errorf("%+v", rate.TrustEnd)
	}
}

// At t = 0.2 the sampling error is 10⁻⁶ and the step's bias four times that, far below what the check sees.
func TestSharpEarlyRowsAllowForTheStep(t *testing.T) {
	s := settings(t, "lattice=100 gamma=1 initial=cat weiss=guided observe=loschmidt t-max=0.4 every=0.1 samples=2048")
	want := solved(t, s)
	for s.Seed = range uint64(4) {
		rate := simulate(t, s).Observables[0]
		exact := want("loschmidt", 0.2)
		if !rate.Trusted[2] || !(math.Abs(rate.Value[2]-exact) < 2*rate.Err[2] && rate.Err[2] < 6e-6) {
			t.Errorf("λ(0.2) = %.8f ± %.1e, not %.8f", rate.Value[2], rate.Err[2], exact)
		}
	}
}
