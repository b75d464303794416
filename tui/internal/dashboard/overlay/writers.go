package overlay

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// writerTable lists the files or tasks that are being watched.
type writerTable struct{ selection }

func (w *writerTable) view(v status.View, width, height int) (string, []string) {
	const widestMap = 100
	writers := v.SortedWriters()
	summary := []string{v.WriterSummary()}
	if len(writers) > 1 {
		summary = append(summary, v.TaskMap(min(width, widestMap), max(height/4, 1))...)
	}
	var problem []string
	if w.index < len(writers) && writers[w.index].Problem != "" {
		problem = v.Look.Wrap(theme.Danger, words.Clean(writers[w.index].Problem), width)
	}

	w.linesAbove = len(summary) + 2 // a blank line and the heading
	room := height - w.linesAbove - len(problem)

	// There may be thousands of writers, so only those in view become lines.
	first, end := w.visible(len(writers), room)
	table := v.WriterLines(writers[first:end])
	page := selection{index: w.index - first}
	rows := page.show(v.Look, table[1:], room)

	title := fmt.Sprintf("Writers %d to %d of %d", min(first+1, end), end, len(writers))
	return title, slices.Concat(summary, []string{"", blankMargin + table[0]}, rows, problem)
}

func (w *writerTable) press(v status.View, key tea.KeyPressMsg) Reply {
	w.move(key.String(), len(v.Watched.Writers))
	return Reply{close: key.String() == "h"}
}

func (w *writerTable) hints() []keymap.Hint {
	return []keymap.Hint{{Key: "↑/↓", Word: "move", Rank: 1}, {Key: "pgup/pgdown", Word: "page", Rank: 2}}
}
