package overlay

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/field"
	"weiss/tui/internal/jobs/scan"
	"weiss/tui/internal/report/words"
)

// scanner tries time-steps and delays while the run waits, and offers the best.
type scanner struct {
	plan      *scan.Plan
	cancel    context.CancelFunc
	wasPaused bool

	// The scan writes these from its own goroutine.
	percent  atomic.Int32
	arriving chan scan.Row

	result scan.Result // so far
	ended  bool
	err    error
	selection
}

func openScan(ctx context.Context, runs *session.Session) Reply {
	if runs.Choosing() { // the scan would wait for the same pilots
		return request(session.StillChoosing)
	}
	plan, err := planScan(ctx, runs)
	if err != nil {
		return request(notice.Warn(err))
	}

	ctx, cancel := context.WithCancel(ctx)
	s := &scanner{
		plan:      plan,
		cancel:    cancel,
		wasPaused: runs.Paused,
		arriving:  make(chan scan.Row, len(plan.Combinations)),
		selection: selection{linesAbove: 1},
	}
	return Reply{
		next:     s,
		Requests: []tea.Msg{session.SetPaused(true)},
		Cmd:      tea.Batch(s.run(ctx, runs.Workers()), s.lookAgain()),
	}
}

func planScan(ctx context.Context, runs *session.Session) (*scan.Plan, error) {
	// With its step checks, a scan costs up to thirty runs. These keep it to several seconds.
	const (
		secondsEach   = 0.2
		fewestSamples = 4096
	)
	base := runs.Wanted.Settings
	axes, err := scan.DefaultAxes(ctx, base)
	if err != nil {
		return nil, err
	}
	samples := int64(runs.Current.Snapshot.Progress.Rate * secondsEach)
	return scan.NewPlan(base, axes, max(samples, fewestSamples))
}

func (s *scanner) run(ctx context.Context, workers int) tea.Cmd {
	sendRow := func(row scan.Row) { s.arriving <- row }
	noteProgress := func(done float64) { s.percent.Store(int32(100 * done)) }
	return func() tea.Msg {
		result, err := s.plan.Run(ctx, workers, sendRow, noteProgress)
		return scanNews{overlay: s, result: &result, err: err}
	}
}

// scanNews is the end of a scan or, without a result, the time to show how far it is.
type scanNews struct {
	overlay *scanner
	result  *scan.Result
	err     error
}

func (scanNews) forOverlay() {}

func (s *scanner) lookAgain() tea.Cmd {
	return tea.Tick(time.Second/4, func(time.Time) tea.Msg { return scanNews{overlay: s} })
}

func (s *scanner) take(news scanNews) tea.Cmd {
	if news.result != nil {
		s.result = *news.result
		s.err = news.err
		s.ended = true
		recommended := slices.IndexFunc(s.result.Rows, func(row scan.Row) bool { return row.Recommended })
		s.index = max(recommended, 0)
	}
	if s.ended {
		return nil
	}
	for len(s.arriving) > 0 {
		s.result.Rows = append(s.result.Rows, <-s.arriving)
	}
	return s.lookAgain()
}

func (s *scanner) stop() session.SetPaused {
	s.cancel()
	return session.SetPaused(s.wasPaused)
}

// scanHeadings are padded to the usual width of their cells, so that the columns stay put as rows arrive.
var scanHeadings = []string{"Δ     ", "δ   ", "trusted to", "t_b  ", "error  ", "bias           ", "CPU   ", ""}

func (s *scanner) view(v status.View, width, height int) (string, []string) {
	const textWidth = 70
	cells := [][]string{v.Look.PaintAll(theme.Muted, scanHeadings...)}
	for i := range s.plan.Combinations {
		ink, line := s.line(i)
		cells = append(cells, v.Look.PaintAll(ink, line...))
	}
	table := theme.Columns(cells)

	footer := []string{v.Look.ProgressBar(float64(s.percent.Load())/100, min(width, textWidth))}
	if s.ended {
		ink, conclusion := s.conclusion()
		footer = v.Look.Wrap(ink, conclusion, min(width, textWidth))
	}

	title := "Scan of Δ and δ, at " + words.Count(float64(s.plan.Combinations[0].Samples)) + " samples each"
	rows := s.show(v.Look, table[1:], height-len(footer)-2)
	return title, slices.Concat([]string{"  " + table[0]}, rows, []string{""}, footer)
}

// line gives the cells of a combination: its settings, and its results once it has run.
func (s *scanner) line(combination int) (theme.Ink, []string) {
	settings := s.plan.Combinations[combination]
	cells := []string{words.Rounded(settings.Dt, 4), status.DelayText(settings)}
	if combination >= len(s.result.Rows) {
		return theme.Muted, cells
	}

	row := s.result.Rows[combination]
	ink, remark := s.remarkOn(row)
	return ink, append(cells,
		words.Rounded(row.TrustedTo, 4),
		scannedBreakdown(row, settings),
		words.Rounded(row.FullError, 2),
		words.Rounded(row.Bias, 2)+" ± "+words.Rounded(row.BiasErr, 1),
		words.Duration(row.Cost),
		remark,
	)
}

func scannedBreakdown(row scan.Row, settings quench.Settings) string {
	if row.Breakdown.Found {
		return words.Rounded(row.Breakdown.Time, 3)
	}
	return ">" + words.Rounded(settings.TMax, 4)
}

func (s *scanner) remarkOn(row scan.Row) (theme.Ink, string) {
	switch {
	case row.Recommended && s.ended:
		return theme.Good, "best"
	case row.Judgement == scan.Accurate:
		return theme.Plain, ""
	}
	return theme.Plain, string(row.Judgement)
}

func (s *scanner) conclusion() (theme.Ink, string) {
	if s.err != nil {
		return theme.Danger, words.Clean(s.err.Error())
	}
	best, found := s.result.Best()
	if !found {
		return theme.Warning, s.result.Advice()
	}

	choice := "Δ = " + words.Rounded(best.Settings.Dt, 4)
	if field.HasDelay(best.Settings.Weiss) {
		choice += ", δ = " + status.DelayText(best.Settings)
	}
	const format = "Recommended: %s, the cheapest whose bias is clearly below the error at %s samples. %s"
	return theme.Strong, fmt.Sprintf(format, choice, words.Count(float64(best.Wanted.Samples)), s.result.Advice())
}

func (s *scanner) press(v status.View, key tea.KeyPressMsg) Reply {
	if s.move(key.String(), len(s.plan.Combinations)) {
		return Reply{}
	}
	if key.String() != "enter" || !s.ended || s.index >= len(s.result.Rows) {
		return Reply{}
	}
	draft := v.Session.Wanted
	chosen := s.result.Rows[s.index].Wanted // which also pins what the pilots would choose again
	draft.Settings.Dt = chosen.Dt
	if field.HasDelay(chosen.Weiss) && session.DelayOf(chosen) != session.DelayOf(draft.Settings) {
		draft.Settings.Delay = chosen.Delay
	}
	return closeWith(session.Edit(draft))
}

func (s *scanner) hints() []keymap.Hint {
	if !s.ended {
		return nil
	}
	return listHints("run with this")
}
