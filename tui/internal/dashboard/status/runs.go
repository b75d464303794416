package status

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// TableStrip is the top of the table, for below the charts.
func (v View) TableStrip(rows int) []string {
	if v.Sweep != nil {
		return nil
	}
	if v.Session == nil {
		return v.writerStrip(rows)
	}
	if len(v.Session.Earlier) == 0 {
		return nil
	}

	const margin = "   "
	runs := v.Session.Runs()
	lines := v.RunLines(runs[:min(len(runs), rows-1)], v.Width-len(margin))
	for i, line := range lines {
		lines[i] = margin + line
	}
	return lines
}

// RunLines is a heading and a line for each run, the first of which is on screen. It leaves out
// whole columns rather than cut a number.
func (v View) RunLines(runs session.Runs, width int) []string {
	const roomyWidth = 110
	table := runTable{
		view:      v,
		runs:      runs,
		onScreen:  runs[0],
		roomy:     width >= roomyWidth,
		errorTime: v.ErrorTime(runs),
		biasTime:  v.BiasTimeOf(runs),
	}
	columns := slices.DeleteFunc(table.columns(), func(c runColumn) bool {
		return !slices.ContainsFunc(runs, func(r *session.Run) bool { return c.cell(r) != "" })
	})

	rows := make([][]string, len(runs)+1)
	for _, column := range columns {
		rows[0] = append(rows[0], v.Look.Paint(theme.Muted, column.heading))
		for i, r := range runs {
			rows[i+1] = append(rows[i+1], v.Look.Paint(v.inkOf(r), column.cell(r)))
		}
	}

	for {
		lines := theme.Columns(rows)
		if lipgloss.Width(lines[0]) <= width || len(columns) == 1 {
			return lines
		}
		dropped := leastNeeded(columns)
		columns = slices.Delete(columns, dropped, dropped+1)
		for i := range rows {
			rows[i] = slices.Delete(rows[i], dropped, dropped+1)
		}
	}
}

// runColumn is a column of the table of runs. Where room is short, the highest rank goes first.
type runColumn struct {
	heading string
	rank    int
	cell    func(*session.Run) string
}

// leastNeeded returns the last of the columns that have the highest rank.
func leastNeeded(columns []runColumn) int {
	least := 0
	for i, column := range columns {
		if column.rank >= columns[least].rank {
			least = i
		}
	}
	return least
}

// runTable writes the cells of the table of runs.
type runTable struct {
	view                View
	runs                session.Runs
	onScreen            *session.Run
	roomy               bool // there is room for longer headings and cells
	errorTime, biasTime float64
}

func (t runTable) columns() []runColumn {
	biasHeading := "bias"
	if t.roomy && !math.IsNaN(t.biasTime) {
		biasHeading += " at " + words.Rounded(t.biasTime, 3)
	}
	return []runColumn{
		{heading: "run", rank: 0, cell: t.number},
		{heading: "step", rank: 0, cell: t.step},
		{heading: t.longOrShort("delay", "δ"), rank: 1, cell: t.delay},
		{heading: "Weiss", rank: 1, cell: t.field},
		{heading: t.longOrShort("per core", "speed"), rank: 2, cell: t.speed},
		{heading: biasHeading, rank: 1, cell: t.bias},
		{heading: "trusted", rank: 2, cell: t.trustedTo},
		{heading: "t_b", rank: 8, cell: t.breakdown},
		{heading: t.view.ReachName() + " vs now", rank: 3, cell: t.reachAtEqualSamples},
		{heading: t.longOrShort("error at "+words.Rounded(t.errorTime, 3), "error"), rank: 4, cell: t.errorBar},
		{heading: "CPU", rank: 5, cell: t.cpu},
		{heading: "samples", rank: 7, cell: t.samples},
		{heading: "differs in", rank: 1, cell: t.otherDifferences},
	}
}

func (t runTable) longOrShort(long, short string) string {
	if t.roomy {
		return long
	}
	return short
}

