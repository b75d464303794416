package dashboard

import (
	"io"
	"strings"
	"testing"
	"time"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/session"
)

// largeQuench is one for which auto takes the paired field.
func largeQuench() quench.Settings {
	s := smallQuench()
	s.Lattice = []int{9, 9}
	s.Boundary = quench.Open
	s.Weiss = quench.WeissAuto
	s.Samples = 1024
	return s
}

func TestTheFirstFrameDoesNotWaitForAuto(t *testing.T) {
	useEmptyHistory(t)
	settings := largeQuench()
	settings.Gamma = quench.Constant(0.31)
	r := newDriver(t, Config{Settings: settings})
	wantOnScreen(t, r.model, "choosing method", "step Δ auto", "Weiss auto")
	r.keys("t")
	wantOnScreen(t, r.model, "still being chosen")
	used := r.complete("").Settings
	wantOnScreen(t, r.model, "Weiss "+string(used.Weiss)+" (auto)", "step Δ "+used.Get("dt"))
}

func TestTuningUnderAuto(t *testing.T) {
	useEmptyHistory(t)
	r := newDriver(t, Config{Settings: largeQuench()})
	first := r.complete("").Settings
	wantOnScreen(t, r.model, "Weiss paired (auto)", "gauge ")
	finer := r.complete("t").Settings
	if finer.Dt >= first.Dt || finer.Weiss != quench.WeissPaired || finer.Get("gauge") != first.Get("gauge") {
		t.Errorf("t goes from %v to %v", first.Differences(finer), finer.Weiss)
	}
	back := r.session.Wanted
	back.Settings.Dt = first.Dt
	r.send(session.Edit(back))
	r.complete("")
	if r.session.Current.Number != 1 {
		t.Errorf("the step that auto chose is run again, as #%d", r.session.Current.Number)
	}
	r.keys("v")
	r.see("normal")
	r.see("The paired field ")
	r.keys("D")
	wantOnScreen(t, r.model, "has a delay, so the run has moved to it")
	if s := r.complete("").Settings; s.Weiss != quench.WeissResolved || *s.Delay != s.Dt {
		t.Errorf("D gives the %s field, with the delay %g", s.Weiss, *s.Delay)
	}
}

func TestTheWeissKeyVisitsEachFieldThatCanRunAndLosesNoSetting(t *testing.T) {
	for want, change := range map[string]func(*quench.Settings){
		"averaged none paired resolved":        func(*quench.Settings) {},
		"averaged none paired guided resolved": func(s *quench.Settings) { s.Observe = []string{"mx", "loschmidt"} },
		"averaged none guided resolved": func(s *quench.Settings) {
			s.Initial = "cat"
			s.Observe = []string{"loschmidt"}
		},
		"averaged none resolved": func(s *quench.Settings) { s.Method = quench.MethodPaper },
	} {
		useEmptyHistory(t)
		settings := smallQuench()
		settings.Samples = 512
		settings.Estimator = quench.EstimatorBlocks
		settings.Delay = new(0.1)
		change(&settings)
		r := newDriver(t, Config{Settings: settings})
		r.complete("")
		var visited []string
		for range strings.Fields(want) {
			visited = append(visited, string(r.complete("w").Settings.Weiss))
		}
		if got := strings.Join(visited, " "); got != want || r.session.Current.Number != 1 {
			t.Errorf("w visits %s and ends on run %d; want %s", got, r.session.Current.Number, want)
		}
	}
}

func TestAutoCarriesOnOnlyFromTheRunThatItWouldChoose(t *testing.T) {
	useEmptyHistory(t)
	resolved := largeQuench()
	resolved.Weiss = quench.WeissResolved
	saveRun(t, resolved, 1024)
	r := newDriver(t, Config{Settings: largeQuench()})
	if s := r.complete(""); s.Settings.Weiss != quench.WeissPaired || s.Progress.Elapsed >= time.Hour {
		t.Errorf("it took the %s field after %v", s.Settings.Weiss, s.Progress.Elapsed)
	}
	must(t, r.quit(io.Discard))
	useEmptyHistory(t)
	endless := largeQuench()
	endless.Samples = 1e11
	samples := saveRun(t, endless, 1<<16)
	newDriver(t, Config{Settings: endless}).awaitTheLongRun(samples)
}
