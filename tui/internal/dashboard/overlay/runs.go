package overlay

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// runTable lists the runs of the session, and brings one back.
type runTable struct{ selection }

func (r *runTable) view(v status.View, width, height int) (string, []string) {
	runs := v.Session.Runs()
	lines := v.RunLines(runs, width-2)
	note := "Change a setting, and this run stays here to compare with."
	if len(runs) > 1 {
		note = v.Title() + "'s bias is at t = " + words.Rounded(v.BiasTimeOf(runs), 3) + "; < marks a bound."
	}
	if len(runs) > 1 && strings.Contains(lines[0], "error") {
		note += " Its error is at " + words.Rounded(v.ErrorTime(runs), 3) + "."
	}
	if strings.Contains(lines[0], "vs now") {
		note += " " + v.ReachName() + " vs now is at equal samples."
	}

	heading := []string{"  " + lines[0]}
	footer := append([]string{""}, v.Look.Wrap(theme.Muted, note, width)...)
	rows := r.show(v.Look, lines[1:], height-len(heading)-len(footer))
	return "Runs", slices.Concat(heading, rows, footer)
}

func (r *runTable) press(v status.View, key tea.KeyPressMsg) Reply {
	runs := v.Session.Runs()
	r.move(key.String(), len(runs))
	if key.String() == "enter" {
		return closeWith(session.BringBack{Run: runs[r.index]})
	}
	return Reply{close: key.String() == "h"}
}

func (r *runTable) hints() []keymap.Hint { return listHints("bring back") }
