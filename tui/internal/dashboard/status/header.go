package status

import (
	"path/filepath"
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// detail is how much a part of the header says. Each line takes the most that fits.
type detail int

const (
	terse detail = iota
	brief
	full
	wide // as full, with a longer progress bar
)

// Header is two lines: the quench beside its progress, and the method beside what the quench
// shows, or beside the state of the writers.
func (v View) Header() []string {
	name := v.Name
	settings := v.Settings
	progress := v.Progress
	if v.Session != nil { // which knows what was asked for before any snapshot does
		name = v.Session.Wanted.Name
		settings = v.Session.Plan.Settings
		progress = v.Session.Current.Progress()
		if session.HasCurves(v.Snapshot) { // so that the count is that of the charts and the verdict
			progress.Samples = v.Progress.Samples
		}
	}

	if v.Sweep != nil {
		progress = v.Watched.Progress()
	}

	title := v.Look.Paint(theme.Selected, " weiss ")
	if name != "" {
		title += " " + v.Look.Paint(theme.Accent, shortName(name))
	}
	if len(v.Times) == 0 {
		waiting := v.Look.Paint(theme.Warning, "waiting for the first save")
		if v.Sweep != nil {
			waiting = v.Look.Paint(theme.Warning, "waiting for the first point")
		}
		return []string{v.spread(title, waiting), v.spread("", v.WriterSummary())}
	}

	first, movedTerms := v.quenchLine(title, settings, progress)
	return []string{first, v.methodLine(movedTerms, settings)}
}

// quenchLine also returns the terms of the Hamiltonian, if they must move to the next line.
func (v View) quenchLine(title string, s quench.Settings, p engine.Progress) (line, movedTerms string) {
	const gap = 2
	fits := func(left, right string) bool { return lipgloss.Width(left+right)+gap <= v.Width }
	left := title + "  " + v.latticeText(s)
	terms := v.termsText(s)

	for _, level := range []detail{wide, full} {
		if right := v.progressText(p, level); fits(left+terms, right) {
			return v.spread(left+terms, right), ""
		}
	}
	for _, level := range []detail{full, brief, terse} {
		if right := v.progressText(p, level); fits(left, right) {
			return v.spread(left, right), strings.TrimLeft(terms+"  ", " ")
		}
	}
	return v.spread(left, v.progressText(p, terse)), ""
}

// methodLine gives its room first to the writers and the method, then to what the quench shows, and last to the scheme.
func (v View) methodLine(movedTerms string, s quench.Settings) string {
	const gap = 4
	fits := func(left, right string) bool { return lipgloss.Width(left+right)+gap <= v.Width }
	aside := ""
	if v.Session == nil {
		aside = v.WriterSummary()
	}

	var method string
	for _, level := range []detail{full, brief, terse} {
		method = movedTerms + v.methodText(s, level)
		if fits(method, aside) {
			break
		}
	}
	if about := v.Look.Paint(theme.Muted, words.Clean(s.About)); aside == "" && fits(method, about) {
		aside = about
	}

	withScheme := method + v.schemeText(s)
	if fits(withScheme, aside) || aside == "" && lipgloss.Width(withScheme) < v.Width {
		method = withScheme
	}
	return v.spread(" "+method, aside)
}

func shortName(name string) string { return words.Shortened(filepath.Base(name), 20) }

func (v View) spread(left, right string) string { return v.Look.Spread(left, right, v.Width) }
