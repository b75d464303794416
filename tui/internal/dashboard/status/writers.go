package status

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/words"
)

type taskStyle struct {
	state watch.TaskState
	mark  string
	ink   theme.Ink
}

// taskStyles is in the order of need for attention.
var taskStyles = []taskStyle{
	{state: watch.Failed, mark: "X", ink: theme.Danger},
	{state: watch.Stopped, mark: "s", ink: theme.Warning},
	{state: watch.Running, mark: "▸", ink: theme.Data},
	{state: watch.Pending, mark: ".", ink: theme.Muted},
	{state: watch.Finished, mark: "▪", ink: theme.Good},
}

// urgency is a state's place in taskStyles, so that 0 is the most urgent.
func urgency(state watch.TaskState) int {
	return max(slices.IndexFunc(taskStyles, func(s taskStyle) bool { return s.state == state }), 0)
}

func styleOf(state watch.TaskState) taskStyle { return taskStyles[urgency(state)] }

// WriterSummary counts the tasks by state, and says when they saved.
func (v View) WriterSummary() string {
	view := v.Watched
	counts := map[watch.TaskState]int{
		watch.Failed:   view.Failed,
		watch.Stopped:  view.Stopped,
		watch.Running:  view.Running,
		watch.Pending:  view.Pending,
		watch.Finished: view.Finished,
	}
	var parts []string
	for _, style := range taskStyles {
		if count := counts[style.state]; count > 0 {
			parts = append(parts, v.Look.Paint(style.ink, fmt.Sprintf("%d %s", count, style.state)))
		}
	}

	var latest watch.Writer
	for _, writer := range view.Writers {
		if writer.Saved.After(latest.Saved) {
			latest = writer
		}
	}
	if view.Family != nil {
		return strings.Join(parts, "  ")
	}
	if view.Running > 0 {
		latest.Task = watch.Running
	}
	return strings.Join(append(parts, v.Look.Paint(theme.Muted, "saved "+savedText(latest))), "  ")
}

// savedText gives the age of a running writer's save, and else the time of day, which needs no redrawing.
func savedText(writer watch.Writer) string {
	switch age := time.Since(writer.Saved).Truncate(SaveAgeStep); {
	case writer.Saved.IsZero() && writer.Samples > 0: // a point of this process's own sweep
		return "–"
	case writer.Saved.IsZero():
		return "never"
	case writer.Task != watch.Running:
		return writer.Saved.Local().Format("Jan 2 15:04")
	case age <= 0:
		return "just now"
	default:
		return words.Duration(age) + " ago"
	}
}

// SortedWriters puts first those that need attention, and among the running the longest silent.
func (v View) SortedWriters() []watch.Writer {
	return slices.SortedStableFunc(slices.Values(v.Watched.Writers), func(a, b watch.Writer) int {
		return cmp.Or(compareUrgency(a, b), cmp.Compare(silentMinutes(b), silentMinutes(a)))
	})
}

func compareUrgency(a, b watch.Writer) int { return cmp.Compare(urgency(a.Task), urgency(b.Task)) }

// silentMinutes is the age of a running writer's save. Whole minutes keep the order still while all save on time.
func silentMinutes(w watch.Writer) int {
	if w.Task != watch.Running || w.Saved.IsZero() {
		return 0
	}
	return int(time.Since(w.Saved) / time.Minute)
}

// WriterLines is a heading and a line for each writer.
func (v View) WriterLines(writers []watch.Writer) []string {
	const barWidth, longestName = 10, 32
	rows := [][]string{v.Look.PaintAll(theme.Muted, "writer", "state", "last saved", "samples", "", "")}
	for _, w := range writers {
		rows = append(rows, []string{
			v.Look.Spell(words.Shortened(w.Name, longestName)),
			v.Look.Paint(styleOf(w.Task).ink, string(w.Task)),
			savedText(w),
			samplesText(w.Samples, w.Goal),
			v.Look.ProgressBar(float64(w.Samples)/float64(max(w.Goal, 1)), barWidth),
			v.Look.Paint(theme.Danger, words.Clean(w.Problem)),
		})
	}
	return theme.Columns(rows)
}

// writerStrip is the top of the table of writers, in so many rows with its heading.
func (v View) writerStrip(rows int) []string {
	writers := v.SortedWriters()
	if len(writers) == 0 {
		return nil
	}
	shown := min(len(writers), rows-1)
	lines := v.WriterLines(writers[:shown])
	if more := len(writers) - shown; more > 0 {
		lines[0] = strings.TrimRight(lines[0], " ") + v.Look.Paint(theme.Muted, fmt.Sprintf("  (h for %d more)", more))
	}
	for i, line := range lines {
		lines[i] = indent + strings.TrimRight(line, " ")
	}
	return lines
}

// TaskMap draws the tasks in order, as many to a cell as it takes; a cell shows its most urgent.
func (v View) TaskMap(width, height int) []string {
	writers := v.Watched.Writers
	perCell := (len(writers)-1)/(width*height) + 1
	var lines []string
	for row := range slices.Chunk(writers, perCell*width) {
		var line strings.Builder
		for cell := range slices.Chunk(row, perCell) {
			style := styleOf(slices.MinFunc(cell, compareUrgency).Task)
			line.WriteString(v.Look.Paint(style.ink, style.mark))
		}
		lines = append(lines, line.String())
	}

	legend := ""
	for _, style := range taskStyles {
		legend += v.Look.Paint(style.ink, style.mark) + v.Look.Paint(theme.Muted, " "+string(style.state)+"  ")
	}
	return append(lines, legend)
}
