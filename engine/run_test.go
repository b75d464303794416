package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

const small = "lattice=2x3 gamma=0.6 initial=cat t-max=1 every=0.25 observe=mx,zz,loschmidt samples=5000 "

var variants = []string{
	"estimator=state",
	"estimator=blocks weiss=averaged",
	"method=paper dt=0.05 check-step=true",
	"weiss=paired initial=plus",
	"weiss=guided",
	"weiss=paired initial=neel lattice=5x4 observe=corr_zz,each_x,squeezing derived=d=<sz0>/<zz> hy=cos(i-t) " +
		"samples=2000",
}

func TestWorkersDoNotChangeTheSums(t *testing.T) {
	for _, variant := range variants {
		s := settings(t, small+variant)
		_, one := finish(t, s, engine.Options{Workers: 1})
		_, many := finish(t, s, engine.Options{Workers: 5})
		if !slices.Equal(one.Sums, many.Sums) {
			t.Errorf("%s: the sums differ", variant)
		}
		s.Seed = 0
		if _, other := finish(t, s, engine.Options{}); slices.Equal(one.Sums, other.Sums) {
			t.Errorf("%s: the seed changes nothing", variant)
		}
	}
}

func TestExtendingGivesTheSumsOfOneRun(t *testing.T) {
	for _, variant := range variants {
		s := settings(t, small+variant)
		_, whole := finish(t, s, engine.Options{})
		_, part := finish(t, with(t, s, "samples=700"), engine.Options{})
		snapshot, extended := finish(t, s, engine.Options{Resume: part})
		if !slices.Equal(whole.Sums, extended.Sums) || snapshot.Progress.Status != engine.Complete {
			t.Errorf("%s: the sums differ, or the status is %s", variant, snapshot.Progress.Status)
		}
		var problem *quench.Error
		_, err := engine.Start(t.Context(), with(t, s, "gamma=0.7"), engine.Options{Resume: part})
		if !errors.As(err, &problem) || problem.Key != "gamma" {
			t.Errorf("%s: resuming with another field gave %v", variant, err)
		}
	}
}

func merge(t *testing.T, states ...*engine.State) *engine.State {
	t.Helper()
	merged, err := engine.Merge(states...)
	if err != nil {
		t.Fatal(err)
	}
	return merged
}

func sameSums(a, b *engine.State) bool {
	return slices.EqualFunc(
		a.Sums,
		b.Sums,
		func(a, b float64) bool { return math.Abs(a-b) <= 1e-11*max(1, math.Abs(a)) },
	)
}

func TestShardsMergeIntoTheWholeRun(t *testing.T) {
	for _, variant := range variants {
		s := settings(t, small+variant)
		_, whole := finish(t, s, engine.Options{})
		var shards []*engine.State
		for index := range 5 {
			_, shard := finish(t, s, engine.Options{Shard: engine.Shard{Index: index, Count: 5}})
			shards = append(shards, shard)
		}
		all := merge(t, shards...)
		if !sameSums(all, whole) || !slices.Equal(all.Chunks, whole.Chunks) ||
			all.Progress().Status != engine.Complete {
			t.Errorf("%s: merged chunks %v, whole %v", variant, all.Chunks, whole.Chunks)
		}
		some := merge(t, shards[4], shards[1], shards[2])
		if _, filled := finish(t, s, engine.Options{Resume: some}); !sameSums(filled, whole) || len(filled.Chunks) > 5 {
			t.Errorf("%s: filling in two shards left chunks %v", variant, filled.Chunks)
		}
		_, third := finish(t, s, engine.Options{Shard: engine.Shard{Index: 2, Count: 3}})
		for _, twice := range [][]*engine.State{{shards[1], shards[1]}, {whole, shards[3]}, {shards[0], third}} {
			if _, err := engine.Merge(twice...); err == nil || !strings.Contains(err.Error(), "same chunks") {
				t.Errorf("%s: merging %v with %v gave %v", variant, twice[0].Chunks, twice[1].Chunks, err)
			}
		}
	}
}

func TestMergeWeighsSeedsByTheirSamples(t *testing.T) {
	s := settings(t, small+"estimator=pairs")
	a, first := finish(t, s, engine.Options{})
	b, second := finish(t, with(t, s, "seed=2 samples=1000"), engine.Options{})
	merged, err := merge(t, first, second).Snapshot()
	if err != nil {
		t.Fatal(err)
	}
	na, nb := float64(a.Progress.Samples), float64(b.Progress.Samples)
	want := (na*a.Norm.Value[4] + nb*b.Norm.Value[4]) / (na + nb)
	if math.Abs(merged.Norm.Value[4]-want) > 1e-12 || merged.Progress.Status != engine.Complete {
		t.Errorf("norm %g, not %g; %s", merged.Norm.Value[4], want, merged.Progress.Status)
	}
}

