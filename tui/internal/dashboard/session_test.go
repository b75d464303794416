package dashboard

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/history"
)

func TestABurstRestartsOnceAndTheEarlierRunComesBack(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Dt = 0.1
	r := newDriver(t, Config{Settings: settings})
	first := r.complete("")
	second := r.complete("t t t T D")
	if s := second.Settings; s.Dt != 0.02 || *s.Delay != 0.02 || len(r.session.Runs()) != 2 {
		t.Fatalf("run %d has dt %g and delay %g", len(r.session.Runs()), s.Dt, *s.Delay)
	}
	wantOnScreen(t, r.model, "earlier", "#1   0.1", "#2   0.02")
	r.see("exact")
	again := r.complete("h enter")
	if len(r.session.Runs()) != 2 || !slices.Equal(again.Observables[0].Value, first.Observables[0].Value) {
		t.Errorf("the first run did not come back:\n%s", text(r.model))
	}
}

func TestMoreSamplesContinueTheRunInItsFile(t *testing.T) {
	historyFiles := useEmptyHistory(t)
	out := filepath.Join(t.TempDir(), "mine.weiss")
	r := newDriver(t, Config{Settings: smallQuench(), Out: out})
	first := r.complete("")
	more := r.complete("n")
	want := uninterrupted(t, more.Settings)
	carriedOn := more.Progress.Samples >= 4*smallQuench().Samples && more.Progress.Elapsed > first.Progress.Elapsed
	if len(r.session.Runs()) != 1 || !carriedOn || !slices.Equal(more.Observables[0].Value, want.Observables[0].Value) {
		t.Errorf("run %d has %+v", len(r.session.Runs()), more.Progress)
	}
	other := r.complete("w")
	if err := r.quit(io.Discard); err != nil {
		t.Fatal(err)
	}
	kept, err := runfile.Read(out)
	must(t, err)
	sameRun := kept.Settings.Weiss == quench.WeissResolved && kept.Progress().Samples == more.Progress.Samples
	if !sameRun || len(historyFiles()) != 1 {
		t.Fatalf("the file must keep its run, and the next go to the history: %v", historyFiles())
	}
	_, err = Config{Settings: other.Settings, Out: out}.open(t.Context())
	bad, ok := errors.AsType[*quench.Error](err)
	if !ok || !strings.Contains(bad.Error(), "weiss") || runfile.InUse(out) {
		t.Errorf("opening the file with other settings gives %v", err)
	}
}

func TestTuningLeavesOneFileAndItHoldsTheRunOnScreen(t *testing.T) {
	historyFiles := useEmptyHistory(t)
	r := newDriver(t, Config{Settings: smallQuench()})
	r.complete("")
	for deadline := time.Now().Add(time.Minute); len(historyFiles()) == 0 && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
	}
	r.complete("t")
	last := r.complete("D")
	var farewell bytes.Buffer
	if err := r.quit(&farewell); err != nil {
		t.Fatal(err)
	}
	path, err := history.Latest()
	if err != nil {
		t.Fatal(err)
	}
	saved, err := runfile.Read(path)
	must(t, err)
	sameRun := len(saved.Settings.Differences(last.Settings)) == 0
	if !sameRun || len(historyFiles()) != 1 || !strings.Contains(farewell.String(), path) {
		t.Errorf("history %v, and the last words %q", historyFiles(), &farewell)
	}
}

