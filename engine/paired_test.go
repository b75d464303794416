package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

func TestPairedFieldMatchesTheTables(t *testing.T) {
	for name, until := range map[string]float64{
		"ising-ring3-plus":   2,
		"ising-3x3-plus":     2,
		"ising-3x3-down":     2,
		"ising-2x2x3-tilted": 1,
		"ramp-3x3":           1.2,
		"xyz-open6-neel":     0.8,
	} {
		for _, changes := range []string{"", "noise=bond gauge=0.8 t-max=0.6"} {
			t.Run(name+" "+changes, func(t *testing.T) {
				s, want := reference(t, name, "weiss=paired samples=3e4")
				s.TMax = until
				s = with(t, s, changes)
				agree(t, simulate(t, s), want, s.TMax, stepBias)
			})
		}
	}
}

func TestPairedFieldTakesCouplingsThatChangeSignOnEveryTier(t *testing.T) {
	s, err := quench.Parse("timed", []byte(`
lattice = "2x3"
initial = "u+d-+u"
j = [[0.0, 1.0], [0.43, 0.2], [0.43, -1.0]]
jx = [[0.2, 0.0], [0.6, 0.8]]
hy = [[0.0, -1.0], [2.0, 2.0]]
observe = ["mx", "my", "zz", "energy", "sx0*sy1*sz5", "sz2"]
bond = [{sites = [0, 5], axes = "xy", j = 0.5}]`))
	if err != nil {
		t.Fatal(err)
	}
	s = with(t, s, "weiss=paired gauge=[[0,1.2],[1,0.7]] t-max=0.9 every=0.3 samples=8e3")
	for _, tier := range kernel.Tiers() {
		t.Setenv("WEISS_KERNEL", tier.Name)
		agree(t, simulate(t, s), solved(t, s), 0.9, stepBias)
	}
}

// The resolved field breaks down before t = 0.3 on the first two, and 0.7 on the ring.
func TestAutoReachesFarOnLargeLattices(t *testing.T) {
	skipIfShort(t)
	for _, changes := range []string{
		"lattice=16x16 t-max=1.6", "lattice=6x6x6 t-max=1.2", "lattice=120 gamma=0.5 t-max=1.6",
	} {
		t.Run(changes, func(t *testing.T) {
			s := settings(t, changes+" initial=plus every=0.4 observe=mx samples=4096")
			snapshot := simulate(t, s)
			agree(t, snapshot, solved(t, s), s.TMax, 1e-9)
			if snapshot.Settings.Weiss != quench.WeissPaired || slices.Max(snapshot.Observables[0].Err) > 3e-3 {
				t.Errorf("%s gives errors of %g", snapshot.Settings.Weiss, snapshot.Observables[0].Err)
			}
		})
	}
}

// Early on, the paired field's sampling errors are far below the step's bias.
func TestPairedErrorBarsHoldTheStepsBias(t *testing.T) {
	s := settings(t, "lattice=4x3 weiss=paired gauge=1 gamma=0.7 dt=0.1 t-max=0.6 every=0.2 observe=mx samples=4e5")
	snapshot, want := simulate(t, s), solved(t, s)
	mx := snapshot.Observables[0]
	for row := 1; row < len(snapshot.Times); row++ {
		bias := mx.Value[row] - want("mx", snapshot.Times[row])
		if !(math.Abs(bias) < 2*mx.Err[row] && mx.Err[row] < 2*math.Abs(bias) &&
			math.Abs(mx.StepBias[row]/bias-1) < 0.6) {
			t.Errorf("row %d is %g from exact, with error %g and a bias given as %g",
				row, bias, mx.Err[row], mx.StepBias[row])
		}
	}
	if long := simulate(t, with(t, s, "dt=0.6 every=0.6 samples=2e4")); long.Norm.TrustEnd.Cause != engine.StepBias {
		t.Errorf("one long step ends with %+v", long.Norm.TrustEnd)
	}
}

