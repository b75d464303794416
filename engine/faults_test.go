package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
)

func TestALongStepLosesTrustAndSuggestsOneThatKeepsIt(t *testing.T) {
	const exactMz = -0.4138 // at t = 1
	s := preset(t, "fig7", "dt=1 every=1 t-max=2")
	snapshot := simulate(t, s)
	mz, end := snapshot.Observables[0], snapshot.Norm.TrustEnd
	if mz.Trusted[1] || snapshot.Norm.Trusted[1] || end.Cause != engine.StepBias || end.Time != 1 ||
		end.Observable != "mz" || snapshot.Forecast.TrustedTo != 0 {
		t.Fatalf("%g ± %g ends with %+v", mz.Value[1], mz.Err[1], end)
	}
	bias := mz.Value[1] - exactMz
	if !(math.Abs(mz.StepBias[1]-bias) < 4.5*mz.StepBiasErr[1] && mz.StepBiasErr[1] < 0.2*math.Abs(bias)) {
		t.Errorf("the bias is %g, and is given as %g ± %g", bias, mz.StepBias[1], mz.StepBiasErr[1])
	}
	sampling := snapshot.IgnoringStep()
	if !sampling.Forecast.Reached || !sampling.Observables[0].Trusted[2] ||
		sampling.Breakdown.Held != snapshot.Breakdown.Held {
		t.Errorf("by the sampling alone: %+v", sampling.Forecast)
	}
	s.Dt = end.SuggestedDt
	if s.Dt < 0.04 {
		t.Errorf("dt = %g is needlessly short", s.Dt)
	}
	agree(t, simulate(t, s), solved(t, s), 2, 1e-3)
}

// The envelope expects this step to be good. But plain pairs are not divided by the norm, whose bias
// every site adds to.
func TestAMeasuredBiasAloneTakesTrustAway(t *testing.T) {
	snapshot := simulate(t, settings(t, "lattice=20 j=0 gamma=2 scheme=euler dt=0.001 estimator=pairs t-max=1.5 "+
		"every=0.5 observe=mz samples=1024"))
	mz := snapshot.Observables[0]
	for row, time := range snapshot.Times {
		bias := mz.Value[row] + math.Cos(2*time)/2
		if math.Abs(mz.StepBias[row]-bias) > 0.05*math.Abs(bias) || mz.Trusted[row] != (row == 0) {
			t.Errorf("at t = %g the bias is %g and is given as %g; trusted is %t",
				time, bias, mz.StepBias[row], mz.Trusted[row])
		}
	}
}

func TestAGoodStepKeepsItsReach(t *testing.T) {
	skipIfShort(t)
	for _, changes := range []string{
		"dt=0.1", "dt=0.1 estimator=blocks", "dt=0.1 seed=2", "method=paper t-max=3 samples=2e4",
	} {
		snapshot := simulate(t, preset(t, "fig5", "t-max=6 samples=5e4 "+changes))
		if snapshot.IgnoringStep() != snapshot || snapshot.Forecast.TrustedTo < 1.4 {
			t.Errorf("%s: %+v", changes, snapshot.Norm.TrustEnd)
		}
	}
}

// Coarse and fine steps both turn the spins by whole circles here, and agree on a wrong value.
func TestAStepThatAliasesTheFieldIsNotTrusted(t *testing.T) {
	s := settings(t, fmt.Sprintf("lattice=4 weiss=resolved initial=plus gamma=%g dt=0.5 every=0.5 t-max=1 "+
		"observe=mx samples=2e4", 16*math.Pi))
	snapshot := simulate(t, s)
	mx := snapshot.Observables[0]
	if math.Abs(mx.Value[2]-solved(t, s)("mx", 1)) < 0.05 || mx.Trusted[1] || mx.TrustEnd.SuggestedDt > 0.01 {
		t.Errorf("%g ± %g, %+v", mx.Value[2], mx.Err[2], mx.TrustEnd)
	}
}

