package dashboard

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"weiss/engine"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/jobs/watch"
)

func checkShape(t *testing.T, m *model, what string) {
	t.Helper()
	lines := m.screen()
	if len(lines) != m.height && m.width > 0 {
		t.Fatalf("%s at %d×%d has %d lines", what, m.width, m.height, len(lines))
	}
	for _, line := range lines {
		beyondASCII := strings.ContainsFunc(line, func(r rune) bool { return r > '~' })
		if ansi.StringWidth(line) != m.width || m.look.ASCII() && beyondASCII {
			t.Fatalf("%s at %d×%d has the line %q", what, m.width, m.height, line)
		}
	}
}

func withViews(m *model) *model {
	s := m.session.Current.Snapshot
	m.jobs.Follow(s, false)
	density := make([][]float64, len(s.Times))
	for i := range density {
		density[i] = []float64{1, 2, float64(i)}
	}
	m.jobs.Ensemble.Result = &engine.Ensemble{
		Times:       s.Times,
		LogW:        s.LogWMean,
		SpinDensity: density,
		MeanSpin:    s.LogWVar,
		MeanWeiss:   s.LogWVar,
	}
	m.jobs.Trajectory.Result = &engine.Trajectory{Times: s.Times, LogNorm: s.LogWMean, LogFormula: s.LogWVar}
	return m
}

func watching(t testing.TB, shards int) *model {
	view := &watch.View{Snapshot: madeup.Snapshot(t, 6), Running: shards - 1, Failed: 1}
	for i := range shards {
		view.Writers = append(view.Writers, watch.Writer{
			Name:    fmt.Sprintf("shard-%d", i),
			Task:    watch.Running,
			Saved:   time.Now().Add(-31 * time.Second),
			Samples: 500,
			Goal:    1000,
		})
	}
	view.Writers[shards-1].Task = watch.Failed
	view.Writers[shards-1].Problem = "out of memory"
	return sized(t.Context(), darkLook, &watchedRun{name: "runs", view: view})
}

