package status

import (
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

const (
	indent       = "   "
	longestAlert = 3 // lines, where a warning and an alert share the screen
)

// The heights of the screen, in lines, from which the status has each part.
const (
	heightForWholeVerdict = 14
	heightForAlerts       = 18 // below it, they take the verdict's place
	heightForComparison   = 20
	heightForSpareLine    = 22 // for warnings and reasons beside an alert
)

// Status is the verdict with its reasons, what the last change did, and the most pressing other
// things. On a short screen a notice or a problem takes the verdict's place.
func (v View) Status() []string {
	lines := v.verdict()
	if test := v.TestOfApproximation(); test != "" {
		lines = append(lines, v.paragraph(theme.Approximation, "⠒ DTWA. "+test)...)
	}
	alerts := v.alertLines(v.alert())
	switch {
	case v.Height < heightForAlerts && alerts != nil:
		return alerts
	case v.Height < heightForWholeVerdict && len(lines) > 1:
		return []string{lines[0] + v.Look.Spell("…")}
	case v.Height < heightForAlerts:
		return lines
	}

	spareLine := v.Height >= heightForSpareLine
	warnings := v.alertLines(v.warning())
	if alerts == nil || spareLine && len(alerts)+len(warnings) <= longestAlert {
		alerts = append(warnings, alerts...)
	}

	if !v.isAboutToRestart() && (alerts == nil || spareLine) {
		lines = append(lines, v.reasons()...)
	}
	if comparison := v.comparison(); comparison != "" && v.Height >= heightForComparison {
		lines = append(lines, v.paragraph(theme.Plain, comparison)...)
	}
	return append(lines, alerts...)
}

// paragraph wraps text into indented lines.
func (v View) paragraph(ink theme.Ink, text string) []string {
	lines := v.Look.Wrap(ink, text, v.Width-len(indent))
	for i, line := range lines {
		lines[i] = indent + line
	}
	return lines
}

func (v View) alertLines(alert notice.Notice) []string {
	if alert.Text == "" {
		return nil
	}
	lines := v.paragraph(alert.Ink, alert.Text)
	if most := max(v.Height/3, longestAlert); len(lines) > most {
		lines = append(lines[:most-1], indent+v.Look.Paint(alert.Ink, "… A taller window shows the rest."))
	}
	return lines
}

// verdict says how far the run is trusted, after a dot that is green if that is far enough.
func (v View) verdict() []string {
	text := words.VerdictOn(v.Snapshot, v.Observable)
	text = strings.Replace(text, "--dt ", "a step of ", 1) // flags mean nothing here
	if v.offersApproximation() {
		text += " A draws an approximation."
	}
	if v.hidesBreakdown() {
		text += " " + pane.BreakdownStatement(v.Snapshot) + "."
	}
	if v.isAboutToRestart() {
		text = "Starting the new run."
	}
	if v.Sweep != nil {
		text = v.Sweep.Label(v.Sweep.Member) + ": " + text
	}
	first, rest, found := strings.Cut(text, ". ")
	if found && !v.fits(text) && v.fits(first+".") && v.fits(rest) {
		text = first + ".\n" + rest
	}

	ink := theme.Warning
	if v.Reach().Reached {
		ink = theme.Good
	}
	lines := v.paragraph(theme.Strong, text)
	lines[0] = " " + v.Look.Paint(ink, "●") + " " + strings.TrimPrefix(lines[0], indent)
	return lines
}

// isAboutToRestart is true for the moment in which the header has other settings than the results.
func (v View) isAboutToRestart() bool {
	return v.Session != nil && !group.SameRun(v.Session.Wanted.Settings, v.Session.Current.Settings)
}

func (v View) hidesBreakdown() bool { return !v.ShowsNorm && (v.Breakdown.Found || v.Breakdown.Held) }

func (v View) offersApproximation() bool {
	series, _ := pane.SeriesOf(v.Snapshot, v.Observable)
	isOnOffer := v.Jobs.CanApproximate() && !v.Jobs.Approximating() && !series.OwnTrust
	return isOnOffer && words.IsBeyondSampling(v.Snapshot, v.Reach())
}

func (v View) fits(line string) bool {
	return lipgloss.Width(v.Look.Spell(line)) <= v.Width-len(indent)
}

// reasons always gives the step's bias, as the summary does. Other sentences follow as far as they fit in its lines.
func (v View) reasons() []string {
	const screenLinesPerReason = 11 // so two at 24, where the charts mark the end of trust too
	text := ""
	if bias := words.BriefStepBias(v.Snapshot); bias != words.NotMeasured {
		text = "Step bias: " + bias + "."
	}
	lineCount := func(text string) int { return len(v.paragraph(theme.Muted, text)) }
	add := func(sentence string, mostLines int) {
		if longer := strings.TrimSpace(text + " " + sentence); lineCount(longer) <= max(lineCount(text), mostLines) {
			text = longer
		}
	}

	if end := v.TrustEnd(); end.Reason != "" {
		add("Trust ends "+end.Reason+".", v.Height/screenLinesPerReason)
	}
	if gap, found := v.Departure(); found && !gap.Alarming {
		add(gap.Sentence, 1)
	}
	add(v.costSentence(), 1)
	return v.paragraph(theme.Muted, text)
}

// costSentence gives the range of the forecast, if more samples are needed and within reach.
func (v View) costSentence() string {
	forecast := v.Reach()
	needed := forecast.Needed
	needsMore := needed.Samples > float64(v.Progress.Samples)
	if !needsMore || words.OutOfReach(forecast, v.Progress) {
		return ""
	}

	return "The forecast " + words.CostRange(needed) + "."
}

// warning is what is wrong with the numbers.
func (v View) warning() notice.Notice {
	warnings := v.Warnings
	if gap, found := v.Departure(); found && gap.Alarming {
		warnings = append([]string{gap.Sentence}, warnings...)
	}
	return notice.Say(strings.Join(warnings, " "))
}

// alert is the answer to the last key, or else what is wrong with the run or its files.
func (v View) alert() notice.Notice {
	switch {
	case v.Notice.Text != "":
		return v.Notice
	case v.Session == nil:
		return notice.Say(v.Watched.Problem)
	case v.Progress.Status == engine.Failed:
		return notice.Alarm("The run failed: " + v.Session.Current.Failure())
	case v.Session.SaveProblem != nil:
		return notice.Alarm("Not saved: " + v.Session.SaveProblem.Error())
	}
	return notice.Notice{}
}
