package pane

import (
	"strconv"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/history"
)

// OtherRun is an earlier run or a rival, with the way its curves are drawn.
type OtherRun struct {
	*engine.Snapshot
	style chart.Curve
}

func (o OtherRun) curve(x, y []float64) chart.Curve {
	curve := o.style
	curve.X, curve.Y = x, y
	return curve
}

// otherRuns returns the rivals in a race, and else the last few runs of the same preset or file.
func otherRuns(runs *session.Session) []OtherRun {
	if len(runs.Rivals) > 0 {
		return rivalRuns(runs)
	}
	return earlierRuns(runs)
}

func rivalRuns(runs *session.Session) []OtherRun {
	var others []OtherRun
	for i, rival := range runs.Rivals {
		field := string(rival.Settings.Weiss)
		style := chart.Curve{Label: field, Tag: field[:1], Stroke: chart.Fine, Ink: theme.FirstRival + theme.Ink(i)}
		others = append(others, OtherRun{Snapshot: rival.Snapshot, style: style})
	}
	return others
}

func earlierRuns(runs *session.Session) []OtherRun {
	var others []OtherRun
	for _, r := range runs.Earlier {
		if len(others) == history.MostDrawn || r.Name != runs.Current.Name {
			continue
		}
		style := chart.Curve{Tag: "#" + strconv.Itoa(r.Number), Stroke: chart.Fine, Ink: theme.Earlier}
		if len(others) == 0 { // one entry in the legend serves them all
			style.Label = "earlier"
		}
		others = append(others, OtherRun{Snapshot: r.Snapshot, style: style})
	}
	return others
}
