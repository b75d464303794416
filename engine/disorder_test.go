package engine_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/dtwa"
	"weiss/engine/exact"
)

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}

// Without a transverse field, Mx = ½ ⟨cos ht⟩ Π ⟨cos(Jt/2)⟩ over the neighbours.
var closedForms = map[string]func(t float64) float64{
	"hz=uniform(-2,2)": func(t float64) float64 { return sinc(2*t) * math.Pow(math.Cos(t/2), 4) / 2 },
	"j=normal(0.5,1)":  func(t float64) float64 { return math.Pow(math.Cos(t/4)*math.Exp(-t*t/8), 4) / 2 },
	"filling=0.5": func(t float64) (mx float64) { // 7 of the other 15 sites are kept
		for neighbours, ways := range []float64{330, 4 * 462, 6 * 462, 4 * 330, 165} {
			mx += ways / 6435 * math.Pow(math.Cos(t/2), float64(neighbours)) / 2
		}
		return mx
	},
}

func TestAveragesMeetClosedForms(t *testing.T) {
	for disorder, mx := range closedForms {
		s := settings(
			t,
			"lattice=4x4 initial=plus observe=mx t-max=1.2 every=0.3 samples=256 realizations=200 "+disorder,
		)
		run := simulate(t, s)
		solution, err := exact.Solve(t.Context(), s, nil)
		if err != nil {
			t.Fatal(err)
		}
		approximate, err := dtwa.Solve(t.Context(), s, dtwa.Options{})
		if err != nil {
			t.Fatal(err)
		}

		for name, found := range map[string][2][]float64{
			"run":   {run.Observables[0].Value, run.Observables[0].Err},
			"exact": {solution.Values[0], solution.Errors[0]},
			"dtwa":  {approximate.Values[0], approximate.Errors[0]},
		} {
			for row, time := range run.Times {
				value, err := found[0][row], found[1][row]
				if !(math.Abs(value-mx(time)) <= 4*err+1e-12 && err < 0.005) {
					t.Errorf("%s, %s: Mx(%g) is %g ± %g, not %g", disorder, name, time, value, err, mx(time))
				}
			}
		}
		if !run.Forecast.Reached || run.Draws != 200 {
			t.Errorf("%s: %d draws, %+v", disorder, run.Draws, run.Norm.TrustEnd)
		}
	}
}

// The mean of a square is not the square of the mean. With so few samples, each draw's square is also biased by many
// errors of the average, unless that is taken out.
func TestColumnsAreFormedInEachDraw(t *testing.T) {
	s := settings(t, "lattice=4 j=0.5 gamma=uniform(0,3) initial=up observe=mz,loschmidt t-max=1 every=0.5 "+
		"derived=noise=<mx>^2;square=<sz0>^2 samples=128 realizations=600 weiss=resolved estimator=pairs")
	run := simulate(t, s)
	agree(t, run, solved(t, s), 1, 0)

	s = with(t, s, "hz=uniform(0,1e-9) gamma=0 initial=plus")
	if my := simulate(t, with(t, s, "derived=noise=<my>^2")).Observables[2]; math.Abs(my.Value[2]) > 4*my.Err[2] {
		t.Errorf("the square of a mean that is zero is %g ± %g", my.Value[2], my.Err[2])
	}
}

func TestVacanciesKeepTheNumbersOfTheSites(t *testing.T) {
	s := settings(t, "lattice=6 filling=0.5 j=0 hz=i initial=plus observe=each_x t-max=1 every=1 samples=1000")
	kept := 0
	for site, series := range simulate(t, s).Observables {
		if !math.IsNaN(series.Value[1]) {
			kept++
			if math.Abs(series.Value[1]-math.Cos(float64(site))/2) > 1e-5 {
				t.Errorf("%s is %g", series.Name, series.Value[1])
			}
		}
	}
	if kept != 3 {
		t.Errorf("%d sites have a value", kept)
	}
	for site, series := range simulate(t, with(t, s, "realizations=40")).Observables {
		if !(math.Abs(series.Value[1]-math.Cos(float64(site))/2) < 1e-5) {
			t.Errorf("over the draws that keep it, %s is %g", series.Name, series.Value[1])
		}
	}
}

func TestDrawsThatBreakDownEndTheTrust(t *testing.T) {
	s := settings(t, "lattice=3x3 j=normal(0,1) gamma=0.7 initial=plus observe=mx t-max=4 every=0.25 weiss=resolved "+
		"samples=256 realizations=64")
	run := simulate(t, s)
	agree(t, run, solved(t, s), 0.75, 1e-12)
	if end := run.Norm.TrustEnd; end.Cause != engine.UnsoundDraws || run.Draws != 64 || !run.Breakdown.Found {
		t.Errorf("%d draws end with %+v, %+v", run.Draws, end, run.Breakdown)
	}
}

func TestAveragesContinueShardAndMerge(t *testing.T) {
	s := settings(t, "lattice=5 gamma=1 hz=normal(0,1) t-max=0.4 samples=200 realization=3 realizations=20")
	wholeRun, whole := finish(t, s, engine.Options{Workers: 3})
	state := func(changes string, o engine.Options) *engine.State {
		_, state := finish(t, with(t, s, changes), o)
		return state
	}
	half := state("realizations=9", engine.Options{})

	for name, got := range map[string]*engine.State{
		"continued": state("", engine.Options{Resume: half}),
		"ranges":    merge(t, state("realization=12 realizations=11", engine.Options{}), half),
		"shards": merge(t,
			state("", engine.Options{Shard: engine.Shard{Index: 1, Count: 2}}),
			state("", engine.Options{Shard: engine.Shard{Count: 2}})),
		"more samples": state("", engine.Options{Resume: state("samples=128", engine.Options{})}),
	} {
		if !sameSums(got, whole) || got.Progress().Status != engine.Complete ||
			got.Settings.TOML() != whole.Settings.TOML() {
			t.Errorf("%s: it differs from the whole, with %+v", name, got.Progress())
		}
	}

	twoSeeds, err := merge(t, whole, state("seed=2", engine.Options{})).Snapshot()
	if ratio := twoSeeds.Observables[0].Err[4] / wholeRun.Observables[0].Err[4]; err != nil || ratio < 0.85 {
		t.Errorf("the same draws on another seed leave %g of the error, %v", ratio, err)
	}
	_, err = engine.Merge(whole, state("seed=2 samples=1000", engine.Options{}))
	if err == nil || !strings.Contains(err.Error(), "for each draw") {
		t.Errorf("unequal draws merge with %v", err)
	}

	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	redone := start(t, stopped, with(t, s, "samples=1e6"), engine.Options{Resume: whole})
	<-redone.Done()
	if !sameSums(redone.State(), whole) {
		t.Error("an average that is stopped as it starts again loses its sums")
	}
}

func TestABadDrawIsNamed(t *testing.T) {
	s := settings(t, "lattice=2 hz=sqrt(normal(2.2,1)) t-max=0.1 samples=128 realization=100 realizations=400")
	run, err := engine.Start(t.Context(), s, engine.Options{})
	if err == nil {
		_, err = run.Wait()
	}
	if err == nil || !strings.Contains(err.Error(), "in realization ") || !strings.Contains(err.Error(), "on site ") {
		t.Errorf("it gives %v", err)
	}
}