func TestPulsesBetweenStepsAreApplied(t *testing.T) {
	for _, c := range []struct {
		changes     string
		want, error float64
	}{
		{"sites=1 gamma=[[0.54,0],[0.55,314.159265],[0.56,0]] dt=0.1 observe=mz", -0.5, 1e-5},
		{"lattice=4 gamma=[[0.52,0],[0.525,1.5],[0.53,0]] observe=my", 0.003335, 1e-4},
		{"lattice=4 gamma=[[0.5,2],[0.500001,-2]] observe=mz", 0.46104, 4e-3},
		{"lattice=4 gamma=[[0.5,2],[0.5,-2]] observe=mz", 0.46104, 4e-3},
	} {
		for _, scheme := range []string{"", "weiss=averaged", "method=paper", "scheme=heun"} {
			snapshot := simulate(t, settings(t, c.changes+" initial=up t-max=1 every=1 samples=2e4 "+scheme))
			s := snapshot.Observables[0]
			if scheme == "method=paper" && c.want == -0.5 && s.TrustEnd.Cause == engine.StepBias {
				continue // the paper's step is too long for so strong a field, and is known to be
			}
			if !s.Trusted[1] || !(math.Abs(s.Value[1]-c.want) <= 4.5*s.Err[1]+1e-5) || s.Err[1] > c.error {
				t.Errorf("%s %s: %g ± %g, not %g; %+v", c.changes, scheme, s.Value[1], s.Err[1], c.want, s.TrustEnd)
			}
		}
	}
}

func TestSchedulesShortenOnlyTheStepsThatNeedIt(t *testing.T) {
	steps := func(gamma string) (float64, int) {
		plan, err := engine.Resolve(settings(t, "lattice=4 weiss=resolved t-max=10 every=0.5 gamma="+gamma))
		if err != nil {
			t.Fatal(err)
		}
		return plan.Settings.Dt, plan.Steps
	}
	var table []string
	for i := range 20_000 {
		table = append(table, fmt.Sprintf("[%g,%g]", float64(i)/2000, 1.9+0.1*math.Cos(float64(i)/2000)))
	}
	plainDt, plainSteps := steps("2")
	for gamma, extra := range map[string]int{
		"[[0.51,2],[0.510001,-2]]":       2,
		"[[0.51,2],[0.51,-2]]":           1,
		"[[0.5,2],[0.5,-2]]":             0,
		"[[0,0],[1e-320,1],[2e-320,2]]":  0,
		"[[0.54,2],[0.55,314],[0.56,2]]": 100,
	} {
		if dt, count := steps(gamma); dt != plainDt || count < plainSteps+min(extra, 1) || count > plainSteps+extra {
			t.Errorf("%s: %d steps of up to %g, against %d of %g", gamma, count, dt, plainSteps, plainDt)
		}
	}
	if dt, count := steps("[" + strings.Join(table, ",") + "]"); dt < plainDt/2 || float64(count) != math.Round(10/dt) {
		t.Errorf("a finely tabulated curve takes %d steps of up to %g", count, dt)
	}
}

func TestErrorsAreCalibratedWhateverTheBatches(t *testing.T) {
	skipIfShort(t)
	s := settings(t, "lattice=4 weiss=resolved gamma=0.7 t-max=2 every=1 observe=mz,mx samples=1024")
	want := solved(t, s)
	for _, changes := range []string{"batches=2", "batches=5 estimator=state", "batches=4 samples=1e6"} {
		var distances []float64
		s, o := with(t, s, changes), engine.Options{}
		if s.Samples > 1e5 {
			o.TargetError = 4e-3
		}
		for s.Seed = range uint64(100) {
			snapshot, _ := finish(t, s, o)
			for _, series := range snapshot.Observables {
				if series.Trusted[2] {
					distances = append(distances, (series.Value[2]-want(series.Name, 2))/series.Err[2])
				}
			}
		}
		// 200 values give the root mean square to 5%, and Student's law raises it by 3%.
		mean, spread := stat.MeanStdDev(distances, nil)
		if len(distances) < 190 || math.Abs(math.Hypot(mean, spread)-1.03) > 0.2 {
			t.Errorf("%s: %d trusted values lie %g ± %g error bars from exact", changes, len(distances), mean, spread)
		}
	}
}

