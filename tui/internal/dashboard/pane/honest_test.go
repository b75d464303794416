package pane

import (
	"math"
	"strings"
	"testing"

	"weiss/engine/exact"
	"weiss/tui/internal/dashboard/madeup"
)

func TestNothingIsDrawnBetweenTheRowsOfAKick(t *testing.T) {
	g := newTestGrid(t)
	kicked := func(_ int, time float64) float64 { return math.Copysign(0.5, math.Sin(math.Pi*(time+0.05))) }
	s := madeup.Observing(t, "observe=mz", kicked)
	s.Breakdown.Found = false
	g.input.Snapshot = s
	g.input.Jobs.Exact.Result = &exact.Table{
		Times:  s.Times,
		Names:  []string{"mz"},
		Values: [][]float64{s.Observables[0].Value},
	}
	g.do(Enlarge(observableIndex), ZoomIn, ZoomIn, PanLeft, PanLeft, PanLeft, PanLeft, PanLeft, PanLeft, PanLeft)

	g.wantShown(t, "•")
	_, row, _ := strings.Cut(g.text(), " 0┤")
	row, _, found := strings.Cut(row, "│\n")
	if !found || strings.Trim(row, " ┊") != "" {
		t.Errorf("a value of zero is drawn:\n%s", g.text())
	}
}

func TestTheSlopeIsThatOfAStraightPartInView(t *testing.T) {
	g := newTestGrid(t)
	g.wantShown(t, "slope 0.25, t = 5–10")
	for row, time := range g.input.Snapshot.Times {
		g.input.Snapshot.LogWVar[row] = time * time
	}
	if strings.Contains(g.text(), "slope") {
		t.Errorf("a parabola has a slope:\n%s", g.text())
	}
}

func TestSqueezingHasNoBestWhileItFalls(t *testing.T) {
	g := newTestGrid(t)
	g.input.Snapshot = madeup.Observing(
		t,
		"observe=squeezing",
		func(_ int, time float64) float64 { return 1 - time/12 },
	)
	g.wantShown(t, "no minimum yet")
}

func TestTheNormIsOnTheFirstPageBesideBothMaps(t *testing.T) {
	g := newTestGrid(t)
	g.input.Snapshot = madeup.Observing(t, "observe=each_z,corr_zz", func(column int, _ float64) float64 { return 0.1 })
	g.wantShown(t, "2 Norm drift", "9 ", "0 Lattice")
}
