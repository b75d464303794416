package chart

import (
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"weiss/tui/internal/dashboard/theme"
)

var plainLook = theme.New(colorprofile.ASCII, theme.Unknown, false)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "400")
	os.Exit(m.Run())
}

func cells(p Plot, width, height int) ([][]rune, Area) {
	lines, area := Draw(p, width, height, plainLook)
	grid := make([][]rune, len(lines))
	for y, line := range lines {
		grid[y] = []rune(ansi.Strip(line))
	}
	return grid, area
}

func inside(row []rune, area Area) string { return string(row[area.Left : area.Left+area.Width]) }

// rowOf returns the row that carries a y label.
func rowOf(t *testing.T, grid [][]rune, label string) int {
	t.Helper()
	for y, row := range grid {
		if before, _, found := strings.Cut(string(row), "┤"); found && strings.TrimSpace(before) == label {
			return y
		}
	}
	t.Fatalf("no label %s in\n%s", label, picture(grid))
	return 0
}

func picture(grid [][]rune) string {
	var text strings.Builder
	for _, row := range grid {
		text.WriteString(string(row) + "\n")
	}
	return text.String()
}

func sampled(count int, f func(x float64) float64) Curve {
	var curve Curve
	for i := range count {
		x := float64(i) / float64(count-1)
		curve.X = append(curve.X, x)
		curve.Y = append(curve.Y, f(x))
	}
	return curve
}

func TestAnyDataFillsExactlyTheSize(t *testing.T) {
	extremes := []float64{0, 1, 1 + 1e-9, 1e30, 1e308, -1e308, 5e-324, math.NaN(), math.Inf(1), math.Inf(-1)}
	awkward := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-2, 2), rapid.SampledFrom(extremes))
	axis := rapid.Custom(func(t *rapid.T) Axis {
		return Axis{
			Min:  awkward.Draw(t, "min"),
			Max:  awkward.Draw(t, "max"),
			Log:  rapid.Bool().Draw(t, "log"),
			Name: "γ",
		}
	})
	curve := rapid.Custom(func(t *rapid.T) Curve {
		x := rapid.SliceOfN(rapid.Float64Range(-1, 3), 0, 30).Draw(t, "x")
		slices.Sort(x)
		values := rapid.SliceOfN(awkward, len(x), len(x))
		return Curve{
			Label: "λ", Tag: "#12", X: x, Y: values.Draw(t, "y"), Err: values.Draw(t, "err"),
			Trusted: rapid.SliceOfN(rapid.Bool(), len(x), len(x)).Draw(t, "trusted"),
			Stroke:  Stroke(rapid.IntRange(0, int(Bars)).Draw(t, "stroke")),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		rule := Rule{At: awkward.Draw(t, "rule"), Label: "t_b"}
		p := Plot{
			Title:         "var(γ)",
			Note:          "0.5 ± 0.1",
			X:             axis.Draw(t, "x"),
			Y:             axis.Draw(t, "y"),
			Curves:        rapid.SliceOfN(curve, 0, 3).Draw(t, "curves"),
			Guides:        []Rule{rule},
			Markers:       []Rule{rule},
			Cursor:        &rule,
			UntrustedFrom: &rule.At,
		}
		if rapid.Bool().Draw(t, "in view") {
			p.X = Axis{Max: 2}
		}
		if len(p.Curves) == 1 {
			only := p.Curves[0]
			p.Heat = &Heat{X: only.X, Values: slices.Repeat([][]float64{only.Y}, len(only.X)), Top: rule.At}
		}
		width := rapid.IntRange(0, 90).Draw(t, "width")
		height := rapid.IntRange(0, 30).Draw(t, "height")
		ascii := rapid.Bool().Draw(t, "ascii")
		lines, _ := Draw(p, width, height, theme.New(colorprofile.ANSI256, theme.Dark, ascii))
		if len(lines) != height {
			t.Fatalf("%d lines", len(lines))
		}
		for _, line := range lines {
			unspelt := strings.ContainsFunc(line, func(r rune) bool { return r > '~' || r == '?' })
			if ansi.StringWidth(line) != width || ascii && unspelt {
				t.Fatalf("line %q", line)
			}
		}
	})
}

func TestASpikeSurvivesWhereverItIs(t *testing.T) {
	for _, stroke := range []Stroke{Line, Fine} {
		for at := 0; at < 1000; at += 7 {
			curve := sampled(1000, func(float64) float64 { return 0 })
			curve.Stroke = stroke
			curve.Y[at], curve.Y[at+2] = 1, -1
			grid, area := cells(Plot{X: Axis{Max: 1}, Y: Axis{Min: -1, Max: 1}, Curves: []Curve{curve}}, 44, 11)
			for _, label := range []string{"1", "-1"} {
				if strings.TrimSpace(inside(grid[rowOf(t, grid, label)], area)) == "" {
					t.Fatalf("the spike to %s at point %d is lost:\n%s", label, at, picture(grid))
				}
			}
		}
	}
}

