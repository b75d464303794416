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
	"weiss/tui/internal/jobs/scan"
	"weiss/tui/internal/report/words"
)

// scanner tries time-steps and delays while the run waits, and offers the best.
type scanner struct {
	plan      *scan.Plan
	cancel    context.CancelFunc
	wasPaused bool
	percent   atomic.Int32
	arriving  chan scan.Row
	rows      []scan.Row
	ended     bool
	err       error
	selection
}

func openScan(ctx context.Context, runs *session.Session) Reply {
	if runs.Choosing() { // the scan would wait for the same pilots
		return request(session.StillChoosing)
	}
	base := runs.Wanted.Settings
	axes, err := scan.DefaultAxes(ctx, base)
	if err != nil {
		return request(notice.Warn(err))
	}
	// With its step checks, a scan costs up to thirty runs. This keeps it to several seconds.
	const secondsEach, fewest = 0.2, 4096
	plan, err := scan.NewPlan(base, axes, max(int64(runs.Current.Snapshot.Progress.Rate*secondsEach), fewest))
	if err != nil {
		return request(notice.Warn(err))
	}
	ctx, cancel := context.WithCancel(ctx)
	s := &scanner{plan: plan, cancel: cancel, wasPaused: runs.Paused, arriving: make(chan scan.Row, len(plan.Combinations))}
	s.linesAbove = 1
	workers := runs.Workers()
	run := func() tea.Msg {
		result, err := plan.Run(ctx, workers, func(row scan.Row) { s.arriving <- row }, func(done float64) { s.percent.Store(int32(100 * done)) })
		return scanNews{s, &result, err}
	}
	return Reply{next: s, Requests: []tea.Msg{session.SetPaused(true)}, Cmd: tea.Batch(run, s.lookAgain())}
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
		s.rows, s.err, s.ended = news.result.Rows, news.err, true
		s.index = max(slices.IndexFunc(s.rows, func(row scan.Row) bool { return row.Recommended }), 0)
	}
	if s.ended {
		return nil
	}
	for len(s.arriving) > 0 {
		s.rows = append(s.rows, <-s.arriving)
	}
	return s.lookAgain()
}

func (s *scanner) stop() session.SetPaused {
	s.cancel()
	return session.SetPaused(s.wasPaused)
}

func (s *scanner) view(v status.View, width, height int) (string, []string) {
	const textWidth = 70
	cells := [][]string{v.Look.PaintAll(theme.Muted, "Δ     ", "δ   ", "trusted to", "t_b  ", "error  ", "bias           ", "CPU   ", "")}
	for i, settings := range s.plan.Combinations {
		line, ink := []string{words.Rounded(settings.Dt, 4), status.DelayText(settings)}, theme.Muted
		if i < len(s.rows) {
			row, breakdown, remark := s.rows[i], ">"+words.Rounded(settings.TMax, 4), ""
			if row.Breakdown.Found {
				breakdown = words.Rounded(row.Breakdown.Time, 3)
			}
			ink = theme.Plain
			if row.Recommended && s.ended {
				remark, ink = "best", theme.Good
			} else if row.Judgement != scan.Accurate {
				remark = string(row.Judgement)
			}
			line = append(line, words.Rounded(row.TrustedTo, 4), breakdown,
				words.Rounded(row.FullError, 2), words.Rounded(row.Bias, 2)+" ± "+words.Rounded(row.BiasErr, 1), words.Duration(row.Cost), remark)
		}
		cells = append(cells, v.Look.PaintAll(ink, line...))
	}
	ink, conclusion := s.conclusion()
	footer := v.Look.Wrap(ink, conclusion, min(width, textWidth))
	if !s.ended {
		footer = []string{v.Look.ProgressBar(float64(s.percent.Load())/100, min(width, textWidth))}
	}
	table := theme.Columns(cells)
	title := "Scan of Δ and δ, at " + words.Count(float64(s.plan.Combinations[0].Samples)) + " samples each"
	return title, slices.Concat([]string{"  " + table[0]}, s.show(v.Look, table[1:], height-len(footer)-2), []string{""}, footer)
}

func (s *scanner) conclusion() (theme.Ink, string) {
	result := scan.Result{Rows: s.rows}
	best, found := result.Best()
	switch {
	case s.err != nil:
		return theme.Danger, words.Clean(s.err.Error())
	case !found:
		return theme.Warning, result.Advice()
	}
	delay := ""
	if best.Settings.Weiss == quench.WeissResolved {
		delay = " δ = " + status.DelayText(best.Settings) + ","
	}
	return theme.Strong, fmt.Sprintf("Recommended: Δ = %s,%s the cheapest whose bias is clearly below the error at %s samples. %s",
		words.Rounded(best.Settings.Dt, 4), delay, words.Count(float64(best.Wanted.Samples)), result.Advice())
}

func (s *scanner) press(v status.View, key tea.KeyPressMsg) Reply {
	if s.move(key.String(), len(s.plan.Combinations)) || key.String() != "enter" || !s.ended || s.index >= len(s.rows) {
		return Reply{}
	}
	draft := v.Session.Wanted
	draft.Settings = s.rows[s.index].Wanted
	return closeWith(session.Edit(draft))
}

func (s *scanner) hints() []keymap.Hint {
	if !s.ended {
		return nil
	}
	return listHints("run with this")
}
