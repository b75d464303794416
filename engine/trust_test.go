package engine_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
)

// Runs go past their breakdown here, so that the rule of trust is what is tested.
func TestTrustedErrorBarsAreCalibrated(t *testing.T) {
	skipIfShort(t)
	for _, estimator := range []string{"pairs", "blocks", "state"} {
		var values, withinTwo, beyondFour, untrusted float64
		for _, changes := range []string{
			"lattice=2x3 gamma=0.2 initial=plus observe=mx,zz,loschmidt t-max=7 every=0.5",
			"lattice=5 gamma=0.9 observe=mx,my,mz,loschmidt t-max=12 every=1",
			"lattice=4 gamma=0.3 jx=0.6 jy=-0.4 initial=udu+ observe=mx,sz0,loschmidt t-max=4 every=0.4",
		} {
			s := settings(t, changes+" samples=4096 estimator="+estimator)
			want := solved(t, s)
			for s.Seed = range uint64(25) {
				snapshot := simulate(t, s)
				for _, series := range snapshot.Observables {
					for row := 1; row < len(snapshot.Times); row++ {
						if !series.Trusted[row] {
							untrusted++
							continue
						}
						values++
						distance := math.Abs(series.Value[row]-want(series.Name, snapshot.Times[row])) / series.Err[row]
						if distance <= 2 {
							withinTwo++
						} else if !(distance <= 4) {
							beyondFour++
						}
					}
				}
			}
		}
		t.Logf("%s: %g trusted and %g not; %.3f within 2σ, %.4f beyond 4σ",
			estimator, values, untrusted, withinTwo/values, beyondFour/values)
		share := withinTwo / values
		if !(share >= 0.90 && share <= 0.98 && beyondFour/values < 0.01) || untrusted < values/20 {
			t.Errorf("%s is not calibrated, or never broke down", estimator)
		}
	}
}

func TestFewBatchesDoNotMistakeNoiseForAnEcho(t *testing.T) {
	skipIfShort(t)
	s := preset(t, "fig2a", "lattice=3x3 estimator=pairs dt=0.02 t-max=12 batches=5 samples=2000")
	for s.Seed = range uint64(10) {
		if reach := simulate(t, s).LoschmidtForecast.TrustedTo; reach < 1 || reach > 7 {
			t.Errorf("seed %d: λ is trusted to %g, and is noise well before 7", s.Seed, reach)
		}
	}
}

func TestBreakdownErrorIsItsScatter(t *testing.T) {
	skipIfShort(t)
	s := preset(t, "fig5", "estimator=pairs t-max=4 samples=8192")
	var times, errs []float64
	for s.Seed = range uint64(40) {
		snapshot := simulate(t, s)
		b := snapshot.Breakdown
		row := slices.IndexFunc(snapshot.Norm.Value, func(norm float64) bool { return math.Abs(norm-1) > 0.1 })
		if !b.Found || b.Time <= snapshot.Times[row-1] || b.Time > snapshot.Times[row] ||
			snapshot.Forecast.TrustedTo > b.Time {
			t.Fatalf("seed %d: %+v, but the norm leaves at row %d", s.Seed, b, row)
		}
		times, errs = append(times, b.Time), append(errs, b.Err)
	}
	// 40 seeds give the scatter to 11%.
	if ratio := stat.Mean(errs, nil) / stat.StdDev(times, nil); !(math.Abs(math.Log(ratio)) < 0.4) {
		t.Errorf("the error bar is %g times the scatter", ratio)
	}
}

func TestBreakdownIsNeverInvented(t *testing.T) {
	snapshot := simulate(t, preset(t, "fig5", "t-max=0.5 samples=2e4"))
	f := snapshot.Forecast
	if snapshot.Breakdown.Found || !math.IsNaN(snapshot.Breakdown.Time) || !f.Reached || f.Fitted {
		t.Errorf("%+v, %+v", snapshot.Breakdown, f)
	}
	if b := simulate(t, preset(t, "fig5", "samples=32")).Breakdown; b.Found || b.Held || !snapshot.Breakdown.Held {
		t.Errorf("one batch gave %+v, and a short run %+v", b, snapshot.Breakdown)
	}
	few := simulate(t, preset(t, "fig5", "samples=64"))
	if slices.Contains(few.Norm.Trusted, true) || few.Forecast.Fitted || !math.IsNaN(few.Forecast.Needed.Samples) {
		t.Errorf("two batches gave %v and %+v", few.Norm.Trusted, few.Forecast)
	}
}

