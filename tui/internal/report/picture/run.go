package picture

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/jobs/field"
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
	Reference     *reference.Curves  // may be nil
	Approximation *reference.Curves  // likewise
	Compared      []*engine.Snapshot // at most MostCompared are drawn
	Choices

	families []spatial.Family
}

// Choices are the user's, for the image of a run or of a family.
type Choices struct {
	Panels        []string  // observables, columns, norm, variance or reach; none is the usual choice
	Cursor        *float64  // the time of a lattice whose panel names none; nil is the last that is well sampled
	Time          *Range    // nil is every row
	Width, Height vg.Length // of the whole image; zero leaves it to the panels
	NoCaption     bool      // and no title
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
	r.Compared = r.Compared[:min(len(r.Compared), MostCompared)]
	names, err := r.chosenPanels()
	if err != nil {
		return Sheet{}, err
	}
	if err := r.checkTimeRange(); err != nil {
		return Sheet{}, err
	}

	text := Sheet{Title: Describe(r.Settings), Hamiltonian: r.Hamiltonian, Caption: r.caption()}
	return r.compose(text, names, r.panel), nil
}

// compose adds the named panels to a sheet that has its text. panel also returns what the caption must say of one.
func (c Choices) compose(sheet Sheet, names []string, panel func(name string) (Panel, []string)) Sheet {
	sheet.Columns, sheet.Width, sheet.Height = c.columnsFor(len(names)), c.Width, c.Height
	for i, name := range names {
		drawn, sentences := panel(name)
		if slices.ContainsFunc(drawn.Curves, func(curve Curve) bool { return curve.Marked }) {
			sentences = append(sentences, "Dots are computed rows. No line joins two that a curve jumps between.")
		}
		for _, about := range sentences {
			if about != "" && !slices.Contains(sheet.Caption, about) {
				sheet.Caption = append(sheet.Caption, about)
			}
		}
		if len(names) > 1 {
			drawn.Title = strings.TrimSpace(fmt.Sprintf("(%c) %s", 'a'+i%26, drawn.Title))
		}
		sheet.Panels = append(sheet.Panels, drawn)
	}

	if c.NoCaption {
		sheet.Title, sheet.Hamiltonian, sheet.Caption = "", "", nil
	}
	return sheet
}

func (r Run) checkTimeRange() error {
	if r.Time == nil {
		return nil
	}
	if rows := r.inTime(Curve{X: r.Times, Y: r.Times}).X; len(rows) >= 2 {
		return nil
	}
	const problem = "holds fewer than two rows; they are %g apart and end at t = %g"
	return &quench.Error{
		Key:     "time",
		Value:   fmt.Sprintf("%g:%g", r.Time.Min, r.Time.Max),
		Problem: fmt.Sprintf(problem, r.Settings.Every, r.Settings.TMax),
	}
}

// columnsFor sets panels two abreast, unless the image is so narrow that they would be near their least width.
func (c Choices) columnsFor(panels int) int {
	const spare = 60 // points
	if c.Width > 0 && c.Width < 2*leastPanelWidth+spare {
		return 1
	}
	return min(panels, 2)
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

// panelProblem is empty if the run has a panel of that name.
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
func (r Run) panel(name string) (Panel, []string) {
	if family, when, found := r.familyNamed(name); found {
		panel, about := r.familyPanel(family, when)
		return panel, []string{about}
	}
	if series, found := seriesNamed(r.Snapshot, name); found {
		test := reference.TestOfApproximation(r.Approximation, r.Reference, r.Times, series)
		return r.seriesPanel(name, series), []string{r.formulaOf(name), test}
	}
	panel, about := r.reachAgainstSamples()
	return panel, []string{about}
}

func (r Run) caption() []string {
	lines := []string{r.Settings.About, r.describeMethod(), words.Verdict(r.Snapshot)}
	lines = append(lines, r.Warnings...)
	for _, curves := range []*reference.Curves{r.Reference, r.Approximation} {
		if curves != nil && curves.Caveat() != "" {
			lines = append(lines, curves.Caveat())
		}
	}
	if hidden := len(r.usualPanels()) - mostObservables; hidden > 0 && len(r.Panels) == 0 {
		lines = append(lines, fmt.Sprintf("Observables not drawn: %d. The CSV and JSON tables have them all.", hidden))
	}
	return lines
}

func (r Run) describeMethod() string {
	s := r.Settings
	step := "Δ = " + s.Get("dt")
	if field.HasDelay(s.Weiss) {
		step += ", δ = " + s.Get("delay")
	}
	if s.Tile > 1 {
		step += ", tiles of " + s.Get("tile")
	}
	samples := words.Count(float64(r.Progress.Samples)) + " trajectories"
	if r.Draws > 0 {
		samples += fmt.Sprintf(" in %d draws of the disorder", r.Draws)
	}
	return fmt.Sprintf("%s; %s Weiss field, %s scheme, %s, %s noise, %s estimator, seed %d.",
		samples, s.Weiss, s.Scheme, step, s.Noise, s.Estimator, s.Seed)
}