func (runTable) number(r *session.Run) string { return "#" + strconv.Itoa(r.Number) }
func (runTable) step(r *session.Run) string   { return words.Rounded(r.Snapshot.Settings.Dt, 4) }
func (runTable) delay(r *session.Run) string  { return DelayText(r.Snapshot.Settings) }
func (runTable) field(r *session.Run) string  { return string(r.Snapshot.Settings.Weiss) }
func (runTable) speed(r *session.Run) string  { return words.Count(samplesPerCoreSecond(r)) + "/s" }
func (runTable) cpu(r *session.Run) string    { return words.Duration(r.Progress().CPU) }
func (runTable) samples(r *session.Run) string {
	return words.Count(float64(r.Snapshot.Progress.Samples))
}

func (t runTable) bias(r *session.Run) string {
	if _, observed := pane.SeriesOf(r.Snapshot, t.view.Observable); !observed {
		return "–"
	}
	return t.view.BiasAt(r.Snapshot, t.biasTime)
}

func (t runTable) trustedTo(r *session.Run) string {
	return words.Rounded(t.view.ReachOf(r.Snapshot).TrustedTo, 4)
}

func (t runTable) breakdown(r *session.Run) string {
	withError := pane.BreakdownText(r.Snapshot)
	value, _, _ := strings.Cut(withError, " ± ")
	return t.longOrShort(withError, value)
}

func (t runTable) reachAtEqualSamples(r *session.Run) string {
	if r == t.onScreen {
		return "on screen"
	}
	samples, reaches := t.view.atEqualSamples(session.Runs{r, t.onScreen})
	if reaches == nil || r.Name != t.onScreen.Name {
		return "–"
	}

	both := reaches[0].String() + " vs " + reaches[1].String()
	if t.roomy {
		both += " at " + words.RoughCount(float64(samples))
	}
	return both
}

func (t runTable) errorBar(r *session.Run) string {
	series, observed := pane.SeriesOf(r.Snapshot.IgnoringStep(), t.view.Observable)
	if !observed || t.errorTime > r.Snapshot.Settings.TMax {
		return "–"
	}
	row := words.NearestRow(r.Snapshot.Times, t.errorTime)
	if !series.Trusted[row] {
		return "untrusted"
	}
	return words.Rounded(series.Err[row], 2)
}

// otherDifferences names what sets a run apart from the one on screen, or from an earlier row that would read the same.
func (t runTable) otherDifferences(r *session.Run) string {
	text := differences(r, t.onScreen)
	for _, above := range slices.Backward(t.runs[1:max(slices.Index(t.runs, r), 1)]) {
		if apart := differences(r, above); apart != "" && differences(above, t.onScreen) == text {
			return "vs " + t.number(above) + ": " + apart
		}
	}
	return text
}

// differences leaves out what has a column of its own.
func differences(r, base *session.Run) string {
	const longest = 24
	if r.Name != base.Name {
		return cmp.Or(shortName(r.Name), "quench")
	}
	ignored := []string{"dt", "delay", "weiss", "samples", "about"}
	if r.Snapshot.Settings.Weiss != base.Snapshot.Settings.Weiss {
		ignored = append(ignored, "estimator", "block", "gauge", "tile") // they follow the field
	}
	return words.Shortened(group.Compare(r.Settings, base.Settings, ignored...).Label(" ", ", "), longest)
}

func (v View) inkOf(r *session.Run) theme.Ink {
	if index := slices.Index(v.Session.Rivals, r); index >= 0 {
		return theme.FirstRival + theme.Ink(index)
	}
	if r == v.Session.Current {
		return theme.Data
	}
	return theme.Plain
}

// ErrorTime is the time at which errors are compared: the cursor's, or the last that all runs of this
// quench sample well.
func (v View) ErrorTime(runs session.Runs) float64 {
	if row, atCursor := v.Cursor(); atCursor {
		return v.Times[row]
	}
	t := v.ReachOf(v.IgnoringStep()).TrustedTo
	for _, other := range ofFirstQuench(runs) {
		if trusted := v.ReachOf(other.IgnoringStep()).TrustedTo; trusted > 0 {
			t = min(t, trusted)
		}
	}
	return t
}

// BiasTimeOf is the time at which the biases of the runs of this quench are compared.
func (v View) BiasTimeOf(runs session.Runs) float64 { return v.BiasTime(ofFirstQuench(runs)...) }

func ofFirstQuench(runs session.Runs) []*engine.Snapshot {
	return runs.Named(runs[0].Name).Snapshots()
}
