package picture

import (
	"fmt"
	"io"
	"math"
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/plot/vg"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

// mostObservables keeps the image of a run within one page, unless its panels are chosen.
const mostObservables = 7

// The panels that are not observables.
const (
	normPanel     = "norm"
	variancePanel = "variance"
	reachPanel    = "reach"
)

// Run is the image of a run: its observables, its norm, var(γ) and its reach against samples.
type Run struct {
	*engine.Snapshot
	Reference *reference.Curves  // may be nil
	Compared  []*engine.Snapshot // at most MostCompared are drawn

	Panels        []string  // observables, columns, norm, variance or reach; none is the usual choice
	Cursor        *float64  // the time of a lattice whose panel names none; nil is the last that is well sampled
	Time          *Range    // nil is every row
	Width, Height vg.Length // of the whole image; zero leaves it to the panels
	NoCaption     bool      // and no title

	families []spatial.Family
}

// Draw writes the image.
func (r Run) Draw(w io.Writer, f Format) error {
	sheet, err := r.sheet()
	if err != nil {
		return err
	}
	return sheet.Write(w, f)
}

func (r Run) sheet() (Sheet, error) {
	r.families = spatial.Families(r.Snapshot)
	names, err := r.chosenPanels()
	if err != nil {
		return Sheet{}, err
	}
	if rows := r.inTime(Curve{X: r.Times, Y: r.Times}).X; r.Time != nil && len(rows) < 2 {
		return Sheet{}, &quench.Error{Key: "time", Value: fmt.Sprintf("%g:%g", r.Time.Min, r.Time.Max),
			Problem: fmt.Sprintf("holds fewer than two rows; they are %g apart and end at t = %g", r.Settings.Every, r.Settings.TMax)}
	}
	r.Compared = r.Compared[:min(len(r.Compared), MostCompared)]
	sheet := Sheet{Title: Describe(r.Settings), Columns: min(len(names), 2), Caption: r.caption(), Width: r.Width, Height: r.Height}
	if r.Width > 0 && r.Width < 2*leastPanelWidth+60 {
		sheet.Columns = 1
	}
	for i, name := range names {
		panel, about := r.panel(name)
		if about != "" && !slices.Contains(sheet.Caption, about) {
			sheet.Caption = append(sheet.Caption, about)
		}
		if len(names) > 1 {
			panel.Title = fmt.Sprintf("(%c)", 'a'+i%26)
		}
		sheet.Panels = append(sheet.Panels, panel)
	}
	if r.NoCaption {
		sheet.Title, sheet.Caption = "", nil
	}
	return sheet, nil
}

func (r Run) chosenPanels() ([]string, error) {
	for _, name := range r.Panels {
		if problem := r.panelProblem(name); problem != "" {
			return nil, &quench.Error{Key: "panels", Value: name, Problem: problem}
		}
	}
	if len(r.Panels) > 0 {
		return r.Panels, nil
	}
	names := r.usualPanels()
	names = append(names[:min(len(names), mostObservables)], normPanel, variancePanel)
	if slices.Contains(reachCurve(r.Forecast.Points).Trusted, true) {
		names = append(names, reachPanel)
	}
	return names, nil
}

func (r Run) panelProblem(name string) string {
	if family, when, found := r.familyNamed(name); found {
		return r.timeProblem(family, when)
	}
	if _, found := seriesNamed(r.Snapshot, name); found || name == reachPanel {
		return ""
	}
	all := append(r.usualPanels(), normPanel, variancePanel, reachPanel)
	return "must be among " + strings.Join(all, ", ") + quench.Suggestion(name, all)
}

// panel returns a panel, and what the caption must say of it.
func (r Run) panel(name string) (panel Panel, about string) {
	if family, when, found := r.familyNamed(name); found {
		return r.familyPanel(family, when)
	}
	if _, isSeries := seriesNamed(r.Snapshot, name); isSeries {
		return r.timePanel(name), r.formulaOf(name)
	}
	panel = Panel{XLabel: "trajectories", YLabel: "$t_b$", DecadesX: true, Curves: []Curve{reachCurve(r.Forecast.Points)}}
	for i, other := range r.Compared {
		points := reachCurve(other.Forecast.Points)
		points.Ink, points.Style = comparedLooks[i].ink, comparedLooks[i].marker
		panel.Curves = append(panel.Curves, points)
	}
	if slices.ContainsFunc(panel.Curves, func(c Curve) bool { return slices.Contains(c.Trusted, false) }) {
		about = "Hollow points are lower bounds: some subsets of the run held to its last time."
	}
	return panel, about
}

func (r Run) formulaOf(name string) string {
	for _, derived := range r.Settings.Derived {
		if derived.Name == name {
			return name + " = " + derived.Formula
		}
	}
	return ""
}

func (r Run) timePanel(name string) Panel {
	series, _ := seriesNamed(r.Snapshot, name)
	own := r.inTime(Curve{X: r.Times, Y: series.Value, Err: series.Err, Trusted: series.Trusted, Ink: Blue})
	panel := Panel{XLabel: "$t$", YLabel: r.symbol(name), Shaded: untrusted(own.X, own.Trusted)}
	switch {
	case r.formulaOf(name) != "":
		panel.YLabel = strings.ReplaceAll(words.Shortened(name, 24), "$", "")
	case name == "squeezing": // it grows without bound as the mean spin shrinks
		panel.Levels = []float64{1}
		if slices.ContainsFunc(own.Y[:own.trustedEnd()], func(y float64) bool { return y < 0.99 }) {
			panel.Ceiling = 1.5
		}
	case name == normPanel:
		panel.YLabel, panel.Levels = NormSymbol, NormLevels()
	case name == variancePanel:
		panel.YLabel = "var($γ$)"
	}
	if series.Err != nil {
		own.Label = r.ownLabel()
	}
	panel.Curves = append([]Curve{own}, r.comparedCurves(name)...)
	if known, found := r.Reference.Of(name); found {
		panel.Curves = append(panel.Curves, r.inTime(Curve{Label: known.Label, X: known.Times, Y: known.Values, Ink: Black, Style: Dashed, Thin: true}))
	}
	if r.Breakdown.Found {
		panel.Marks = []Mark{{X: r.Breakdown.Time, Label: "$t_b$", Ink: Black}}
		if series.OwnTrust {
			panel.Marks[0].Label += " of the norm"
		}
	}
	return panel
}

// seriesNamed returns what a panel against time shows of a run.
func seriesNamed(s *engine.Snapshot, name string) (engine.Series, bool) {
	switch index := slices.IndexFunc(s.Observables, func(series engine.Series) bool { return series.Name == name }); {
	case index >= 0:
		return s.Observables[index], true
	case name == normPanel:
		return s.Norm, true
	case name == variancePanel:
		return engine.Series{Value: s.LogWVar}, true
	}
	return engine.Series{}, false
}

// inTime keeps the rows of a curve that are in the chosen range, and within the run's own.
func (r Run) inTime(c Curve) Curve {
	const rounding = 1e-9
	from, to := 0.0, 0.0
	if len(r.Times) > 0 {
		to = r.Times[len(r.Times)-1]
	}
	if r.Time != nil {
		from, to = r.Time.Min, min(r.Time.Max, to)
	}
	first := sort.SearchFloat64s(c.X, from*(1-rounding))
	end := max(sort.SearchFloat64s(c.X, to*(1+rounding)), first)
	c.X, c.Y = c.X[first:end], c.Y[first:end]
	if c.Err != nil {
		c.Err = c.Err[first:end]
	}
	if c.Trusted != nil {
		c.Trusted = c.Trusted[first:end]
	}
	return c
}

func (r Run) caption() []string {
	s := r.Snapshot
	tuning := ""
	if s.Settings.Weiss == quench.WeissResolved {
		tuning = ", δ = " + s.Settings.Get("delay")
	}
	method := fmt.Sprintf("%s trajectories; %s Weiss field, %s scheme, Δ = %s%s, %s noise, %s estimator, seed %d.",
		words.Count(float64(s.Progress.Samples)), s.Settings.Weiss, s.Settings.Scheme, s.Settings.Get("dt"),
		tuning, s.Settings.Noise, s.Settings.Estimator, s.Settings.Seed)
	lines := slices.Concat([]string{s.Settings.About, s.Hamiltonian, method, words.Verdict(s)}, s.Warnings)
	if r.Reference != nil && r.Reference.Infinite {
		lines = append(lines, "The infinite lattice is drawn as far as its expansion has converged. A finite lattice leaves it once correlations wrap round.")
	}
	if hidden := len(r.usualPanels()) - mostObservables; hidden > 0 && len(r.Panels) == 0 {
		lines = append(lines, fmt.Sprintf("Observables not drawn: %d. The CSV and JSON tables have them all.", hidden))
	}
	return lines
}

// untrusted returns the stretches between trusted rows.
func untrusted(times []float64, trusted []bool) []Range {
	var stretches []Range
	for i := 1; i < len(trusted); i++ {
		if trusted[i-1] && trusted[i] {
			continue
		}
		if last := len(stretches) - 1; last >= 0 && stretches[last].Max == times[i-1] {
			stretches[last].Max = times[i]
		} else {
			stretches = append(stretches, Range{times[i-1], times[i]})
		}
	}
	return stretches
}

func reachCurve(points []engine.ReachPoint) Curve {
	curve := Curve{Ink: Blue, Style: Circles}
	for _, point := range points {
		curve.X = append(curve.X, math.Log10(float64(point.Samples)))
		curve.Y = append(curve.Y, point.Time)
		curve.Err = append(curve.Err, point.Err)
		curve.Trusted = append(curve.Trusted, !point.Censored)
	}
	return curve
}
