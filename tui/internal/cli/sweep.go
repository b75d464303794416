package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

// runSweep samples and saves every point, then prints the table and the summary, also of a sweep that was cut short.
func (j job) runSweep(cmd *cobra.Command, s *sweep.Sweep) error {
	if j.options.Shard.Count > 0 {
		return sweep.BadAxis("", "does not go with --shard; weiss submit spreads a sweep's points over tasks")
	}
	if err := checkSweep(cmd, s, j.limit); err != nil {
		return err
	}
	j.options.TimeLimit = j.limit.left()
	runner, err := sweep.Start(cmd.Context(), s, sweep.Config{Options: j.options, Dir: j.out})
	if err != nil {
		return err
	}
	j.awaitSweep(newProgressBar(cmd), runner)

	family := runner.Family()
	if len(family.Sampled()) > 0 {
		err = table.WriteFamily(cmd.OutOrStdout(), family, j.format)
	}
	if isClosedPipe(err) {
		return err
	}
	sayFamily(cmd, family)
	if j.out != "" {
		sayRow(cmd, "Saved", j.out+". The same command continues it, and can add points or samples.")
	}
	if cmd.Context().Err() != nil {
		return errors.Join(err, context.Cause(cmd.Context()))
	}
	return errors.Join(err, family.Failures(), blankPoints(family))
}

func checkSweep(cmd *cobra.Command, s *sweep.Sweep, limit timeLimit) error {
	notices, err := setUp(cmd.Context(), limit, func() ([]string, error) {
		err := s.CheckRuns()
		return s.Notices, err
	})
	sayNotices(cmd, notices...)
	return err
}

func (j job) awaitSweep(bar *progressBar, runner *sweep.Runner) {
	defer bar.clear()
	ticker := time.NewTicker(progressInterval + progressInterval/4)
	defer ticker.Stop()
	for {
		select {
		case <-runner.Done():
			return
		case <-ticker.C:
			bar.update(j.describeSweep(runner.Family()))
		}
	}
}

func (j job) describeSweep(family *sweep.Family) (fraction float64, remark string) {
	samples, goal := family.Progress()
	fraction = float64(samples) / float64(goal)
	if j.limit.length > 0 {
		fraction = max(fraction, time.Since(j.limit.started).Seconds()/j.limit.length.Seconds())
	}
	remark = words.Count(float64(samples)) + " of " + words.Count(float64(goal))
	for i, member := range family.Members {
		if member.Running {
			remark += fmt.Sprintf(", point %d of %d: %s", i+1, len(family.Members), family.Label(i))
		}
	}
	return fraction, remark
}

// sayFamily prints on stderr how far each run can be trusted.
func sayFamily(cmd *cobra.Command, family *sweep.Family) {
	for _, i := range family.Sampled() {
		s := family.Members[i].Snapshot
		text := family.Label(i) + ": " + describeSamples(s.Progress) + "; " + describeBreakdown(s) + "."
		for _, series := range words.Judged(s) {
			text += " " + words.VerdictOn(s, series.Name)
		}
		sayRow(cmd, "Point", text)
		for _, warning := range s.Warnings {
			sayRow(cmd, "Warning", family.Label(i)+": "+warning)
		}
	}
}

// blankPoints is an error if some points have no rows for lack of time.
func blankPoints(family *sweep.Family) error {
	blank := 0
	for _, member := range family.Members {
		if member.Failure == nil && member.Snapshot == nil {
			blank++
		}
	}
	if blank == 0 {
		return nil
	}
	return fmt.Errorf("%d of %d points have no samples yet", blank, len(family.Members))
}
