package status

import (
	"fmt"
	"strings"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/field"
	"weiss/tui/internal/report/words"
)

// setting is a muted name and its value.
func (v View) setting(name, value string) string {
	return v.Look.Paint(theme.Muted, name+" ") + v.Look.Paint(theme.Strong, value)
}

// latticeText is the lattice and its start.
func (v View) latticeText(s quench.Settings) string {
	return v.Look.Paint(theme.Strong, sizeText(s)) + " " + v.setting("from", startText(s))
}

func sizeText(s quench.Settings) string {
	var text string
	switch {
	case s.SiteCount() == 1:
		text = "1 spin"
	case len(s.Lattice) < 2:
		text = fmt.Sprintf("%d spins", s.SiteCount())
	default:
		text = strings.ReplaceAll(s.Get("lattice"), "x", "×")
	}
	if s.Geometry != quench.Square {
		text += " " + string(s.Geometry)
	}
	if s.Boundary != quench.Periodic {
		text += " " + string(s.Boundary)
	}
	return text
}

func startText(s quench.Settings) string {
	const longest = 12
	text := s.Initial
	if len(s.States) > 0 {
		text = fmt.Sprintf("%d states", len(s.States))
	} else if len(text) > longest {
		text = text[:longest-1] + "…"
	}
	if s.IsStartTurned() {
		text += " turned"
	}
	return text
}

// term is a coupling or a field of the Hamiltonian.
type term struct {
	symbol, key, formula string
	schedule             quench.Schedule
}

// isListedIn reports whether the term has a value for each site or pair.
func (t term) isListedIn(s quench.Settings) bool {
	return t.formula == "" && t.schedule.IsConstant() && strings.HasPrefix(s.Get(t.key), "[")
}

func termsOf(s quench.Settings) []term {
	f := s.Formulas
	return []term{
		{symbol: "J", key: "j", formula: f.J, schedule: s.J},
		{symbol: "Jx", key: "jx", formula: f.JX, schedule: s.JX},
		{symbol: "Jy", key: "jy", formula: f.JY, schedule: s.JY},
		{symbol: "Jn", key: "jn", formula: f.JN, schedule: s.JN},
		{symbol: "Γ", key: "gamma", formula: f.Gamma, schedule: s.Gamma},
		{symbol: "hy", key: "hy", formula: f.HY, schedule: s.HY},
		{symbol: "hz", key: "hz", formula: f.HZ, schedule: s.HZ},
		{symbol: "hn", key: "hn", formula: f.HN, schedule: s.HN},
	}
}

// termsText is the terms that are not zero, each after two spaces.
func (v View) termsText(s quench.Settings) string {
	const longestFormula = 16
	text := ""
	add := func(part string) { text += "  " + part }

	if s.Units == quench.UnitsPauli {
		add(v.Look.Paint(theme.Strong, "Pauli"))
	}
	if s.Power != nil {
		add(v.setting("power", words.Rounded(*s.Power, 4)))
	}
	for _, term := range termsOf(s) {
		switch {
		case s.Get(term.key) == "": // a graph without edges
		case len(term.formula) > longestFormula || term.isListedIn(s):
			add(v.Look.Paint(theme.Strong, term.symbol+"(…)"))
		case term.formula != "":
			add(v.setting(term.symbol, term.formula))
		case !term.schedule.IsConstant():
			add(v.Look.Paint(theme.Strong, term.symbol+"(t)"))
		case !term.schedule.IsZero():
			add(v.setting(term.symbol, words.Rounded(term.schedule.At(0), 4)))
		}
	}
	if s.KeptSites() < s.SiteCount() {
		add(v.setting("filling", s.Get("filling")))
	}
	if s.IsAverage() {
		add(v.setting("draws", s.Get("realizations")))
	}
	if extra := len(s.Bonds) + len(s.Fields); extra > 0 {
		add(v.setting("terms", fmt.Sprintf("+%d", extra)))
	}
	return text
}

// methodText is the step, the delay or the gauge, the tiles, the Weiss field and the method.
func (v View) methodText(s quench.Settings, level detail) string {
	stepName, delayName := "step Δ", "delay δ"
	switch {
	case level == terse:
		stepName, delayName = "Δ", "δ"
	case v.Look.ASCII(): // which spells the symbols out
		stepName, delayName = "step", "delay"
	}

	parts := []string{v.setting(stepName, stepText(s))}
	if field.HasDelay(s.Weiss) {
		parts = append(parts, v.setting(delayName, DelayText(s)))
	} else if len(s.Gauge) > 0 && level >= full {
		parts = append(parts, v.setting("gauge", gaugeText(s.Gauge)))
	}
	if s.Tile > 1 {
		parts = append(parts, v.setting("tile", s.Get("tile")))
	}

	field := v.setting("Weiss", string(s.Weiss))
	askedAuto := v.Session != nil && v.Session.Wanted.Settings.Weiss == quench.WeissAuto
	if askedAuto && s.Weiss != quench.WeissAuto && level >= full {
		field += v.Look.Paint(theme.Muted, " (auto)")
	}
	parts = append(parts, field, v.Look.Paint(theme.Strong, string(s.Method)))
	return strings.Join(parts, "  ")
}

// schemeText is the scheme, the noise and, where there is a choice of it, the estimator.
func (v View) schemeText(s quench.Settings) string {
	text := fmt.Sprintf("%s, %s", s.Scheme, s.Noise)
	if len(s.Gauge) == 0 && s.Estimator != "" {
		text += ", " + string(s.Estimator)
	}
	return v.Look.Paint(theme.Muted, " ("+text+")")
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
	if !field.HasDelay(s.Weiss) {
		return "–"
	}
	return words.Rounded(session.DelayOf(s), 4)
}