func TestAutoChoosesByTheQuenchAlone(t *testing.T) {
	const large = "lattice=6x6 gamma=0.3 initial=plus t-max=2 every=0.5 observe=mx "
	for changes, want := range map[string]quench.Weiss{
		"": quench.WeissPaired, "observe=mx,loschmidt": quench.WeissPaired, "lattice=3 gauge=1": quench.WeissPaired,
		"lattice=3x3 t-max=5": quench.WeissResolved, "initial=cat": quench.WeissResolved, "j=0": quench.WeissResolved,
		"delay=0": quench.WeissResolved, "scheme=split": quench.WeissResolved, "noise=bond": quench.WeissResolved,
		"estimator=blocks":                 quench.WeissResolved,
		"block=64":                         quench.WeissResolved,
		"method=paper":                     quench.WeissResolved,
		"observe=loschmidt":                quench.WeissGuided,
		"initial=cat observe=mx,loschmidt": quench.WeissGuided,
		"lattice=3x3 observe=loschmidt":    quench.WeissResolved,
	} {
		plan, err := engine.Resolve(settings(t, large+changes))
		if err != nil || plan.Settings.Weiss != want {
			t.Errorf("%s: %s, %v", changes, plan.Settings.Weiss, err)
		}
	}
	// The batches tell the runs apart, so that each has pilots of its own.
	_, first := finish(t, settings(t, large+"samples=600 batches=33"), engine.Options{Workers: 1})
	_, second := finish(t, settings(t, large+"samples=2000 batches=34 seed=9"), engine.Options{Workers: 3})
	a, b := first.Settings, second.Settings
	if len(a.Gauge) == 0 || !slices.Equal(a.Gauge, b.Gauge) || a.Dt != b.Dt {
		t.Errorf("gauge %v with dt %g, and %v with %g", a.Gauge, a.Dt, b.Gauge, b.Dt)
	}
}

func TestWithoutCentringLargerLatticesGetShorterSteps(t *testing.T) {
	skipIfShort(t)
	var steps []float64
	for _, lattice := range []string{"6x6", "18x18"} {
		plan, err := engine.Resolve(settings(t, "gamma=0.1 initial=plus t-max=2 observe=mx gauge=1 lattice="+lattice))
		if err != nil {
			t.Fatal(err)
		}
		steps = append(steps, plan.Settings.Dt)
	}
	if !(steps[1] < steps[0]/2) {
		t.Errorf("the steps are %g", steps)
	}
}

func TestASavedRunKeepsWhatAutoChose(t *testing.T) {
	auto := settings(t, "lattice=6x6 gamma=0.3 initial=plus t-max=1 every=0.5 observe=mx samples=1024")
	_, chosen := finish(t, auto, engine.Options{})
	plan, err := engine.Resolve(auto)
	if err != nil {
		t.Fatal(err)
	}
	_, explicit := finish(t, plan.Settings, engine.Options{})
	_, resolved := finish(t, with(t, auto, "weiss=resolved"), engine.Options{})
	// As if pilots had chosen otherwise on another processor.
	_, other := finish(t, with(t, auto, "gauge=0.77 dt=0.02"), engine.Options{})
	if other.Continues(auto, engine.Shard{}) == nil {
		t.Error("a run with a step given by hand passes for one with the default")
	}
	other.Layout = chosen.Layout
	for name, saved := range map[string]*engine.State{
		"chosen": chosen, "explicit": explicit, "resolved": resolved, "other": other,
	} {
		snapshot, state := finish(t, with(t, auto, "samples=2048"), engine.Options{Resume: saved})
		saved.Settings.Samples = 2048
		_, whole := finish(t, saved.Settings, engine.Options{})
		if !slices.Equal(state.Sums, whole.Sums) || len(snapshot.Settings.Differences(saved.Settings)) > 0 {
			t.Errorf("%s continued with %v", name, snapshot.Settings.Differences(saved.Settings))
		}
	}
}

