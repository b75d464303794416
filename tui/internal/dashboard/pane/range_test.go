package pane

import (
	"testing"
	"time"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/madeup"
)

// follow shows a run that breaks down at the given time, after sampling for so long.
func (g *testGrid) follow(t *testing.T, breakdown float64, elapsed time.Duration) {
	g.input.Snapshot = madeup.Snapshot(t, breakdown)
	g.input.Snapshot.Progress.Elapsed = elapsed
	g.Follow(g.data())
}

func TestTheChartsOpenOnTheTrustedRangeAndHoldStill(t *testing.T) {
	g := newTestGrid(t)
	g.follow(t, 2.3, 0)
	g.wantWindow(t, 0, 3)
	g.wantShown(t, "a: to 10")
	for _, wavering := range []float64{2.7, 2.1, 2.8, 2} {
		g.follow(t, wavering, time.Minute)
		g.wantWindow(t, 0, 3)
	}
	g.follow(t, 3.2, time.Minute)
	g.wantWindow(t, 0, 4)
	g.follow(t, 1, 0) // a restart, which may soon catch up
	g.wantWindow(t, 0, 4)
	g.follow(t, 1, time.Minute)
	g.wantWindow(t, 0, 1.2)
	g.wantWindow(t, 0, 10, ToggleAllTimes)
	g.follow(t, 2.3, time.Minute)
	g.wantWindow(t, 0, 10)
	g.wantWindow(t, 0, 3, ToggleAllTimes)
	g.wantWindow(t, 0.75, 3.75, PanRight)
	g.wantWindow(t, 0, 3, StepBack)
	g.follow(t, 7.5, time.Minute)
	g.wantWindow(t, 0, 10)
}

func TestTheEndOfTrustIsMarkedWithItsCause(t *testing.T) {
	g := newTestGrid(t)
	g.input.Snapshot.Breakdown.Time = 7
	markers := plotObservable(g.data()).Markers
	if len(markers) != 2 || markers[0].At != 5.9 || markers[1].At != 7 {
		t.Errorf("trust ends at 5.9 and t_b is 7, but the marks are %v", markers)
	}
	g.wantShown(t, "trust ends: norm error", "t_b")
}

func TestAxesFitTheRunOnScreen(t *testing.T) {
	d := newTestGrid(t).data()
	wild := madeup.Snapshot(t, 9.5)
	wild.LogWVar = mapped(wild.LogWVar, func(v float64) float64 { return 1000 * v })
	d.Others = []OtherRun{{Snapshot: wild, style: chart.Curve{Tag: "#1"}}}
	if y := plotVariance(d).Y; y.Max < 2.5 || y.Max > 4 {
		t.Errorf("var(γ) reaches 2.5, and its axis %g", y.Max)
	}
	if y := plotReach(d).Y; y.Min < 2 || y.Min > 3.2 || y.Max < 6 || y.Max > 8 {
		t.Errorf("t_b runs from 3.2 to 6, and its axis from %g to %g", y.Min, y.Max)
	}
}
