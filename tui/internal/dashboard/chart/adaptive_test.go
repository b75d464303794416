package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"weiss/tui/internal/dashboard/theme"
)

func TestBrailleTakesOverOnlyWhereLinesCannotResolveTheCurve(t *testing.T) {
	cusps := func(x float64) float64 { return 1 - math.Abs(math.Sin(10*math.Pi*x)) }
	swing := func(x float64) float64 { return math.Abs(math.Cos(math.Pi * x)) }
	console := plainLook.WithoutBraille().On(theme.Dark)
	for name, c := range map[string]struct {
		f       func(float64) float64
		err     float64
		width   int
		look    *theme.Theme
		braille bool
	}{
		"ten cusps in 35 columns":   {f: cusps, err: 0.001, width: 40, look: plainLook, braille: true},
		"ten cusps in 115 columns":  {f: cusps, err: 0.001, width: 120, look: plainLook},
		"swings within their error": {f: cusps, err: 0.3, width: 40, look: plainLook},
		"one swing":                 {f: swing, err: 0.001, width: 40, look: plainLook},
		"a console":                 {f: cusps, err: 0.001, width: 40, look: console},
	} {
		curve := sampled(201, c.f)
		curve.Stroke = Adaptive
		curve.Err = slices.Repeat([]float64{c.err}, 201)
		lines, _ := Draw(Plot{X: Axis{Max: 1}, Y: Axis{Max: 1}, Curves: []Curve{curve}}, c.width, 10, c.look)
		drawn := strings.Join(lines, "\n")
		dots := strings.ContainsFunc(drawn, func(r rune) bool { return r&^0xff == theme.Braille })
		if dots != c.braille || dots == (strings.Count(drawn, "╮") > 1) {
			t.Errorf("%s:\n%s", name, drawn)
		}
	}
}

func TestALogAxisHasTwoLabels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := math.Pow(10, rapid.Float64Range(-8, 8).Draw(t, "low"))
		axis := Axis{Min: low, Max: low * math.Pow(10, rapid.Float64Range(0, 5).Draw(t, "decades")), Log: true}
		_, across := axis.across(rapid.IntRange(30, 120).Draw(t, "columns"))
		_, upward := axis.upward(rapid.IntRange(6, 40).Draw(t, "rows"))
		if len(across) < 2 || len(upward) < 2 {
			t.Fatalf("the ticks are %v across and %v upward", across, upward)
		}
	})
}
