package pane

import (
	"math"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/background"
	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/dashboard/theme"
)

var plainLook = theme.New(colorprofile.ASCII, theme.Unknown, false)

// testGrid is a grid on made-up results.
type testGrid struct {
	*Grid
	input Input
}

func newTestGrid(t *testing.T) testGrid {
	input := Input{Snapshot: madeup.Snapshot(t, 6), Jobs: background.New(t.Context())}
	return testGrid{Grid: NewGrid(), input: input}
}

func (g testGrid) data() Data { return g.Data(g.input) }

func (g testGrid) do(messages ...Msg) {
	for _, message := range messages {
		g.Update(message, g.data())
	}
}

func (g testGrid) text() string {
	return ansi.Strip(strings.Join(g.Draw(g.data(), plainLook, 0, 120, 34), "\n"))
}

func (g testGrid) wantShown(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(g.text(), part) {
			t.Fatalf("%q is missing from:\n%s", part, g.text())
		}
	}
}

func TestTheBlowUpDoesNotFlattenTheTrustedPart(t *testing.T) {
	d := newTestGrid(t).data()
	if worst := d.Observables[0].Value[100]; math.Abs(worst) < 50 {
		t.Fatalf("the made-up run only reaches %g", worst)
	}
	if y := plotObservable(d).Y; y.Min > 0 || y.Min < -0.25 || y.Max < 0.5 || y.Max > 0.75 {
		t.Errorf("Mx runs from 0 to 0.5, and its axis from %g to %g", y.Min, y.Max)
	}
}

func TestAPeakBetweenTrustedRowsStaysOnTheAxis(t *testing.T) {
	d := newTestGrid(t).data()
	d.Observables[0].Value[20] = 2
	d.Observables[0].Trusted[20] = false
	if y := plotObservable(d).Y; y.Max < 2 {
		t.Errorf("the axis ends at %g", y.Max)
	}
}

func TestTheCursorReadsAllChartsAtOnce(t *testing.T) {
	g := newTestGrid(t)
	g.text()
	norm := g.placed[1]
	column := norm.left + norm.area.Left + int(math.Round(0.4*float64(norm.area.Width-1)))
	g.Point(tea.MouseClickMsg{X: column, Y: norm.top + 3, Button: tea.MouseLeft}, g.data())
	if math.Abs(*g.window.cursor-4) > 0.11 || g.focus != 1 {
		t.Fatalf("a click on t = 4 in chart 2 gave t = %g in chart %d", *g.window.cursor, g.focus+1)
	}
	g.window.place(g.data().Times, 41)
	g.do(CursorLeft)
	g.wantShown(t, "t = 4 ", "Mx  0.01450 ± 0.00046", "− 1  -0.00098 ± 0.00092", "var(γ)  1, ⟨γ⟩ 4")
}

func (g testGrid) wantWindow(t *testing.T, from, to float64, after ...Msg) {
	t.Helper()
	g.do(after...)
	for _, p := range All[:FirstOfSweep] {
		if x := p.plot(g.data()).X; p.timed && math.Abs(x.Min-from)+math.Abs(x.Max-to) > 1e-9 {
			t.Fatalf("after %v %s runs from %g to %g, want %g to %g", after, p.Name, x.Min, x.Max, from, to)
		}
	}
}

func TestZoomAndPanAreSharedAndStayWithinTheRun(t *testing.T) {
	g := newTestGrid(t)
	g.wantWindow(t, 2.95, 7.95, ZoomIn) // about the end of trust, 5.9
	g.wantWindow(t, 5, 10, slices.Repeat([]Msg{PanRight}, 5)...)
	g.wantWindow(t, 3.75, 8.75, PanLeft)
	g.wantWindow(t, 0, 10, ZoomOut, ZoomOut)
	g.wantWindow(t, 0, 10, append(slices.Repeat([]Msg{ZoomIn}, 7), PanLeft, PanLeft, StepBack)...)

	g.text()
	edge := tea.Mouse{X: g.placed[0].area.Left, Y: 5, Button: tea.MouseWheelUp}
	g.Point(tea.MouseWheelMsg(edge), g.data())
	g.wantWindow(t, 0, 8) // about the pointer
	g.text()
	edge.Button = tea.MouseRight
	g.Point(tea.MouseClickMsg{X: edge.X + 30, Y: 5, Button: tea.MouseRight}, g.data())
	g.Point(tea.MouseMotionMsg(edge), g.data())
	g.wantWindow(t, 2, 10)
}