func TestAFailureToSaveIsShownAndTheRunGoesOn(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(blocked, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("XDG_STATE_HOME", blocked)
	r := newDriver(t, Config{Settings: smallQuench()})
	r.see("Not saved: ")
	r.complete("t")
	if err := r.quit(io.Discard); err == nil || !strings.Contains(err.Error(), "not saved") {
		t.Errorf("quitting reports %v", err)
	}
}

func TestSwitchingTheMethodChangesWhatWasNotGiven(t *testing.T) {
	useEmptyHistory(t)
	out := filepath.Join(t.TempDir(), "run.weiss")
	settings := smallQuench()
	settings.Noise = quench.NoiseBond
	r := newDriver(t, Config{Settings: settings, Out: out})
	fast := r.complete("").Settings
	if paper := r.complete("m").Settings; paper.Scheme != quench.SchemeHeun || paper.Noise != quench.NoiseBond {
		t.Errorf("the paper's method runs %s with %s noise", paper.Scheme, paper.Noise)
	}
	if err := r.quit(io.Discard); err != nil {
		t.Fatal(err)
	}
	resumed := newDriver(t, Config{Settings: fast, Out: out})
	paper := resumed.complete("m").Settings
	if paper.Scheme != quench.SchemeHeun || paper.Estimator != quench.EstimatorPairs {
		t.Errorf("a resumed run switches to %s and %s", paper.Scheme, paper.Estimator)
	}
}

func TestTheFormShowsErrorsInPlace(t *testing.T) {
	useEmptyHistory(t)
	r := newDriver(t, Config{Settings: smallQuench()})
	r.keys("e 3 x q down enter")
	wantOnScreen(t, r.model, "▸ lattice    3xq", "! ")
	s := r.complete("2 x 2 " + strings.Repeat("down ", 12) + "right enter").Settings
	if !slices.Equal(s.Lattice, []int{2, 2}) || s.Boundary != quench.Open {
		t.Errorf("the form gave %v, %s", s.Lattice, s.Boundary)
	}
	if s := r.complete("o down down enter").Settings; !slices.Equal(s.Observe, []string{"mx", "mz"}) {
		t.Errorf("picking mz observes %v", s.Observe)
	}
	wantOnScreen(t, r.model, "1 Magnetization Mz")
}

func TestARaceComparesTheFieldsAtEqualSamples(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.TMax = 12
	settings.Initial = "down"
	settings.Estimator = quench.EstimatorPairs
	r := newDriver(t, Config{Settings: settings})
	r.keys("r")
	r.until("the finish", func() bool { return !r.session.Activity().Busy })
	wantOnScreen(t, r.model, "each: resolved", "averaged", "none", "paired")
	none := r.session.Rivals[1].Snapshot
	resolved := r.session.Current.Snapshot
	if none.Settings.Weiss != quench.WeissNone || !(none.LogWVar[20] > 2*resolved.LogWVar[20]) {
		t.Errorf("var(γ) is %g without a field and %g with it", none.LogWVar[20], resolved.LogWVar[20])
	}
	r.complete("w")
	if len(r.session.Runs()) != 4 || len(r.session.Rivals) > 0 {
		t.Errorf("switching to a rival makes %d runs", len(r.session.Runs()))
	}
}

func TestTheScanOffersAStepAndTheExportRepeatsTheRun(t *testing.T) {
	useEmptyHistory(t)
	t.Chdir(t.TempDir())
	r := newDriver(t, Config{Settings: smallQuench()})
	r.complete("")
	r.keys("s")
	r.see("Recommended: ")
	best := regexp.MustCompile(`Recommended: Δ = ([\d.]+),`).FindStringSubmatch(text(r.model))[1]
	if got := r.complete("enter").Settings; got.Get("dt") != best || r.session.Paused {
		t.Errorf("the scan offered dt %s and the run has %g", best, got.Dt)
	}
	r.keys("x")
	r.see("weiss run --lattice 3 ")
	r.keys("esc x")
	r.see("weiss run --lattice 3 ")
	files, _ := filepath.Glob("*")
	if len(files) != 6 {
		t.Fatalf("two exports wrote %v", files)
	}
	for i, start := range []string{"\nt,norm,norm_err,mx", "%PDF", "PNG"} {
		if data, _ := os.ReadFile(files[i]); !bytes.Contains(data, []byte(start)) {
			t.Errorf("%s lacks %q", files[i], start)
		}
	}
	r.keys("esc v")
	r.see("normal")
	r.see("formula")
}
