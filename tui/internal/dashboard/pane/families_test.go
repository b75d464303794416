package pane

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/dashboard/theme"
)

var asciiLook = theme.New(colorprofile.ASCII, theme.Unknown, true)

func observing(t *testing.T, settings string, value func(column int, time float64) float64) testGrid {
	g := newTestGrid(t)
	g.input.Snapshot = madeup.Observing(t, settings, value)
	return g
}

var framedLine = regexp.MustCompile(`^[ \d]*[|+](.*)[|<]$`)

// inside returns what is within the frame of the chart that fills a screen, in ASCII.
func (g testGrid) inside(width, height int) []string {
	var lines []string
	for _, line := range g.Draw(g.data(), asciiLook, 0, width, height) {
		if parts := framedLine.FindStringSubmatch(ansi.Strip(line)); parts != nil {
			lines = append(lines, parts[1])
		}
	}
	return lines
}

func TestTheLatticeShowsEachSiteAtTheCursor(t *testing.T) {
	// Site 1 is at x = 0, y = 1. It alone is up, until all turn over at t = 3.
	g := observing(t, "lattice=4x3 observe=each_z", func(site int, time float64) float64 {
		if (site == 1) == (time < 3) {
			return 0.5
		}
		return -0.5
	})
	g.do(Enlarge(latticeIndex))
	for row, want := range map[int]string{10: "WWWWWWWW ##WWWWWW WWWWWWWW", 40: "######## WW###### ########"} {
		g.window.place(g.data().Times, row)
		if got := strings.Join(strings.Fields(strings.Join(g.inside(14, 6), " ")), " "); got != want {
			t.Errorf("row %d is drawn as %q, want %q", row, got, want)
		}
	}
	g.window.place(g.data().Times, 40)
	g.wantShown(t, "at t = 4 ")
	g.window.place(g.data().Times, 70)
	g.wantShown(t, "untrusted at t = 7 ")
}

func TestAClickPutsASiteOnTheFirstChart(t *testing.T) {
	g := observing(t, "lattice=5x4 observe=mx,each_z", func(int, float64) float64 { return 0.1 })
	g.wantShown(t, "1 Magnetization Mx", "0 Lattice ⟨Sᶻ⟩")
	lattice := g.placed[2]
	right, bottom := lattice.left+lattice.width-2, lattice.top+lattice.height-2
	g.Point(tea.MouseClickMsg{X: right, Y: bottom, Button: tea.MouseLeft}, g.data())
	g.wantShown(t, "1 ⟨sz16⟩")
	g.do(NextColumn)
	g.wantShown(t, "1 ⟨sz17⟩")
}

func TestSitesThatShareAMarkAreSaidTo(t *testing.T) {
	rising := func(site int, _ float64) float64 { return float64(site) / 800 }
	g := observing(t, "lattice=20x20 observe=each_z", rising)
	g.do(Enlarge(latticeIndex))
	for height, merged := range map[int]bool{15: true, 22: false} {
		screen := strings.Join(g.Draw(g.data(), asciiLook, 0, 60, height), "\n")
		if strings.Contains(screen, "sites merged") != merged {
			t.Errorf("in %d lines:\n%s", height, screen)
		}
	}
}

func TestTheLightConeHasItsFrontAndEndsWithTrust(t *testing.T) {
	// The front reaches distance r at t = r, and noise is all there is before.
	g := observing(t, "lattice=10 observe=corr_zz", func(column int, time float64) float64 {
		if time >= float64(column+1) {
			return -0.01
		}
		return 2e-4
	})
	g.wantShown(t, "9 Light cone Czz(r)", "1 Correlator Czz(1)", "untrusted")
	g.do(Enlarge(coneIndex))
	lines := g.inside(104, 12)
	for r := 1; r <= 5; r++ {
		line := lines[len(lines)-2*r+1]
		perTime := float64(len(line)-1) / 10
		front := float64(strings.Index(line, "W")) / perTime
		end := float64(strings.LastIndex(line, "W")) / perTime
		if math.Abs(front-float64(r)) > 0.15 || math.Abs(end-5.9) > 0.15 || strings.ContainsAny(line, ":+*#") {
			t.Errorf("distance %d is drawn from %g to %g: %q", r, front, end, line)
		}
	}
}

func TestEveryChartOfARunIsReachedAndFillsItsRoom(t *testing.T) {
	waves := func(column int, time float64) float64 { return math.Sin(float64(column) + time) }
	for settings, charts := range map[string]int{
		"observe=mx":                           8,
		"observe=corr_zz":                      9,
		"observe=each_z":                       9,
		"lattice=7 observe=each_n":             10,
		"lattice=3x3x3 observe=each_x,corr_xy": 10,
		"geometry=kagome observe=each_z":       9,
		"lattice=1 observe=each_z":             10,
		"lattice=2 observe=corr_zz":            9,
	} {
		g := observing(t, settings, waves)
		var seen []int
		for range 12 {
			g.do(FocusNext)
			seen = append(seen, g.focus)
			look := []*theme.Theme{asciiLook, theme.New(colorprofile.ANSI256, theme.Dark, false)}[len(seen)%2]
			for _, size := range [][2]int{{7, 4}, {9, 5}, {40, 16}, {60, 8}, {80, 18}} {
				for _, line := range g.Draw(g.data(), look, 0, size[0], size[1]) {
					if ansi.StringWidth(line) != size[0] {
						t.Fatalf("%s at %v has the line %q", settings, size, line)
					}
				}
			}
		}
		slices.Sort(seen)
		if len(slices.Compact(seen)) != charts {
			t.Errorf("%s: tab reaches the charts %v", settings, seen)
		}
	}
	g := newTestGrid(t)
	if said := g.Update(Enlarge(coneIndex), g.data()); !strings.Contains(said.Text, "corr_zz") || g.enlarged {
		t.Errorf("without a correlator, 9 says %q", said.Text)
	}
}

func TestSqueezingKeepsItsDipInView(t *testing.T) {
	dip := func(_ int, time float64) float64 { return 0.25 + 0.75*(time-1)*(time-1) }
	g := observing(t, "observe=squeezing", dip)
	g.wantShown(t, "best -6 dB, at t = 1")
	if y := plotObservable(g.data()).Y; y.Max > 2 {
		t.Errorf("the axis goes to %g", y.Max)
	}
}

func TestOneWildTrustedValueDoesNotFlattenTheRest(t *testing.T) {
	d := newTestGrid(t).data()
	d.Observables[0].Value[59], d.Observables[0].Err[59] = -8, 9
	if y := plotObservable(d).Y; y.Min < -0.5 || y.Max < 0.5 {
		t.Errorf("the axis runs from %g to %g", y.Min, y.Max)
	}
}