func TestManyShortSeedsEarnTrustTogether(t *testing.T) {
	s := settings(t, "lattice=4 weiss=resolved gamma=0.7 t-max=1 every=0.5 samples=128")
	var states []*engine.State
	for s.Seed = range uint64(40) {
		snapshot, state := finish(t, s, engine.Options{})
		states = append(states, state)
		if snapshot.Norm.TrustEnd.Cause != engine.FewBatches {
			t.Fatalf("four batches gave %+v", snapshot.Norm.TrustEnd)
		}
	}
	merged, err := merge(t, states...).Snapshot()
	if err != nil {
		t.Fatal(err)
	}
	agree(t, merged, solved(t, s), 1, stepBias)
}

func TestARunSharesNothingWithItsCaller(t *testing.T) {
	s := settings(t, "lattice=4 gamma=[[0,0.7],[1,0.8]] weiss=averaged delay=0 t-max=1 every=0.5 observe=mz "+
		"samples=2e4")
	_, want := finish(t, s, engine.Options{})
	changed := s.Clone()
	run := start(t, t.Context(), changed, engine.Options{})
	changed.Gamma[0].Value, changed.Lattice[0], changed.Observe[0], *changed.Delay = 5, 3, "mx", 1
	run.State().Settings.Gamma[1].Value, run.Snapshot().Settings.Gamma[0].Value = 5, 5
	if _, err := run.Wait(); err != nil {
		t.Fatal(err)
	}
	clear(run.State().WeissField)
	got := run.State()
	if !slices.Equal(got.Sums, want.Sums) || got.Settings.TOML() != want.Settings.TOML() ||
		!slices.Equal(got.WeissField, want.WeissField) {
		t.Errorf("the run changed to\n%s", got.Settings.TOML())
	}
}

func TestAMergeWithGapsCountsThemInItsGoal(t *testing.T) {
	s := settings(t, small+"samples=8000")
	_, shard := finish(t, s, engine.Options{Shard: engine.Shard{Index: 0, Count: 2}})
	_, other := finish(t, with(t, s, "samples=5000 seed=2"), engine.Options{})
	merged := merge(t, shard, other)
	before := merged.Progress()
	if before.Status == engine.Complete || before.Goal < 12_500 || before.Goal > 13_500 {
		t.Errorf("merged: %+v", before)
	}
	for _, samples := range []int64{merged.Settings.Samples, before.Samples} {
		s.Samples = samples
		snapshot, state := finish(t, s, engine.Options{Resume: merged})
		if snapshot.Progress.Samples != snapshot.Progress.Goal || state.Progress().Goal != snapshot.Progress.Goal {
			t.Errorf("resumed to %d: %+v", samples, snapshot.Progress)
		}
	}
}

func TestOverflowIsSaid(t *testing.T) {
	snapshot := simulate(t, settings(t, "lattice=3x3 gamma=0.5 initial=plus t-max=500 every=250 dt=0.1 "+
		"estimator=pairs samples=256 observe=mx"))
	if !math.IsNaN(snapshot.Norm.Value[2]) ||
		!strings.Contains(strings.Join(snapshot.Warnings, " "), "From t = 250 the weights overflow") {
		t.Errorf("%v, %q", snapshot.Norm.Value, snapshot.Warnings)
	}
}

