package status

import (
	"fmt"
	"path/filepath"
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// Header is two lines: the quench beside its progress, and the method beside what the quench
// shows, or beside the state of the writers.
func (v View) Header() []string {
	name := v.Name
	settings, progress := v.Settings, v.Progress
	if v.Session != nil {
		name, settings, progress = v.Session.Wanted.Name, v.Session.Plan.Settings, v.Session.Current.Progress()
	}
	title := v.Look.Paint(theme.Selected, " weiss ")
	if name != "" {
		title += " " + v.Look.Paint(theme.Accent, shortName(name))
	}
	if len(v.Times) == 0 {
		return []string{v.spread(title, v.Look.Paint(theme.Warning, "waiting for the first save")), v.spread("", v.WriterSummary())}
	}
	lattice, terms := v.quenchText(settings)
	var first, movedTerms string
	for _, detail := range []struct {
		terms    string
		progress int
	}{{terms, 3}, {terms, 2}, {"", 2}, {"", 1}, {"", 0}} {
		left, right := title+"  "+lattice+detail.terms, v.progressText(progress, detail.progress)
		first = v.spread(left, right)
		if lipgloss.Width(left+right)+2 <= v.Width {
			if detail.terms == "" {
				movedTerms = strings.TrimLeft(terms+"  ", " ")
			}
			break
		}
	}
	aside := ""
	if v.Session == nil {
		aside = v.WriterSummary()
	}
	var method string
	for detail := 2; detail >= 0; detail-- {
		method = movedTerms + v.methodText(settings, detail)
		if lipgloss.Width(method+aside)+4 <= v.Width {
			break
		}
	}
	if about := v.Look.Paint(theme.Muted, words.Clean(settings.About)); aside == "" && lipgloss.Width(method+about)+4 <= v.Width {
		aside = about
	}
	rest := v.Look.Paint(theme.Muted, fmt.Sprintf(" (%s, %s, %s)", settings.Scheme, settings.Noise, settings.Estimator))
	if len(settings.Gauge) > 0 || settings.Estimator == "" {
		rest = v.Look.Paint(theme.Muted, fmt.Sprintf(" (%s, %s)", settings.Scheme, settings.Noise))
	}
	if lipgloss.Width(method+rest+aside)+min(len(aside), 3) < v.Width {
		method += rest
	}
	return []string{first, v.spread(" "+method, aside)}
}

func shortName(name string) string { return words.Shortened(filepath.Base(name), 20) }

// setting is a muted name and its value.
func (v View) setting(name, value string) string {
	return v.Look.Paint(theme.Muted, name+" ") + v.Look.Paint(theme.Strong, value)
}

func (v View) quenchText(s quench.Settings) (lattice, terms string) {
	const longestStart = 12
	size, start := strings.ReplaceAll(s.Get("lattice"), "x", "×"), s.Initial
	if len(s.Lattice) < 2 {
		size = fmt.Sprintf("%d spins", s.SiteCount())
	}
	if s.SiteCount() == 1 {
		size = "1 spin"
	}
	if s.Geometry != quench.Square {
		size += " " + string(s.Geometry)
	}
	if s.Boundary != quench.Periodic {
		size += " " + string(s.Boundary)
	}
	if len(s.States) > 0 {
		start = fmt.Sprintf("%d states", len(s.States))
	} else if len(start) > longestStart {
		start = start[:longestStart-1] + "…"
	}
	if s.Theta != 0 || s.Phi != 0 {
		start += " turned"
	}
	if s.Units == quench.UnitsPauli {
		terms += "  " + v.Look.Paint(theme.Strong, "Pauli")
	}
	if s.Power != nil {
		terms += "  " + v.setting("power", words.Rounded(*s.Power, 4))
	}
	f := s.Formulas
	for _, term := range []struct {
		name, key, formula string
		schedule           quench.Schedule
	}{
		{"J", "j", f.J, s.J}, {"Jx", "jx", f.JX, s.JX}, {"Jy", "jy", f.JY, s.JY}, {"Jn", "jn", f.JN, s.JN},
		{"Γ", "gamma", f.Gamma, s.Gamma}, {"hy", "hy", f.HY, s.HY}, {"hz", "hz", f.HZ, s.HZ}, {"hn", "hn", f.HN, s.HN},
	} {
		const longestFormula = 16
		switch {
		case s.Get(term.key) == "": // a graph without edges
		case len(term.formula) > longestFormula:
			terms += "  " + v.Look.Paint(theme.Strong, term.name+"(…)")
		case term.formula != "":
			terms += "  " + v.setting(term.name, term.formula)
		case !term.schedule.IsConstant():
			terms += "  " + v.Look.Paint(theme.Strong, term.name+"(t)")
		case !term.schedule.IsZero():
			terms += "  " + v.setting(term.name, words.Rounded(term.schedule.At(0), 4))
		}
	}
	if extra := len(s.Bonds) + len(s.Fields); extra > 0 {
		terms += "  " + v.setting("terms", fmt.Sprintf("+%d", extra))
	}
	return v.Look.Paint(theme.Strong, size) + " " + v.setting("from", start), terms
}

// methodText says more at higher detail, from 0 to 2.
func (v View) methodText(s quench.Settings, detail int) string {
	step, delay := "Δ", "δ"
	if detail > 0 {
		step, delay = "step Δ", "delay δ"
		if v.Look.ASCII() { // which spells the symbols out
			step, delay = "step", "delay"
		}
	}
	parts, field := []string{v.setting(step, stepText(s))}, v.setting("Weiss", string(s.Weiss))
	if s.Weiss == quench.WeissResolved {
		parts = append(parts, v.setting(delay, DelayText(s)))
	} else if len(s.Gauge) > 0 && detail > 1 {
		parts = append(parts, v.setting("gauge", gaugeText(s.Gauge)))
	}
	if v.Session != nil && v.Session.Wanted.Settings.Weiss == quench.WeissAuto && s.Weiss != quench.WeissAuto && detail > 1 {
		field += v.Look.Paint(theme.Muted, " (auto)")
	}
	return strings.Join(append(parts, field, v.Look.Paint(theme.Strong, string(s.Method))), "  ")
}

func stepText(s quench.Settings) string {
	if s.Dt == 0 {
		return "auto"
	}
	return words.Rounded(s.Dt, 4)
}

func gaugeText(gauge quench.Schedule) string {
	if gauge.IsConstant() {
		return words.Rounded(gauge.At(0), 3)
	}
	return words.Rounded(gauge[0].Value, 2) + "→" + words.Rounded(gauge[len(gauge)-1].Value, 2)
}

// DelayText is a dash for the Weiss fields that have no delay.
func DelayText(s quench.Settings) string {
	if s.Weiss != quench.WeissResolved {
		return "–"
	}
	return words.Rounded(session.DelayOf(s), 4)
}

// progressText says more at higher detail, from 0 to 3.
func (v View) progressText(p engine.Progress, detail int) string {
	fraction := float64(p.Samples) / float64(max(p.Goal, 1))
	amount := fmt.Sprintf("%.0f%%", 100*fraction)
	if detail >= 2 {
		amount = words.Count(float64(p.Samples)) + "/" + words.Count(float64(p.Goal))
	}
	state, ink := string(p.Status), theme.Warning
	switch {
	case v.Session != nil && v.Session.Paused && !p.Status.Ended():
		state = string(engine.Paused)
	case v.Session == nil && v.Watched.Running == 0 && v.Watched.Pending > 0:
		state, p.Rate = "queued", 0
	case p.Status == engine.Preparing && v.Session != nil && v.Session.Choosing():
		fraction, amount, state = p.Prepared, fmt.Sprintf("%.0f%%", 100*p.Prepared), "choosing method"
	case p.Status == engine.Preparing && p.Prepared > 0:
		fraction, amount, state = p.Prepared, fmt.Sprintf("%.0f%%", 100*p.Prepared), "preparing field"
	case p.Status == engine.Sampling && p.Remaining > 0:
		state, ink = words.Duration(p.Remaining)+" left", theme.Plain
	case p.Status == engine.Complete:
		state, ink = "done in "+words.Duration(p.Elapsed), theme.Good
	case p.Status == engine.TargetReached:
		ink = theme.Good
	case p.Status == engine.Failed:
		ink = theme.Danger
	}
	state = v.Look.Paint(ink, state)
	if detail == 0 {
		return state
	}
	if p.Rate > 0 {
		state = v.Look.Paint(theme.Muted, words.Count(p.Rate)+"/s") + "  " + state
	}
	if detail < 2 {
		return amount + "  " + state
	}
	// The fixed width keeps the bar still as the numbers change.
	const usualWidth = 33
	text := amount + "  " + state
	text = v.Look.Fit(amount, max(usualWidth-lipgloss.Width(state), lipgloss.Width(text)-lipgloss.Width(state))) + state
	return v.Look.ProgressBar(fraction, [...]int{2: 8, 3: 24}[detail]) + " " + text
}

func (v View) spread(left, right string) string { return v.Look.Spread(left, right, v.Width) }
