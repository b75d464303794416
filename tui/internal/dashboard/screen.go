package dashboard

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/status"
)

// view is what the parts may read of one another.
func (m *model) view() status.View {
	name, snapshot := m.source.Shown()
	input := pane.Input{Snapshot: snapshot, Session: m.session, Jobs: m.jobs}
	if m.watched != nil {
		input.Sweep = m.watched.family()
	}
	v := status.View{
		Data:    m.grid.Data(input),
		Look:    m.look,
		Width:   m.width,
		Height:  m.height,
		Name:    name,
		Session: m.session,
		Notice:  m.notice,
	}
	if m.watched != nil {
		v.Watched = m.watched.view
		v.Paths = m.watched.paths
	}
	return v
}

func (m *model) View() tea.View {
	if m.frame == "" {
		m.frame = strings.Join(m.screen(), "\n")
	}
	view := tea.NewView(m.frame)
	view.AltScreen = true
	if m.overlays.WantsMouse() {
		view.MouseMode = tea.MouseModeCellMotion
	}
	return view
}

// The heights of the screen, in lines, from which it has each part. As it shrinks, words give way before charts.
const (
	heightForFooter      = 8
	heightForWholeHeader = 12
	heightForTwoFooters  = 22
	heightForCharts      = 24 // half of the lines beyond it may go to the table of runs
)

// screen returns exactly the lines of the terminal.
func (m *model) screen() []string {
	if m.width <= 0 || m.height <= 0 {
		return nil
	}
	v := m.view()
	header := v.Header()
	if m.height < heightForWholeHeader {
		header = header[:1]
	}
	below := m.belowCharts(v)
	chartHeight := max(m.height-len(header)-len(below), 0)
	charts := m.grid.Draw(v.Data, m.look, len(header), m.width, chartHeight)

	lines := slices.Concat(header, charts, below)[:m.height]
	if m.overlays.IsOpen() {
		m.overlays.Draw(lines, v)
	}
	return lines
}

// belowCharts returns the top of the table, the status and the footer.
func (m *model) belowCharts(v status.View) []string {
	const leastTableRows, mostTableRows = 2, 5 // with its heading
	var lines []string
	tableRows := min((m.height-heightForCharts)/2, mostTableRows)
	if tableRows >= leastTableRows && !m.grid.Enlarged() {
		lines = v.TableStrip(tableRows)
	}
	lines = append(lines, v.Status()...)
	for _, footer := range m.footers() {
		lines = append(lines, footer.Draw(m.look))
	}

	for i, line := range lines {
		lines[i] = m.look.Fit(line, m.width)
	}
	return lines
}

// footers has as many lines under an overlay as without one, so that the charts keep their size.
func (m *model) footers() []keymap.Footer {
	if m.height < heightForFooter {
		return nil
	}
	hints := keymap.Hints(m.session != nil, m.watched != nil && m.watched.view.Family != nil)
	lines := keymap.NewFooters(m.look, hints, m.width, m.height >= heightForTwoFooters)
	if m.overlays.IsOpen() {
		return append(
			make([]keymap.Footer, len(lines)-1),
			keymap.NewFooters(m.look, m.overlays.Hints(), m.width, false)...)
	}
	return lines
}