func TestARunStoppedDuringItsPilotsOpensAndContinues(t *testing.T) {
	s := settings(t, "lattice=6x6 gamma=0.31 initial=plus t-max=1 every=0.5 observe=mx samples=1024")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	run := start(t, ctx, s, engine.Options{})
	if first := run.Snapshot(); first.Settings.Weiss != quench.WeissAuto || len(first.Times) != 3 {
		t.Errorf("before its pilots, the run shows %s and %v", first.Settings.Weiss, first.Times)
	}
	<-run.Done()
	blank := run.State()
	snapshot, err := merge(t, blank).Snapshot()
	if err != nil || snapshot.Progress.Samples != 0 || snapshot.Norm.Trusted[0] {
		t.Fatalf("%+v, %v", snapshot, err)
	}
	if blank.Continues(with(t, s, "gamma=2"), engine.Shard{}) == nil {
		t.Error("another quench continues it")
	}
	_, resumed := finish(t, s, engine.Options{Resume: blank})
	if _, whole := finish(t, s, engine.Options{}); !slices.Equal(merge(t, blank, resumed).Sums, whole.Sums) {
		t.Error("the sums differ from an uninterrupted run's")
	}
}

func TestFieldsAskedForByNameSayWhatTheyCannotTake(t *testing.T) {
	for changes, want := range map[string]string{
		"weiss=paired initial=cat":                    "product state",
		"weiss=paired observe=loschmidt":              "no Loschmidt",
		"weiss=paired scheme=heun":                    "split",
		"weiss=paired method=paper":                   "split",
		"weiss=guided":                                "only the Loschmidt",
		"weiss=guided observe=loschmidt scheme=euler": "split",
	} {
		var problem *quench.Error
		_, err := engine.Preview(settings(t, "lattice=4 "+changes))
		if !errors.As(err, &problem) || problem.Key != "weiss" || !strings.Contains(problem.Problem, want) {
			t.Errorf("%s: %v", changes, err)
		}
	}
}

func TestSinglePairsCanBeSurveyedButNotTraced(t *testing.T) {
	s := settings(t, "lattice=5x5 weiss=paired gauge=1 dt=0.05 gamma=0.7 t-max=1 every=0.5 observe=mz samples=2048")
	survey, err := engine.Survey(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	// The weights are close to one, so the plain mean of a pair's spin is close to the magnetization.
	run := simulate(t, with(t, s, "samples=4096"))
	if survey.MeanSpin[0] != -0.5 || math.Abs(survey.MeanSpin[2]-run.Observables[0].Value[2]) > 0.005 ||
		math.Abs(survey.MeanWeiss[2]-survey.MeanSpin[2]) > 0.005 ||
		math.Abs(math.Log(survey.LogWVar[2]/run.LogWVar[2])) > 0.5 {
		t.Errorf("spin %g, field %g and var(γ) %g, against %g and %g",
			survey.MeanSpin, survey.MeanWeiss, survey.LogWVar, run.Observables[0].Value, run.LogWVar)
	}
	if _, err := engine.Trace(t.Context(), s); err == nil {
		t.Error("a pair has no formula for its norm")
	}
}

// The plain exponential law expects twice the gain.
func TestTheForecastKnowsThatThePairedFieldStalls(t *testing.T) {
	skipIfShort(t)
	const seeds, factor = 6, 16
	s := settings(t, "lattice=4x4x4 gamma=0.7 initial=down observe=mx weiss=paired gauge=1 dt=0.025 every=0.025 "+
		"t-max=3 samples=1024")
	var expected, gained float64
	for s.Seed = range uint64(seeds) {
		small := simulate(t, s).Forecast
		if !small.Fitted {
			t.Fatalf("no forecast from %+v", small.Points)
		}
		if far := small.CostToReach(small.TrustedTo + 0.2 + 4/small.Alpha); far.Samples < 1e100 {
			t.Errorf("%g samples would pass the horizon", far.Samples)
		}
		larger := s
		larger.Samples *= factor
		expected, gained = expected+small.TimeGained(
			factor,
		)/seeds, gained+(simulate(t, larger).Forecast.TrustedTo-small.TrustedTo)/seeds
	}
	if !(gained > 0.1 && math.Abs(expected/gained-1) < 0.4) {
		t.Errorf("%d× the samples gained %g, and were expected to gain %g", factor, gained, expected)
	}
}