func TestForecastPredictsALargerRun(t *testing.T) {
	skipIfShort(t)
	s := preset(t, "fig5", "estimator=blocks t-max=4.5 every=0.25 samples=4096")
	inRange := 0
	const seeds = 8
	for s.Seed = range uint64(seeds) {
		forecast := simulate(t, s).Forecast
		larger := s
		larger.Seed, larger.Samples = s.Seed+seeds, 16*s.Samples
		cost := forecast.CostToReach(simulate(t, larger).Forecast.TrustedTo + s.Every/2)
		samples := float64(larger.Samples)
		if cost.SamplesLow <= samples && samples <= cost.SamplesHigh && cost.SamplesHigh < 300*cost.SamplesLow {
			inRange++
		}
	}
	if inRange < seeds/2+1 {
		t.Errorf("%d of %d larger runs fell in the forecast's range", inRange, seeds)
	}
}

func TestCheckStepMeasuresTheBias(t *testing.T) {
	s := settings(t, "lattice=2x3 gamma=8 observe=mx t-max=1 every=0.2 dt=0.1 samples=2e5")
	plain, want := simulate(t, s), solved(t, s)
	s.CheckStep = true
	checked := simulate(t, s)
	mx := checked.Observables[0]
	if !slices.Equal(mx.Value, plain.Observables[0].Value) ||
		!strings.Contains(strings.Join(checked.Warnings, ""), "bias in mx") {
		t.Errorf("the check changed the values, or warned %q", checked.Warnings)
	}
	for row, time := range checked.Times {
		if bias := math.Abs(mx.Value[row] - want("mx", time)); !(math.Abs(mx.StepErr[row]-bias) <= 4.5*mx.Err[row]) {
			t.Errorf("at t = %g the bias is %g ± %g, and is given as %g", time, bias, mx.Err[row], mx.StepErr[row])
		}
	}
}

func TestDefaultStepKeepsTheBiasSmall(t *testing.T) {
	for _, changes := range []string{
		"gamma=0.1 initial=plus", "gamma=0.7", "gamma=8", "gamma=2 initial=neel jx=1 jy=-0.5",
	} {
		snapshot := simulate(t, settings(t, "lattice=2x3 t-max=1 every=0.5 samples=5e4 check-step=true "+changes))
		for _, series := range snapshot.Observables {
			if worst := slices.Max(series.StepErr); !(worst < stepBias) {
				t.Errorf("%s: dt = %g biases %s by %g", changes, snapshot.Settings.Dt, series.Name, worst)
			}
		}
	}
}

func TestNonFiniteTrajectoriesSpoilOnlyLaterRows(t *testing.T) {
	s, err := engine.Resolve(settings(t, "lattice=3 initial=plus method=paper samples=2000 t-max=2 every=0.5"))
	if err != nil {
		t.Fatal(err)
	}
	calm := simulate(t, s.Settings)
	snapshot := simulate(t, with(t, s.Settings, "gamma=[[1,0],[1.01,1e6]]"))
	if !slices.Equal(snapshot.NonFinite[:3], []int64{0, 0, 0}) || snapshot.NonFinite[3] == 0 ||
		!strings.Contains(snapshot.Warnings[0], "not finite") {
		t.Fatalf("counts %v, warnings %q", snapshot.NonFinite, snapshot.Warnings)
	}
	if !slices.Equal(snapshot.Norm.Value[:3], calm.Norm.Value[:3]) || !snapshot.Norm.Trusted[2] ||
		snapshot.Norm.Trusted[3] || !math.IsNaN(snapshot.Norm.Value[4]) {
		t.Errorf("norm %v, trusted %v", snapshot.Norm.Value, snapshot.Norm.Trusted)
	}
}
