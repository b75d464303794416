package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

// job is a run without the dashboard.
type job struct {
	settings quench.Settings
	options  engine.Options
	limit    timeLimit // replaces that of options
	out      string    // the run file, continued if it exists; "" saves nothing
	format   table.Format
}

// run samples and saves, then prints the table and the summary, also of a run that was cut short.
func (j job) run(cmd *cobra.Command) error {
	plan, err := setUp(cmd.Context(), j.limit, func() (engine.Plan, error) { return engine.Preview(j.settings) })
	if err != nil {
		return withOtherWays(err, j.settings, byRun)
	}
	sayNotices(cmd, plan.Notices...)
	if at := j.options.TargetTime; at <= j.settings.TMax && isBetweenRows(at, plan.Settings.Every) {
		const format = "at = %g is not the time of a row, so the target applies at the nearest one after t = 0."
		sayNotices(cmd, fmt.Sprintf(format, at))
	}

	last, saveErr, err := j.sample(cmd)
	if last == nil {
		return err
	}

	hasTable := last.Progress.Samples > 0 || last.Progress.Status == engine.Complete
	var printErr error
	if hasTable {
		printErr = table.Write(cmd.OutOrStdout(), last, j.format)
	}
	if isClosedPipe(printErr) {
		return cmp.Or(errors.Join(err, saveErr), printErr)
	}
	j.summarise(cmd, last, saveErr == nil)

	if printErr != nil {
		printErr = fmt.Errorf("cannot print the table: %w", printErr)
	}
	switch err := errors.Join(err, saveErr, printErr); {
	case err != nil:
		return err
	case last.Progress.Status == engine.Interrupted:
		return context.Cause(cmd.Context())
	case !hasTable:
		return errors.New("no table: the run stopped before its first samples were done")
	}
	return nil
}

func isBetweenRows(t, every float64) bool {
	const rounding = 1e-9
	return math.Abs(math.Remainder(t, every)) > rounding*t
}

// sample returns the last snapshot, which is nil if the run did not start or was left to weiss export.
func (j job) sample(cmd *cobra.Command) (last *engine.Snapshot, saveErr, err error) {
	if j.out == "" {
		return j.sampleInto(cmd, nil)
	}

	if err := checkRunFileIsApart(cmd, j.out); err != nil {
		return nil, nil, err
	}
	file, err := setUp(cmd.Context(), j.limit, func() (*runfile.Writer, error) { return runfile.Open(j.out) })
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()

	if err := j.checkContinues(cmd, file.Existing()); err != nil {
		return nil, nil, err
	}
	j.options.Resume = file.Existing()
	return j.sampleInto(cmd, file)
}

// sampleInto saves in file, unless that is nil.
func (j job) sampleInto(cmd *cobra.Command, file *runfile.Writer) (last *engine.Snapshot, saveErr, err error) {
	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	j.options.TimeLimit = j.limit.left()
	run, err := setUp(ctx, j.limit, func() (*engine.Run, error) { return engine.Start(ctx, j.settings, j.options) })
	if err != nil {
		return nil, nil, err
	}

	hideProgress := j.showProgress(newProgressBar(cmd), run)
	signalled := make(chan time.Time, 1)
	defer context.AfterFunc(cmd.Context(), func() { signalled <- time.Now() })()

	if file != nil {
		if j.options.Shard.Count <= 1 {
			history.Remember(j.out)
		}
		saveErr = file.Follow(run)
		if saveErr != nil {
			cancel()
		}
	}
	inTime := endsInTime(run, signalled)
	hideProgress()

	if !inTime && file != nil && saveErr == nil {
		sayRow(cmd, "Stopped", "interrupted")
		sayRow(cmd, "Saved", j.out+". The same command continues it. "+
			"Its table is slow to work out, and is left to: weiss export "+words.ShellQuote(j.out))
		return nil, nil, context.Cause(cmd.Context())
	}
	if !inTime {
		say(cmd, "Sampling has stopped, and the table is being worked out. "+
			"Nothing is saved, so another signal loses it.")
	}
	last, err = run.Wait()
	return last, saveErr, err
}

// endsInTime waits for the run's last snapshot, but not for long after a signal. That of a large
// whole state takes seconds.
func endsInTime(run *engine.Run, signalled <-chan time.Time) bool {
	const (
		patience       = 600 * time.Millisecond // from the signal
		afterASlowSave = 150 * time.Millisecond // if saving has used that up
	)
	var at time.Time
	select {
	case <-run.Done():
		return true
	case at = <-signalled:
	}
	select {
	case <-run.Done():
		return true
	case <-time.After(max(patience-time.Since(at), afterASlowSave)):
		return false
	}
}

func (j job) checkContinues(cmd *cobra.Command, saved *engine.State) error {
	if saved == nil {
		if extension := strings.ToLower(filepath.Ext(j.out)); extension == ".csv" || extension == ".json" {
			sayNotices(cmd, "--out saves a binary run file, whatever its name. The table goes to stdout.")
		}
		return nil
	}

	samples, err := setUp(cmd.Context(), j.limit, func() (int64, error) {
		if err := saved.Continues(j.settings, j.options.Shard); err != nil {
			return 0, fmt.Errorf("%s holds another run, and is left as it is: %w", j.out, err)
		}
		return saved.Progress().Samples, nil
	})
	if err != nil {
		return err
	}
	if saved.IsRedoneBy(j.settings) {
		say(cmd, "More samples for each draw start them all again. "+
			"%s keeps the old draws, and saves no new ones, until there are as many.", j.out)
		return nil
	}
	say(cmd, "Continuing %s from %s samples.", j.out, words.Count(float64(samples)))
	return nil
}

// showProgress draws on a goroutine of its own, so that a stalled terminal holds up neither sampling nor saving.
func (j job) showProgress(bar *progressBar, run *engine.Run) (hide func()) {
	stop := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		defer bar.clear()
		// A little slower than the bar's own limit, so that it skips no tick.
		ticker := time.NewTicker(progressInterval + progressInterval/4)
		defer ticker.Stop()
		for bar.terminal != nil {
			select {
			case <-stop:
				return
			case <-ticker.C:
				bar.update(describeProgress(run.Snapshot(), j.limit.length, time.Since(j.limit.started)))
			}
		}
	})
	return func() {
		close(stop)
		drawing.Wait()
	}
}

func describePreparing(s quench.Settings) string {
	if s.Weiss == quench.WeissAveraged {
		return "finding the averaged Weiss field"
	}
	return "preparing"
}

func describeProgress(s *engine.Snapshot, limit, spent time.Duration) (fraction float64, remark string) {
	p := s.Progress
	if p.Status == engine.Preparing {
		return p.Prepared, describePreparing(s.Settings)
	}

	fraction = float64(p.Samples) / float64(p.Goal)
	limitComesFirst := limit > 0 && (p.Remaining == 0 || limit-spent < p.Remaining)
	if limitComesFirst {
		fraction = max(fraction, spent.Seconds()/limit.Seconds())
		p.Remaining = limit - spent
	}

	remark = words.Count(float64(p.Samples)) + " of " + words.Count(float64(p.Goal))
	if p.Rate > 0 {
		remark += ", " + words.Count(p.Rate) + "/s"
	}
	if p.Remaining > 0 {
		remark += ", " + words.Duration(max(p.Remaining.Round(time.Second), time.Second)) + " left"
	}
	if p.Samples > 0 {
		remark += ", trusted to t = " + words.Rounded(words.LeadingForecast(s).TrustedTo, 6)
	}
	return fraction, remark
}