func TestInconsistentStatesAreRefused(t *testing.T) {
	_, good := finish(t, settings(t, small+"weiss=averaged"), engine.Options{})
	for name, spoil := range map[string]func(*engine.State){
		"short sums":     func(s *engine.State) { s.Sums = s.Sums[1:] },
		"no field":       func(s *engine.State) { s.WeissField = nil },
		"missing chunks": func(s *engine.State) { s.Chunks = nil },
		"zero stride":    func(s *engine.State) { s.Chunks = []engine.ChunkRange{{Count: 3}} },
		"format 1 with a formula": func(s *engine.State) {
			s.Layout = ""
			s.Settings = with(t, s.Settings, "gamma=1/(t-0.5)")
		},
		"other columns": func(s *engine.State) { s.Settings = with(t, s.Settings, "derived=d=<sz0>") },
		"open defaults": func(s *engine.State) { s.Settings.Block = 0 },
	} {
		bad := *good
		spoil(&bad)
		if _, err := bad.Snapshot(); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func await(run *engine.Run, condition func(engine.Progress) bool) {
	for !condition(run.Snapshot().Progress) {
		time.Sleep(time.Millisecond)
	}
}

func TestPauseAndCancelKeepTheSumsWhole(t *testing.T) {
	s := settings(t, small+"samples=1e12")
	ctx, cancel := context.WithCancel(t.Context())
	run := start(t, ctx, s, engine.Options{Workers: 2})
	await(run, func(p engine.Progress) bool { return p.Samples > 0 })
	run.SetPaused(true)
	await(run, func(p engine.Progress) bool { return p.Status == engine.Paused })
	paused := run.State().Progress()
	time.Sleep(30 * time.Millisecond)
	// Each worker may hand in what it had finished.
	if later := run.State().Progress(); later.Elapsed != paused.Elapsed || later.Samples > paused.Samples+8*1024 {
		t.Errorf("paused at %+v, later %+v", paused, later)
	}
	cancel()
	snapshot, err := run.Wait()
	if err != nil || snapshot.Progress.Status != engine.Interrupted {
		t.Fatalf("%v, %s", err, snapshot.Progress.Status)
	}
	s.Samples = snapshot.Progress.Samples
	if _, whole := finish(t, s, engine.Options{}); !slices.Equal(whole.Sums, run.State().Sums) {
		t.Error("the sums differ from an uninterrupted run's")
	}
}

func TestRunsSayWhyTheyStopped(t *testing.T) {
	s := preset(t, "fig5", "t-max=2 every=0.5 samples=1e7")
	for want, o := range map[engine.Status]engine.Options{
		engine.TargetReached:     {TargetError: 2e-3},
		engine.TargetUnreachable: {TargetError: 1e-7, TargetTime: 1},
		engine.TimeLimitReached:  {TimeLimit: time.Millisecond},
	} {
		snapshot, _ := finish(t, s, o)
		if p := snapshot.Progress; p.Status != want || p.Samples > 1e5 {
			t.Errorf("%s after %d samples, not %s", p.Status, p.Samples, want)
		}
		if worst := slices.Max(snapshot.Observables[0].Err); want == engine.TargetReached && !(worst <= 2e-3) {
			t.Errorf("the target is called reached with error %g", worst)
		}
		o.Workers = 1
		if want != engine.TimeLimitReached {
			if again, _ := finish(t, s, o); again.Progress.Samples != snapshot.Progress.Samples {
				t.Errorf("%s after %d samples, and %d with one worker",
					want, snapshot.Progress.Samples, again.Progress.Samples)
			}
		}
	}
}

func TestATargetFarPastTheBreakdownIsUnreachableWithoutAFit(t *testing.T) {
	snapshot, _ := finish(
		t,
		preset(t, "fig4b", "lattice=5x5 t-max=12 every=12 samples=1e6"),
		engine.Options{TargetError: 0.01},
	)
	if p := snapshot.Progress; p.Status != engine.TargetUnreachable || p.Samples > 1e5 || snapshot.Forecast.Fitted {
		t.Errorf("%s after %d samples; %+v", p.Status, p.Samples, snapshot.Forecast)
	}
}

func TestAFailureEndsTheRun(t *testing.T) {
	t.Setenv("WEISS_KERNEL", "abacus")
	snapshot, err := start(t, t.Context(), settings(t, small), engine.Options{}).Wait()
	if err == nil || snapshot.Progress.Status != engine.Failed {
		t.Errorf("%v, %s", err, snapshot.Progress.Status)
	}
}

func TestResolveIsIdempotentAndPresetsAreSmall(t *testing.T) {
	skipIfShort(t)
	for _, name := range presets.Names() {
		for _, changes := range []string{"", "method=paper", "dt=0.03 delay=0.1"} {
			plan, err := engine.Resolve(preset(t, name, changes))
			if err != nil {
				t.Fatal(err)
			}
			again, err := engine.Resolve(plan.Settings)
			if err != nil || len(again.Settings.Differences(plan.Settings)) > 0 {
				t.Errorf("%s %s: %v, %v", name, changes, err, again.Settings.Differences(plan.Settings))
			}
			if rounded := changes == "dt=0.03 delay=0.1"; plan.Memory > 50<<20 || rounded != (len(plan.Notices) > 0) {
				t.Errorf("%s %s: %d bytes, notices %q", name, changes, plan.Memory, plan.Notices)
			}
		}
	}
}

func TestResolveNamesTheSettingPastALimit(t *testing.T) {
	for changes, key := range map[string]string{
		"lattice=3 dt=1e-9":                                   "dt",
		"lattice=64x64 hz=i observe=corr_zz":                  "observe",
		"lattice=32x32 initial=cat observe=squeezing":         "observe",
		"lattice=64x64 every=0.001 observe=each_z":            "every",
		"lattice=3 dt=5":                                      "dt",
		"lattice=3 dt=1e-6 delay=1":                           "delay",
		"lattice=64x64 dt=1e-4 delay=9":                       "delay",
		"lattice=17 estimator=state":                          "estimator",
		"lattice=3 estimator=state batches=500":               "batches",
		"lattice=16 estimator=state initial=uuuuuuuuuuu+-dud": "every",
		"lattice=3 every=2e-5 batches=1024":                   "every",
		"lattice=64x64 dt=1e-5 weiss=averaged":                "weiss",
	} {
		var problem *quench.Error
		if _, err := engine.Resolve(settings(t, changes)); !errors.As(err, &problem) || problem.Key != key {
			t.Errorf("%s: %v", changes, err)
		}
	}
}
