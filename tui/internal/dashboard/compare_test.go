package dashboard

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/presets"
	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

func TestASmallScreenComparesTheRunWithTheLast(t *testing.T) {
	m := still(t, darkLook)
	last := m.session.Earlier[0]
	last.Settings.Dt = 0.02
	last.Snapshot.Settings.Dt = 0.02
	last.Snapshot.Progress.CPU = 8 * time.Second
	m.width, m.height = 80, 24
	wantOnScreen(t, m, "vs #1 (step 0.02): t_b 2.8 ± 0.2 → 4.8 ± 0.2 at 130k", "4× faster")
}

func TestRunsWithNoSamplesInCommonAreNotCompared(t *testing.T) {
	m := still(t, darkLook)
	last := &m.session.Earlier[0].Snapshot.Forecast
	now := &m.session.Current.Snapshot.Forecast
	last.Points = last.Points[:2]
	now.Points = now.Points[5:]
	wantOnScreen(t, m, "t_b too early to tell")
}

func TestAChangeWithinTheNoiseIsNotQuoted(t *testing.T) {
	m := still(t, darkLook)
	m.session.Earlier[0].Snapshot = madeup.Snapshot(t, 5.5)
	wantOnScreen(t, m, "no clear change in t_b")
	m.session.Current.Snapshot.Progress.Samples /= 2
	wantOnScreen(t, m, "t_b too early to tell")
}

func TestTheScreenAndTheSummarySeeTheSameBias(t *testing.T) {
	for errors, isSeen := range map[float64]bool{4: false, 6: false, 12: true} {
		m := still(t, darkLook)
		m.session.Earlier = nil
		s := m.session.Current.Snapshot
		mx := &s.Observables[0]
		clear(mx.StepBias)
		mx.StepBias[30], mx.StepBiasErr[30] = errors*0.001, 0.001

		onScreen := strings.Contains(text(m), "Step bias: 0.012 ± 0.001 in Mx at t = 3")
		isDenied := strings.Contains(text(m), "Step bias: none seen")
		inSummary := !strings.HasPrefix(words.StepBias(s), "none seen")
		if onScreen != isSeen || isDenied == isSeen || inSummary != isSeen {
			t.Errorf("at %g errors the summary says %q under\n%s", errors, words.StepBias(s), text(m))
		}
	}
}

func TestOppositeKeysAndUndoBringTheSettingsBack(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Weiss = quench.WeissPaired
	r := newDriver(t, Config{Settings: settings})
	r.complete("")
	first := r.session.Wanted
	for _, keys := range []string{"D d", "D D d d", "t T", "T t", "d", "w u", "m u", "e down 2 enter u", "p enter u"} {
		for key := range strings.FieldsSeq(keys) {
			r.complete(key)
		}
		if found := r.session.Wanted.Settings.Differences(first.Settings); len(found) > 0 {
			t.Fatalf("%s leaves %v", keys, found)
		}
	}
	for _, key := range []string{"D", "t", "d", "d"} {
		r.complete(key)
	}
	if field := r.complete("").Settings.Weiss; field != quench.WeissPaired {
		t.Errorf("once the delay is gone, the field is %s", field)
	}
}

func TestEarlierCurvesStayOnTheAxis(t *testing.T) {
	m := still(t, darkLook)
	earlier := m.session.Earlier[0].Snapshot.Observables[0].Value
	for row := range earlier {
		earlier[row] -= 2
	}
	strike(m, "1")
	wantOnScreen(t, m, "-2┤", "t_b = 6.00 ± 0.20.")
}

func TestRunsThatDifferLateInTheirSettingsReadApart(t *testing.T) {
	m := still(t, darkLook)
	second := *m.session.Earlier[0]
	m.session.Earlier = append(m.session.Earlier, &second)
	for i, r := range m.session.Earlier {
		must(t, r.Settings.Set("gamma", "2*cos(t) + 3*sin(t) + 4*t"))
		r.Settings.TMax = float64(3 + i)
	}
	m.width, m.height = 80, 24
	strike(m, "h")
	wantOnScreen(t, m, "vs #1: t-max 4")
}

func TestTheFormComesBackToItsField(t *testing.T) {
	m := still(t, darkLook)
	strike(m, "e down down down esc e")
	wantOnScreen(t, m, "▸ t-max")
}

func TestTheBiasStaysInTheVerdictOnANarrowScreen(t *testing.T) {
	m := still(t, darkLook)
	m.session.Earlier = nil
	m.width = 73
	m.height = 41
	wantOnScreen(t, m, "ends as the norm's error passes 5%.", "Step bias: ")
	m.notice = notice.Say("Something was rounded.")
	m.height = 24
	wantOnScreen(t, m, "Step bias: ", "Something was rounded.")
}

func TestTheTableDropsColumnsRatherThanCutThem(t *testing.T) {
	m := still(t, darkLook)
	m.height = 41
	for m.width = 30; m.width < 130; m.width++ {
		for line := range strings.SplitSeq(text(m), "\n") {
			if strings.HasPrefix(line, "   #") && strings.Contains(line, "…") {
				t.Fatalf("at %d columns: %s", m.width, line)
			}
		}
	}
}

