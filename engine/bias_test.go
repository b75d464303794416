package engine_test

import (
	"math"
	"slices"
	"testing"

	"weiss/engine"
)

// Free spins have no noise, so their distance from exact is the step's bias alone.
const freeSpins = "lattice=2 j=0 t-max=1.2 every=0.4 observe=mz samples=1024 estimator=pairs weiss=resolved "

// largestBias returns how far the first observable of a run of free spins is from exact.
func largestBias(t *testing.T, s *engine.Snapshot) float64 {
	t.Helper()
	exact, series, worst := solved(t, s.Settings), s.Observables[0], 0.0
	for row, time := range s.Times {
		worst = max(worst, math.Abs(series.Value[row]-exact(series.Name, time)))
	}
	return worst
}

func TestCheckStepExtrapolatesEachScheme(t *testing.T) {
	for changes, want := range map[string]float64{
		"scheme=split dt=0.1 gamma=[[0,0],[1.2,4]] hz=3": 1,
		"scheme=euler dt=0.01 gamma=2":                   1,
		// Without noise Heun is of second order, and the factor for first order gives 2·¾ of its bias.
		"scheme=heun dt=0.04 gamma=4":              1.5,
		"scheme=heun dt=0.1 gamma=[[0,0],[1.2,4]]": 1.5,
	} {
		snapshot := simulate(t, settings(t, freeSpins+"check-step=true "+changes))
		bias, given := largestBias(t, snapshot), slices.Max(snapshot.Observables[0].StepErr)
		if !(bias > 1e-4 && math.Abs(given/bias/want-1) < 0.1) {
			t.Errorf("%s: the bias is %g, and is given as %g", changes, bias, given)
		}
	}
}

// If the half step strayed from the whole one's noise or field, the two would differ by a sampling error.
func TestCheckStepFollowsTheSamePath(t *testing.T) {
	for _, changes := range []string{
		"weiss=resolved delay=0.4", "weiss=resolved delay=0.4 scheme=heun", "weiss=averaged",
	} {
		mz := simulate(t, settings(t, "lattice=4 gamma=2 t-max=1.2 every=0.4 dt=0.01 observe=mz samples=2048 "+
			"check-step=true "+changes)).Observables[0]
		step, sampling := slices.Max(mz.StepErr), slices.Max(mz.Err)
		if !(step < sampling/10) {
			t.Errorf("%s: halving the step moves mz by %g, where its error is %g", changes, step, sampling)
		}
	}
}

func TestDefaultStepOfEachSchemeFollowsTheField(t *testing.T) {
	for _, changes := range []string{
		"scheme=heun gamma=4", "scheme=euler gamma=1", "scheme=split gamma=[[0,0],[1.2,4]] hz=3",
	} {
		snapshot := simulate(t, settings(t, freeSpins+changes))
		if bias := largestBias(t, snapshot); !(bias < stepBias) {
			t.Errorf("%s: dt = %g biases mz by %g", changes, snapshot.Settings.Dt, bias)
		}
	}
}

// The couplings' bias is of first order, so it is measured at a long step, where it is plain, and scaled.
func TestDefaultStepOfHeunAndEulerFollowsTheCouplings(t *testing.T) {
	const longStep = 0.1
	for _, scheme := range []string{"heun", "euler"} {
		s := settings(t, "lattice=4 gamma=0 initial=plus t-max=1.2 every=0.4 observe=mx samples=1e5 "+
			"estimator=pairs weiss=resolved scheme="+scheme)
		plan, err := engine.Resolve(s)
		if err != nil {
			t.Fatal(err)
		}
		s.Dt, s.CheckStep = longStep, true
		bias := slices.Max(simulate(t, s).Observables[0].StepErr)
		if scaled := bias * plan.Settings.Dt / longStep; !(bias > 2*stepBias && scaled < stepBias) {
			t.Errorf("%s: the bias is %g at dt = %g, and so %g at the default, %g",
				scheme, bias, longStep, scaled, plan.Settings.Dt)
		}
	}
}

// With no field the split step is exact at any length, provided that it integrates the ramp of J.
func TestSplitStepIntegratesARampOfTheCoupling(t *testing.T) {
	s := settings(t, "lattice=4 j=[[0,0],[1.2,2]] gamma=0 initial=plus t-max=1.2 every=0.4 dt=0.2 observe=mx "+
		"samples=2e4 weiss=resolved")
	agree(t, simulate(t, s).IgnoringStep(), func(_ string, time float64) float64 {
		action := time * time / 1.2
		return math.Pow(math.Cos(action/2), 2) / 2
	}, s.TMax, 1e-6)
}

// The default steps hide an error of first order within the error bars; these long ones do not.
func TestLongStepsHaveNoNeedlessErrorOfFirstOrder(t *testing.T) {
	for name, changes := range map[string]string{
		"split reverses its couplings on every other step": "lattice=3 jx=1 jy=-1 gamma=0 initial=u+d observe=sx0 " +
			"dt=0.1 samples=2e5",
		"Heun's corrector takes the field one step later": "lattice=4 j=2 gamma=3 observe=mx scheme=heun dt=0.04 " +
			"delay=0.04 samples=5e4",
	} {
		t.Run(name, func(t *testing.T) {
			s := settings(t, changes+" t-max=0.8 every=0.4 weiss=resolved")
			agree(t, simulate(t, s).IgnoringStep(), solved(t, s), s.TMax, 2*stepBias)
		})
	}
}
