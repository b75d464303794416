package overlay

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"weiss/engine/quench"
	"weiss/presets"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// picker is a list to choose one thing from.
type picker struct {
	title  string
	rows   [][]string // a name, and what to say of it
	choose func(name string) Reply
	selection
}

func newPicker(title string, rows [][]string, current string, choose func(string) Reply) *picker {
	index := slices.IndexFunc(rows, func(row []string) bool { return row[0] == current })
	return &picker{title: title, rows: rows, choose: choose, selection: selection{index: max(index, 0)}}
}

func newPresetPicker(v status.View) *picker {
	var rows [][]string
	for _, name := range presets.Names() {
		if s, err := presets.Load(name); err == nil {
			rows = append(rows, presetRow(name, s, v.Width))
		}
	}
	return newPicker("Presets", rows, v.Session.Wanted.Name, func(name string) Reply {
		return closeWith(pane.NewQuench, session.LoadPreset(name))
	})
}

func presetRow(name string, s quench.Settings, screenWidth int) []string {
	const longestStart, widthForAll = 6, 110
	lattice := strings.ReplaceAll(s.Get("lattice"), "x", "×")
	if screenWidth < widthForAll {
		return []string{name, lattice, s.About}
	}
	field := "Γ(t)"
	if s.Gamma.IsConstant() && s.Formulas.Gamma == "" {
		field = "Γ " + s.Get("gamma")
	}
	return []string{name, lattice, words.Shortened(s.Initial, longestStart), field, s.About}
}

// otherObservable is the row that leads to the form.
const otherObservable = "other"

// openObservables lists what the run observes and, unless it is only watched, what it could.
func openObservables(v status.View) Reply {
	observed := slices.Clone(v.Settings.Observe)
	for _, derived := range v.Settings.Derived {
		observed = append(observed, derived.Name)
	}
	rows := observableRows(v, observed)
	if len(rows) == 0 {
		return Reply{}
	}

	choose := func(name string) Reply {
		switch {
		case name == otherObservable:
			return Reply{next: newForm(v.Session, "observe")}
		case slices.Contains(observed, name):
			return closeWith(pane.Show(name))
		}
		return closeWith(pane.Show(name), session.Observe(name))
	}
	return Reply{next: newPicker("Observable", rows, v.FamilyOf(v.Observable), choose)}
}

func observableRows(v status.View, observed []string) [][]string {
	var rows [][]string
	for _, name := range observed {
		rows = append(rows, []string{name, v.Describe(name).Meaning, ""})
	}
	if v.Session == nil {
		return rows
	}
	for _, name := range pane.Observables {
		if !slices.Contains(observed, name) {
			rows = append(rows, []string{name, v.Describe(name).Meaning, "restarts the run"})
		}
	}
	return append(rows, []string{otherObservable, "a product such as sx1*sy4", "restarts the run"})
}

func (p *picker) view(v status.View, _, height int) (string, []string) {
	rows := make([][]string, len(p.rows))
	for i, row := range p.rows {
		rows[i] = v.Look.PaintAll(theme.Plain, row...)
		rows[i][0] = v.Look.Paint(theme.Strong, words.Clean(row[0]))
	}
	return p.title, p.show(v.Look, theme.Columns(rows), height)
}

func (p *picker) press(_ status.View, key tea.KeyPressMsg) Reply {
	p.move(key.String(), len(p.rows))
	if key.String() != "enter" {
		return Reply{}
	}
	return p.choose(p.rows[p.index][0])
}

func (p *picker) hints() []keymap.Hint { return listHints("choose") }