func TestTheHeaderAndTheTableAgreeOnTheSamples(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Samples = 1e11
	r := newDriver(t, Config{Settings: settings})
	r.see("Trusted")
	r.keys("h")
	// With no message handled, the charts stay behind the run, as they do on a slow link.
	run := r.session.Current
	for run.Progress().Samples < 2*run.Snapshot.Progress.Samples {
		time.Sleep(10 * time.Millisecond)
	}
	r.keys("esc space h")
	// Workers may still hand in chunks after the pause, and so between the drawing of the two counts.
	var screen string
	for drawnAt := int64(-1); drawnAt != run.Progress().Samples; {
		drawnAt = run.Progress().Samples
		screen = strings.ReplaceAll(text(r.model), " ms ", " s ")
	}
	counts := regexp.MustCompile(`(?s) (\S+)/100G.*#1 [^\n]* s +(\S+)`).FindStringSubmatch(screen)
	if counts == nil || counts[1] != counts[2] {
		t.Errorf("they say %v:\n%s", counts, screen)
	}
}

func TestLeavingTheExactCurveIsSaid(t *testing.T) {
	m := still(t, darkLook)
	s := m.session.Current.Snapshot
	values := slices.Clone(s.Observables[0].Value)
	m.jobs.Exact.Result = &exact.Table{Times: s.Times, Names: []string{"mx"}, Values: [][]float64{values}}
	values[10] += 5e-4 // many errors, but too little to matter
	values[58] += 0.03 // within the errors there
	if strings.Contains(text(m), "leaves") {
		t.Errorf("a false alarm:\n%s", text(m))
	}
	values[20] += 0.02
	m.width, m.height = 80, 24
	wantOnScreen(t, m, "Mx leaves the exact curve at t = 2, by 0.02.")
}

// click presses the left button on the first character of a text on the screen.
func click(t *testing.T, m *model, target string) {
	t.Helper()
	m.Update(pointAt(t, m, target))
}

func pointAt(t *testing.T, m *model, target string) tea.MouseClickMsg {
	t.Helper()
	for y, line := range slices.Backward(strings.Split(text(m), "\n")) {
		if before, _, found := strings.Cut(line, target); found {
			return tea.MouseClickMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseLeft}
		}
	}
	t.Fatalf("no %q to click in:\n%s", target, text(m))
	return tea.MouseClickMsg{}
}

func TestTheFooterAndListsTakeClicks(t *testing.T) {
	for _, look := range []*theme.Theme{darkLook, asciiLook} {
		m := still(t, look)
		m.width, m.height = 80, 24
		wanted := &m.session.Wanted
		click(t, m, "t/T")
		if wanted.Settings.Dt != 0.05 {
			t.Errorf("a click on t gives the step %g", wanted.Settings.Dt)
		}
		click(t, m, "T step")
		if wanted.Settings.Dt != 0.1 {
			t.Errorf("a click on T gives the step %g", wanted.Settings.Dt)
		}
		click(t, m, "edit")
		click(t, m, "gamma   ")
		strike(m, "2")
		click(t, m, "enter run")
		if wanted.Settings.Get("gamma") != "2" {
			t.Errorf("the form gives Γ = %s", wanted.Settings.Get("gamma"))
		}
		click(t, m, "preset")
		click(t, m, "fig4b")
		if wanted.Name != "fig4b" || m.overlays.IsOpen() {
			t.Errorf("a click on fig4b gives %s", wanted.Name)
		}
	}
}

func TestTheHelpExplainsTheHeader(t *testing.T) {
	m := still(t, darkLook)
	m.height = 120
	strike(m, "?")
	wantOnScreen(t, m, "scheme split: ", "noise spectral: ", "estimator state: ")
}

func TestALongStepShowsItsBiasAtOnce(t *testing.T) {
	useEmptyHistory(t)
	settings, err := presets.Load("fig7")
	must(t, err)
	settings.Every = 1
	settings.TMax = 1
	settings.Dt = 0.1
	settings.Samples = 16384
	r := newDriver(t, Config{Settings: settings})
	r.width, r.height = 80, 24
	r.complete("")
	r.see("Step bias: ")
	r.complete("T T T")
	r.see("Mz leaves the exact curve at t = 1")
	wantOnScreen(t, r.model, "step bias", "vs #1 (step 0.1): ")
	// The exact Mz(1) is −0.4138, and a single step gives −0.4588.
	biases := regexp.MustCompile(`bias\s+at\s+t\s+=\s+1:\s+<?(\S+)(?: ± \S+)?\s+→\s+([\d.]+) ± `).
		FindStringSubmatch(text(r.model))
	if biases == nil {
		t.Fatal(text(r.model))
	}
	before, _ := strconv.ParseFloat(biases[1], 64)
	after, _ := strconv.ParseFloat(biases[2], 64)
	if !(before > 0 && before < 0.002) || math.Abs(after-0.045) > 0.008 {
		t.Errorf("the bias went from %g to %g", before, after)
	}
	r.keys("h")
	if !regexp.MustCompile(`#2 +1 .* ` + biases[2] + ` ± \S+ +0 `).MatchString(text(r.model)) {
		t.Errorf("the table hides the bias, or trusts the run:\n%s", text(r.model))
	}
}