func TestNoSizeBreaksAnyView(t *testing.T) {
	sizes := [][2]int{
		{0, 0}, {1, 1}, {2, 9}, {5, 2}, {9, 3}, {12, 30}, {27, 7},
		{40, 12}, {56, 18}, {60, 15}, {79, 23}, {80, 24}, {101, 33}, {200, 5},
	}
	if testing.Short() {
		sizes = sizes[:8]
	}
	views := map[string]*model{"no file yet": watching(t, 1), "writers": watching(t, 50)}
	views["no file yet"].watched.view = new(watch.View)
	strike(views["writers"], "h end")
	for i, keys := range []string{"", "left + l b", "v left", "6", "?", "p", "o", "e a", "h", "R"} {
		views[keys] = withViews(still(t, darkLook))
		if i%2 == 1 {
			views[keys].look = asciiLook
		}
		strike(views[keys], keys)
	}
	for name, m := range views {
		for _, size := range sizes {
			m.Update(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
			checkShape(t, m, name)
		}
	}
	m := still(t, darkLook)
	for size := range 130 {
		m.width, m.height = size, size*7%45
		checkShape(t, m, "the charts")
	}
}

func TestEveryKeyIsHarmlessWhileWatchingNothing(t *testing.T) {
	m := watching(t, 1)
	m.watched.view = new(watch.View)
	for _, group := range keymap.Groups {
		for _, s := range group.Shortcuts {
			strike(m, s.Keys[0]+" down enter esc")
			checkShape(t, m, s.Label)
		}
	}
	strike(m, "t")
	wantOnScreen(t, m, "waiting for the first save", "Watching is read-only.")
}

func TestSmallScreensKeepWhatMatters(t *testing.T) {
	m := still(t, darkLook)
	m.width, m.height = 80, 24
	wantOnScreen(t, m, "fig5", "3×3 from plus", "Γ 0.1", "step Δ 0.1", "delay δ 0", "resolved", "1M/s", "3 s left")
	wantOnScreen(t, m, "1 Mx", "2 Norm drift", "3 var(γ)", "4 t_b vs samples", "-10%", "t_b = 6.00", "slope 0.25")
	wantOnScreen(
		t,
		m,
		"Trusted to t = 5.9.",
		"s scan",
		"r race",
		"x export",
		"v views",
		"space pause",
		"? help",
		"q quit",
	)
	m.width, m.height = 60, 15
	wantOnScreen(t, m, "Δ 0.1", "3 s left", "1 Mx", "2 Norm", "t_b = 6.00", "Trusted to t = 5.9.", "? help")
	strike(m, "tab tab")
	wantOnScreen(t, m, "3 var(γ)", "4 t_b")
}

func TestEverythingHasASpellingInASCII(t *testing.T) {
	for _, keys := range []string{"left", "v left", "h", "o", "p"} {
		m := withViews(still(t, asciiLook))
		strike(m, keys)
		screen := strings.NewReplacer("? help", "", " ? ", "").Replace(text(m))
		if strings.Contains(screen, "?") {
			t.Errorf("after %s:\n%s", keys, screen)
		}
	}
	for _, p := range pane.All {
		if spelt := asciiLook.Spell(p.Name + p.Explanation); strings.Contains(spelt, "?") {
			t.Error(spelt)
		}
	}
}

func TestSplitEscapeSequencesDoNotTune(t *testing.T) {
	m := still(t, darkLook)
	strike(m, "esc [ D")
	if _, shown := m.view().Cursor(); !shown {
		t.Error("Esc [ D is not a left arrow")
	}
	strike(m, "esc [ < 0 ; 1 ; 5 m")
	tuned := len(m.session.Wanted.Settings.Differences(m.session.Current.Settings)) > 0
	if tuned || m.notice.Text != "" || m.grid.Enlarged() {
		t.Errorf("the letters were taken as keys:\n%s", text(m))
	}
	strike(m, "esc 2")
	if !m.grid.Enlarged() {
		t.Error("a key after Esc is lost")
	}
}

func TestTextFromFilesCannotSteerTheTerminal(t *testing.T) {
	const hostile = "a\x1b]0;title\a\nb"
	m := still(t, asciiLook)
	m.session.Wanted.Name = hostile
	m.session.Wanted.Settings.About = hostile
	m.session.Plan.Settings.About = hostile
	m.session.Earlier[0].Name = hostile
	m.session.SaveProblem = errors.New(hostile)
	for _, keys := range []string{"", "h", "esc e up"} {
		strike(m, keys)
		screen := strings.Join(m.screen(), "")
		if strings.ContainsAny(screen, "\a\n") || strings.Contains(screen, "\x1b]") {
			t.Errorf("after %q: %q", keys, screen)
		}
	}
}

func TestWatchingShowsTroubleFirstAmongAThousandShards(t *testing.T) {
	m := watching(t, 1000)
	wantOnScreen(t, m, "1 failed", "999 running", "shard-999", "out of memory", "30 s ago", "1 Magnetization Mx")
	m.width, m.height = 80, 24
	wantOnScreen(t, m, "1 failed", "999 running", "saved 30 s ago")
	m.watched.view.Running = 0
	m.watched.view.Pending = 999
	wantOnScreen(t, m, "queued")
	strike(m, "h end")
	wantOnScreen(t, m, "of 1000", "shard-998", "▸X")
}

func TestEveryKeyIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/dashboard.md")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for _, group := range keymap.Groups {
		for _, s := range group.Shortcuts {
			if !strings.Contains(string(manual), "`"+s.Keys[0]+"`") {
				t.Errorf("the manual lacks %s", s.Label)
			}
			for _, key := range s.Keys {
				if seen[key] {
					t.Errorf("%s is bound twice", key)
				}
				seen[key] = true
			}
		}
	}
}

func BenchmarkFrame(b *testing.B) {
	for name, m := range map[string]*model{"run": still(b, darkLook), "1000 shards": watching(b, 1000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				m.screen()
			}
		})
	}
}