func TestTheAxisHoldsTheRangeAndLabelsAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := rapid.Float64Range(-100, 100).Draw(t, "low")
		axis := Axis{Min: low, Max: low + math.Pow(10, rapid.Float64Range(-9, 6).Draw(t, "span"))}
		rows := rapid.IntRange(2, 60).Draw(t, "rows")
		s, ticks := axis.upward(rows)
		if s.cell(axis.Min) < 0 || s.cell(axis.Max) >= rows || len(ticks) < min(rows, 2) {
			t.Fatalf("range on rows %d to %d, with ticks %v", s.cell(axis.Min), s.cell(axis.Max), ticks)
		}
		for _, tick := range ticks {
			value, err := strconv.ParseFloat(tick.label, 64)
			if err != nil || math.Abs(s.position(value)-float64(tick.position)) > 1e-3 {
				t.Fatalf("%v is at %g", tick, s.position(value))
			}
		}
	})
}

func TestValuesLandOnTheirLabels(t *testing.T) {
	level := func(y float64) Curve { return sampled(5, func(float64) float64 { return y }) }
	for label, p := range map[string]Plot{
		"0.5": {Y: Axis{Max: 1}, Curves: []Curve{level(0.5)}},
		"100": {Y: Axis{Min: 1, Max: 1e4, Log: true}, Curves: []Curve{level(100)}},
	} {
		p.X = Axis{Max: 1}
		grid, area := cells(p, 40, 11)
		if got := inside(grid[rowOf(t, grid, label)], area); got != strings.Repeat("─", area.Width) {
			t.Errorf("the row of %s holds %q", label, got)
		}
	}
}

func TestABlowUpIsClippedAndMarkedWithoutColour(t *testing.T) {
	curve := sampled(101, func(x float64) float64 { return 0.5 })
	curve.Err = make([]float64, 101)
	curve.Trusted = make([]bool, 101)
	for i, x := range curve.X {
		curve.Trusted[i] = x <= 0.5
		if x > 0.5 {
			curve.Err[i] = 0.25
		}
	}
	curve.Y[85], curve.Y[90] = math.NaN(), 1e30
	p := Plot{X: Axis{Max: 1}, Y: Axis{Max: 1}, Curves: []Curve{curve}, Markers: []Rule{{At: 0.5}}}
	grid, area := cells(p, 66, 11)
	row := rowOf(t, grid, "0.5")
	line, above := []rune(inside(grid[row], area)), []rune(inside(grid[row-1], area))
	middle, late := area.Width/2, area.Width*7/10
	solid := line[5] == '─' && above[5] == ' '
	marked := grid[1][area.Left+middle] == '┊'
	banded := slices.Contains(above[late:late+2], '·') && grid[row-3][area.Left+late] == ' '
	if !solid || !marked || line[late] != '╌' || !banded {
		t.Errorf("want a solid line, a marker, and then a dashed line in a band of two rows:\n%s", picture(grid))
	}
	for _, row := range grid[1:10] {
		if end := inside(row, area); !strings.HasSuffix(end, "· · ") && !strings.HasSuffix(end, " · ·") {
			t.Fatalf("want nothing but sparse dots after the blow-up:\n%s", picture(grid))
		}
	}
}

func TestAreaReadsColumnsBack(t *testing.T) {
	p := Plot{X: Axis{Min: 2, Max: 6}, Y: Axis{Max: 1}, Cursor: &Rule{At: 5}}
	grid, area := cells(p, 50, 10)
	column := area.Left + slices.Index(grid[3][area.Left:], '│')
	if got := area.XAt(column); math.Abs(got-5) > 0.05 || area.XAt(0) != 2 || math.Abs(area.XAt(99)-6) > 1e-9 {
		t.Errorf("the cursor's column reads %g, and the ends %g and %g", got, area.XAt(0), area.XAt(99))
	}
}

func TestHeatPutsTheFirstBinAtTheBottom(t *testing.T) {
	heat := &Heat{X: []float64{0, 1}, Values: [][]float64{{1, 0}, {0, 1}}, Top: 1}
	grid, area := cells(Plot{X: Axis{Max: 1}, Y: Axis{Min: -0.5, Max: 0.5}, Heat: heat}, 30, 10)
	bottom, top := inside(grid[rowOf(t, grid, "-0.5")], area), inside(grid[rowOf(t, grid, "0.5")], area)
	startsLow := strings.HasPrefix(bottom, "█") && strings.HasPrefix(top, " ")
	endsHigh := strings.HasSuffix(bottom, " ") && strings.HasSuffix(top, "█")
	if !startsLow || !endsHigh {
		t.Errorf("want the density to move from the bottom to the top:\n%s", picture(grid))
	}
}