// drawQuench returns settings with awkward schedules, steps and batches.
func drawQuench(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	number := func(size float64) float64 { return math.Round(size*(2*random.Float64()-1)*100) / 100 }
	schedule := func(size float64) string {
		at, width := math.Abs(number(1))+0.003, math.Pow(10, -1-4*random.Float64())
		switch base := number(size); random.IntN(7) {
		case 0:
			return fmt.Sprintf("[[%g,%g],[%[1]g,%[3]g]]", at, base, number(size))
		case 1:
			return fmt.Sprintf("[[%g,%g],[%g,%g]]", at, base, at+width, number(size))
		case 2:
			return fmt.Sprintf("[[%g,%g],[%g,%g],[%g,%[2]g]]", at, base, at+width, number(size)/width/2, at+2*width)
		case 3:
			return fmt.Sprintf("[[%g,%g],[%g,%g],[1.5,%g]]", number(0.003), base, at, number(size), number(size))
		default:
			return fmt.Sprint(base)
		}
	}
	return strings.Join([]string{
		"lattice=" + pick("2", "3", "4", "5", "2x2", "2x3"),
		"boundary=" + pick("open", "periodic"),
		"initial=" + pick("down", "plus", "neel", "minus", "cat"),
		"j=" + schedule(1.5),
		"gamma=" + schedule(4),
		pick(
			"",
			"",
			"jx="+schedule(1),
		),
		pick("", "", "jy="+schedule(1)),
		pick("", "hz="+schedule(2)),
		pick("", "", "hy="+schedule(2)),
		"t-max=1.2 observe=mx,my,mz,zz" + pick("", ",energy", ",loschmidt"),
		"every=" + pick("0.2", "0.3", "0.6"),
		pick("", "", "dt=0.03", "dt=0.07", "dt=0.15", "dt=0.3", "dt=0.6"),
		"samples=" + pick("600", "3000", "2e4"),
		pick("", "batches=4", "batches=7", "batches=100", "batches=2 estimator=blocks"),
		pick(
			"",
			"",
			"weiss=resolved",
			"weiss=averaged",
			"delay=0.1",
			"estimator=pairs",
			"method=paper",
			"scheme=heun dt=0.02",
			"scheme=euler dt=0.01",
		),
		fmt.Sprint("seed=", random.IntN(1000)),
	}, " ")
}

// A trusted value may be off by its noise and a tolerated bias, which is three error bars or 1e-3.
// The bias is itself measured with noise, so it may pass that by as much again.
func TestTrustedRowsOfRandomQuenchesAreRight(t *testing.T) {
	quenches := 120
	if testing.Short() {
		quenches = 20
	}
	var trusted, withinThree, stepLimited float64
	for seed := range quenches {
		text := drawQuench(rand.New(rand.NewPCG(12, uint64(seed))))
		s := settings(t, text)
		snapshot := simulate(t, s)
		want := solved(t, snapshot.Settings)
		if snapshot.Norm.TrustEnd.Cause == engine.StepBias {
			stepLimited++
		}
		for _, series := range snapshot.Observables {
			for row, time := range snapshot.Times {
				if row == 0 || !series.Trusted[row] {
					continue
				}
				distance, err := math.Abs(series.Value[row]-want(series.Name, time)), series.Err[row]
				trusted++
				if distance <= 3*err+1e-3 {
					withinThree++
				} else if !(distance <= 4*err+max(3*err, 2e-3)) {
					t.Errorf(
						"%s: %s(%g) = %g ± %g is trusted, and is %g from exact; bias %g ± %g",
						text,
						series.Name,
						time,
						series.Value[row],
						err,
						distance,
						series.StepBias[row],
						series.StepBiasErr[row],
					)
				}
			}
		}
	}
	t.Logf("%g trusted values, %.4f within three error bars; the step ended %g runs",
		trusted, withinThree/trusted, stepLimited)
	if n := float64(quenches); trusted < 6*n || withinThree < 0.985*trusted || stepLimited < n/20 || stepLimited > n/2 {
		t.Error("too few values are trusted or right, or the steps were not awkward")
	}
}
