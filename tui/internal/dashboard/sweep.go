package dashboard

import (
	"context"
	"fmt"
	"io"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/words"
)

// liveSweep is sampled by this process, and shown as if it were watched.
type liveSweep struct {
	runner *sweep.Runner
	dir    string
}

func (c Config) startSweep(ctx context.Context) (*watchedRun, error) {
	dir := c.Out
	if dir == "" {
		var points []quench.Settings
		for _, point := range c.Sweep.Points {
			points = append(points, point.Settings)
		}
		inHistory, err := history.SweepFolder(c.Sweep.Keys, points)
		if err != nil {
			return nil, err
		}
		dir = inHistory
	}

	runner, err := sweep.Start(ctx, c.Sweep, sweep.Config{Options: c.Options, Dir: dir, Together: true})
	if err != nil {
		return nil, err
	}
	live := &liveSweep{runner: runner, dir: dir}
	return &watchedRun{name: c.Name, paths: []string{dir}, live: live, view: watch.ViewOf(runner.Family())}, nil
}

// close waits for the last save, once the context is cancelled, and says where it is.
func (s *liveSweep) close(out io.Writer) error {
	<-s.runner.Done()
	family := s.runner.Family()
	samples, goal := family.Progress()
	fmt.Fprintf(
		out,
		"Saved %s of %s samples in %s\nThe same command carries on, and `weiss export` takes that folder.\n",
		words.Count(float64(samples)),
		words.Count(float64(goal)),
		words.Clean(s.dir),
	)
	return family.Failures()
}
