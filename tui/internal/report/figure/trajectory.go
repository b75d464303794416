package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
)

// indistinguishable is a share of a curve's height that is about the width of its line.
const indistinguishable = 0.01

// gap returns the largest distance between two curves, as a share of the first one's height.
func gap(a, b []float64) float64 {
	return floats.Distance(a, b, math.Inf(1)) / (floats.Max(a) - floats.Min(a))
}

// trajectoryNorm is figure 6: the squared norm of one trajectory, beside the paper's formula for it.
func trajectoryNorm(s quench.Settings) part {
	return part{name: "fig6", tasks: []task{{kind: tracing, settings: s}}, analyse: analyseTrajectoryNorm}
}

func analyseTrajectoryNorm(outcomes []outcome) findings {
	path := outcomes[0].trajectory
	s := outcomes[0].settings

	data := dataFile{
		name:     "fig6",
		about:    "ln of one trajectory's squared norm, and the formula for it",
		settings: s,
		varied:   []string{"samples"},
	}
	data.add("t", path.Times)
	data.add("log_norm", path.LogNorm)
	data.add("log_formula", path.LogFormula)

	measured := picture.Curve{Label: "one trajectory", X: path.Times, Y: inDecades(path.LogNorm), Ink: picture.Orange}
	formula := picture.Curve{
		Label: "exp ∫ $Σ_j ν_j$ (¼ − $n_j^2$) d$t$",
		X:     path.Times,
		Y:     inDecades(path.LogFormula),
		Ink:   picture.Black,
		Style: picture.Dashed,
	}
	return findings{
		panels: []picture.Panel{{
			Title:    picture.Describe(s),
			XLabel:   timeLabel,
			YLabel:   "$|ψ^s|^2$",
			DecadesY: true,
			Curves:   []picture.Curve{measured, formula},
		}},
		caption: fmt.Sprintf("Stratonovich–Heun with the resolved Weiss field, no delay and Δ = %s.", s.Get("dt")),
		data:    []dataFile{data},
		claims: []claim{{
			paper:    "One trajectory's norm follows the formula",
			quantity: "largest gap in its logarithm, as a share of its growth",
			value:    estimate{value: gap(path.LogNorm, path.LogFormula)},
			accepted: below(indistinguishable),
		}},
	}
}

// inDecades turns natural logarithms into those to base ten.
func inDecades(logs []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(logs)), math.Log10E, logs)
}

// schemes holds the column and the look of each of the tasks of threeSchemes.
var schemes = []struct {
	column string
	look   picture.Curve
}{
	{column: "euler", look: picture.Curve{Label: "Euler–Maruyama", Ink: picture.Purple}},
	{column: "heun", look: picture.Curve{Label: "Heun", Ink: picture.Blue, Style: picture.Dashed}},
	{
		column: "delayed_heun",
		look:   picture.Curve{Label: "Heun, $δ$ = Δ", Ink: picture.Black, Style: picture.DashDotted},
	},
}

// threeSchemes is figure 8(b): one path of the noise, integrated in three ways.
func threeSchemes(delayed quench.Settings) part {
	heun := delayed
	heun.Delay = new(0.0)
	euler := heun
	euler.Scheme = quench.SchemeEuler
	tasks := []task{
		{kind: tracing, settings: euler},
		{kind: tracing, settings: heun},
		{kind: tracing, settings: delayed},
	}
	return part{name: "fig8b", tasks: tasks, analyse: analyseSchemes}
}

func analyseSchemes(outcomes []outcome) findings {
	s := outcomes[0].settings
	data := dataFile{
		name:     "fig8b",
		about:    "Re ξ+ and Re ξz of the first site, on one noise path",
		settings: s,
		varied:   []string{"scheme", "delay", "samples"},
	}
	data.add("t", outcomes[0].trajectory.Times)

	plusPanel := picture.Panel{Title: "(b) " + picture.Describe(s), XLabel: timeLabel, YLabel: "Re $ξ^+_1$"}
	zPanel := picture.Panel{Title: "(b) the same trajectory", XLabel: timeLabel, YLabel: "Re $ξ^z_1$"}
	for i, scheme := range schemes {
		path := outcomes[i].trajectory
		plusPanel.Curves = append(plusPanel.Curves, curveLike(scheme.look, path.Times, path.XiPlus))
		zPanel.Curves = append(zPanel.Curves, curveLike(scheme.look, path.Times, path.XiZ))
		data.add(scheme.column+"_xi_plus", path.XiPlus)
		data.add(scheme.column+"_xi_z", path.XiZ)
	}

	return findings{
		panels:  []picture.Panel{plusPanel, zPanel},
		caption: fmt.Sprintf("(b) One path of %s noise, Δ = %s.", s.Noise, s.Get("dt")),
		data:    []dataFile{data},
		claims: []claim{{
			paper:    "Three schemes are almost indistinguishable on one noise path",
			quantity: "largest gap, as a share of the curve's height",
			value:    estimate{value: max(widestGap(plusPanel.Curves), widestGap(zPanel.Curves))},
			accepted: below(indistinguishable),
		}},
	}
}

// widestGap returns the largest gap between any two of the curves.
func widestGap(curves []picture.Curve) float64 {
	widest := 0.0
	for i, curve := range curves {
		for _, earlier := range curves[:i] {
			widest = max(widest, gap(earlier.Y, curve.Y))
		}
	}
	return widest
}
