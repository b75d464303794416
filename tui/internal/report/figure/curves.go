package figure

import (
	"fmt"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/words"
)

const timeLabel = "$Jt$"

// fieldStyles keeps the paper's orange and blue. Its red is too near the orange for many readers.
var fieldStyles = map[quench.Weiss]picture.Curve{
	quench.WeissResolved: {Label: "resolved Weiss field", Ink: picture.Orange, Style: picture.Solid},
	quench.WeissAveraged: {Label: "averaged Weiss field", Ink: picture.Blue, Style: picture.Dashed},
	quench.WeissNone:     {Label: "no Weiss field", Ink: picture.Purple, Style: picture.DashDotted},
}

var fieldMarkers = map[quench.Weiss]picture.Style{
	quench.WeissResolved: picture.Circles,
	quench.WeissAveraged: picture.Diamonds,
	quench.WeissNone:     picture.Squares,
}

// curveLike returns points with the label, ink and style of another curve.
func curveLike(look picture.Curve, x, y []float64) picture.Curve {
	look.X, look.Y = x, y
	return look
}

func fieldCurve(field quench.Weiss, x, y []float64) picture.Curve {
	return curveLike(fieldStyles[field], x, y)
}

func reference(label string, x, y []float64) picture.Curve {
	return picture.Curve{Label: label, X: x, Y: y, Ink: picture.Black, Style: picture.Dotted}
}

func observed(s *engine.Snapshot) engine.Series { return s.Observables[0] }

func norm(s *engine.Snapshot) engine.Series { return s.Norm }

// dataByField starts the file for the outcomes of forFields.
func dataByField(name, about string, runs []outcome) dataFile {
	return dataFile{
		name:     name,
		about:    about + "; the first has the seed below, and each later one the next",
		settings: runs[0].settings,
		varied:   []string{"weiss"},
	}
}

// comparison shows runs of one quench with different Weiss fields.
type comparison struct {
	runs []outcome
	data dataFile
}

func compare(name string, runs []outcome) *comparison {
	c := &comparison{runs: runs, data: dataByField(name, "columns are named by their Weiss field", runs)}
	c.data.add("t", runs[0].snapshot.Times)
	return c
}

// panel draws one series of each run, and adds it to the data.
func (c *comparison) panel(title, label string, pick func(*engine.Snapshot) engine.Series) picture.Panel {
	panel := picture.Panel{Title: title, XLabel: timeLabel, YLabel: label}
	for _, run := range c.runs {
		field := run.settings.Weiss
		series := pick(run.snapshot)
		curve := fieldCurve(field, run.snapshot.Times, series.Value)
		curve.Err = series.Err
		curve.Trusted = series.Trusted
		panel.Curves = append([]picture.Curve{curve}, panel.Curves...) // the first run lies on top

		column := string(field) + "_" + series.Name
		c.data.add(column, series.Value)
		c.data.add(column+"_err", series.Err)
		c.data.addFlags(column+"_trusted", series.Trusted)
	}
	return panel
}

// magnetizationPanels returns Mx and the norm, with a line at each breakdown.
func (c *comparison) magnetizationPanels(letter string) []picture.Panel {
	var breakdowns []picture.Mark
	for _, run := range c.runs {
		if b := run.snapshot.Breakdown; b.Found {
			breakdowns = append(breakdowns, picture.Mark{X: b.Time, Ink: fieldStyles[run.settings.Weiss].Ink})
		}
	}

	mxPanel := c.panel(letter+" "+picture.Describe(c.runs[0].settings), picture.Symbol("mx"), observed)
	mxPanel.Marks = breakdowns

	normPanel := c.panel(letter+" its norm", picture.NormSymbol, norm)
	normPanel.Marks = breakdowns
	normPanel.Levels = picture.NormLevels()
	return []picture.Panel{mxPanel, normPanel}
}

func (c *comparison) caption(letter string) string {
	s := c.runs[0].snapshot
	return fmt.Sprintf("%s%s trajectories, Δ = %s, δ = %s. Bands are one standard error.",
		letter, words.Count(float64(s.Progress.Samples)), s.Settings.Get("dt"), s.Settings.Get("delay"))
}
