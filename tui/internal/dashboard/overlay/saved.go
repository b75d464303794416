package overlay

import (
	"cmp"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/report/words"
)

// savedRuns lists the runs on disk, and opens one.
type savedRuns struct {
	savedListing
	read bool
	selection
}

// savedListing is what the history holds.
type savedListing struct {
	entries  []history.Entry
	onScreen string // the path of the run on screen
	err      error
}

type savedRunsRead struct {
	overlay *savedRuns
	listing savedListing
}

func (savedRunsRead) forOverlay() {}

func openSavedRuns(onScreen string) Reply {
	s := &savedRuns{selection: selection{linesAbove: 1}}
	return Reply{next: s, Cmd: func() tea.Msg {
		entries, err := history.List()
		listing := savedListing{entries: entries, onScreen: history.Canonical(onScreen), err: err}
		return savedRunsRead{overlay: s, listing: listing}
	}}
}

func (s *savedRuns) take(message savedRunsRead) {
	s.savedListing = message.listing
	s.read = true
}

func (s *savedRuns) view(v status.View, width, height int) (string, []string) {
	const title = "Saved runs"
	var problem []string
	if s.err != nil {
		problem = []string{v.Look.Paint(theme.Danger, words.Clean(s.err.Error()))}
	}
	switch {
	case !s.read:
		return title, []string{v.Look.Paint(theme.Muted, "Reading the history…")}
	case len(s.entries) == 0:
		return title, append(problem, "No run is saved yet.")
	}

	table := s.table(v.Look, width-len(blankMargin))
	heading := blankMargin + table[0]
	about := v.Look.Paint(theme.Muted, words.Clean(describeSaved(s.entries[s.index])))
	below := append([]string{"", v.Look.Fit(about, min(lipgloss.Width(heading), width))}, problem...)
	rows := s.show(v.Look, table[1:], height-1-len(below))
	return title, slices.Concat([]string{heading}, rows, below)
}

// table returns a heading and a line for each run, without those columns that can be spared and do not fit.
func (s *savedRuns) table(look *theme.Theme, width int) []string {
	rows := [][]string{look.PaintAll(theme.Muted, history.Headings...)}
	for i, cells := range history.Rows(s.entries) {
		if s.entries[i].Path == s.onScreen {
			cells[slices.Index(history.Headings, "state")] = "on screen"
		}
		rows = append(rows, look.PaintAll(theme.Plain, cells...))
	}

	lines := theme.Columns(rows)
	for _, spared := range []string{"lattice", "saved", "weiss", "step", "trusted", "samples"} {
		if lipgloss.Width(lines[0]) <= width {
			break
		}
		for _, row := range rows {
			row[slices.Index(history.Headings, spared)] = ""
		}
		lines = theme.Columns(rows)
	}
	return lines
}

// describeSaved returns the flags of a run in the history, or the path of one that flags alone do not describe.
func describeSaved(entry history.Entry) string {
	if entry.ID == "" {
		return entry.Path
	}
	command, needsFile := words.RunCommand(entry.Asked, "")
	if needsFile {
		return entry.Path
	}
	return strings.TrimPrefix(command, "weiss run ")
}

func (s *savedRuns) press(_ status.View, key tea.KeyPressMsg) Reply {
	s.move(key.String(), len(s.entries))
	if key.String() != "enter" || len(s.entries) == 0 {
		return Reply{close: key.String() == "R"}
	}
	switch entry := s.entries[s.index]; {
	case entry.Path == s.onScreen:
		return closeWith()
	case entry.InUse:
		command := "weiss watch " + words.ShellQuote(cmp.Or(entry.ID, entry.Path))
		return closeWith(notice.Say("Another process is writing that run. `" + command + "` follows it."))
	default:
		return closeWith(pane.NewQuench, session.OpenSaved(entry))
	}
}

func (s *savedRuns) hints() []keymap.Hint { return listHints("open") }
