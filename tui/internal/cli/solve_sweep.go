package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/table"
)

// solveSweep checks every point, solves each in its share of the time, and prints those that it could.
func (f *solverFlags) solveSweep(cmd *cobra.Command, s *sweep.Sweep, by way, solve reference.Solver) error {
	limit := startTimeLimit(f.limits.Time)
	for _, point := range s.Points {
		if err := by.check(point.Settings); err != nil {
			return s.Blame(point, withOtherWays(err, point.Settings, by))
		}
	}
	sayNotices(cmd, s.Notices...)

	listener := &sweepListener{stderrListener: stderrListener{cmd: cmd, bar: newProgressBar(cmd)}, sweep: s}
	parts := make([]table.Part, len(s.Points))
	for i, point := range s.Points {
		parts[i].Values = point.Values
	}
	var summaries []string
	var failures []error
	for i, point := range s.Points {
		if cmd.Context().Err() != nil {
			break
		}
		listener.point = i
		limits := f.limits
		limits.Time = limit.left() / time.Duration(len(s.Points)-i)
		if limit.length > 0 {
			limits.Time = max(limits.Time, time.Nanosecond)
		}

		curves, err := solve(cmd.Context(), point.Settings, limits, listener)
		if err != nil {
			failures = append(failures, s.Blame(point, err))
		}
		if curves == nil {
			continue
		}
		parts[i].Sheet = table.ReferenceSheet(point.Settings, curves)
		if summary := curves.Summary(); summary != "" {
			summaries = append(summaries, sweep.Label(s.Keys, point.Values)+": "+summary)
		}
	}
	listener.bar.clear()

	if slices.ContainsFunc(parts, func(part table.Part) bool { return part.Columns != nil }) {
		failures = append(failures, table.WriteJoined(cmd.OutOrStdout(), s.Keys, parts, *f.format))
	}
	for _, summary := range summaries {
		say(cmd, "%s", summary)
	}
	return cmp.Or(errors.Join(failures...), cmd.Context().Err())
}

// sweepListener shows one bar for all the points, and each notice once.
type sweepListener struct {
	stderrListener
	sweep *sweep.Sweep
	point int
	said  []string
}

func (l *sweepListener) Notice(sentence string) {
	if !slices.Contains(l.said, sentence) {
		l.said = append(l.said, sentence)
		l.stderrListener.Notice(sentence)
	}
}

func (l *sweepListener) Progress(fraction float64, _ string) {
	points := len(l.sweep.Points)
	label := sweep.Label(l.sweep.Keys, l.sweep.Points[l.point].Values)
	remark := fmt.Sprintf("point %d of %d: %s", l.point+1, points, label)
	l.stderrListener.Progress((float64(l.point)+fraction)/float64(points), remark)
}
