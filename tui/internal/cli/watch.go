package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"weiss/tui/internal/dashboard"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/words"
)

func newWatchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "watch [FILE|DIR]...",
		Short: "Follow a run in another process or on a cluster",
		Long: `Watch opens the dashboard, read-only, on a run file or a folder of shards, and follows it live.
Quitting does not stop the run. Without a path it takes the run saved last. It waits five seconds
for a file that is not there yet. The folder of a sweep, or any several runs, are shown as a family.

Without a terminal it prints the state of each file or task once.`,
		Example: `  weiss watch fig4b.weiss
  weiss watch runs/fig9                    a job array from weiss submit
  weiss watch runs/fig9 | grep failed
  weiss watch weak.weiss strong.weiss --label weak --label strong`,
	}
	ascii := addASCIIFlag(cmd)
	labels := addLabelFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		paths, err := pathsOrLatest(args)
		if err != nil {
			return err
		}
		awaitFile(cmd, paths[0])
		var runs watchable = oneRun(paths[0])
		if len(*labels) > 0 || watch.IsFamily(paths) {
			runs = watch.Several{Paths: paths, Labels: *labels}
		}

		ctx, cancel := context.WithCancel(cmd.Context())
		defer cancel()
		if !onTerminal(cmd) {
			return lookOnce(ctx, cmd, runs)
		}
		watcher, err := runs.Start(ctx)
		if err != nil {
			return err
		}
		name := runName(paths[0])
		if len(paths) > 1 {
			name = fmt.Sprint(len(paths), " runs")
		}
		return dashboard.Run(ctx, dashboard.Config{Name: name, Watcher: watcher, Paths: paths, ASCII: *ascii})
	}
	return cmd
}

// watchable is one run, or [watch.Several].
type watchable interface {
	Start(ctx context.Context) (*watch.Watcher, error)
	Look(ctx context.Context) (*watch.View, error)
}

type oneRun string

func (path oneRun) Start(ctx context.Context) (*watch.Watcher, error) {
	return watch.Start(ctx, string(path))
}
func (path oneRun) Look(ctx context.Context) (*watch.View, error) {
	return watch.Look(ctx, string(path))
}

func addLabelFlag(cmd *cobra.Command) *[]string {
	return cmd.Flags().StringArray("label", nil, "call a run `TEXT` in legends; give one for each, in order")
}

// awaitFile gives a job that has only just been started the time to save. If it does not, opening
// the path says so.
func awaitFile(cmd *cobra.Command, path string) {
	const (
		patience = 5 * time.Second
		pause    = 50 * time.Millisecond
	)
	began := time.Now()
	told := false
	for time.Since(began) < patience && cmd.Context().Err() == nil {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return
		}
		if !told && time.Since(began) > patience/10 {
			say(cmd, "Waiting for %s.", path)
			told = true
		}
		time.Sleep(pause)
	}
}

func runName(path string) string { return words.Clean(filepath.Base(path)) }

func lookOnce(ctx context.Context, cmd *cobra.Command, runs watchable) error {
	view, err := runs.Look(ctx)
	if err != nil {
		return err
	}
	err = printWriters(cmd.OutOrStdout(), view.Writers)
	summariseView(cmd, view)
	return err
}

func printWriters(out io.Writer, writers []watch.Writer) error {
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "file\tstate\tsamples\tgoal\tsaved\tproblem")
	for _, w := range writers {
		saved := "never"
		if !w.Saved.IsZero() {
			saved = w.Saved.Format(time.RFC3339)
		}
		problem := cmp.Or(w.Problem, "-")
		fmt.Fprintf(columns, "%s\t%s\t%d\t%d\t%s\t%s\n", w.Name, w.Task, w.Samples, w.Goal, saved, problem)
	}
	return columns.Flush()
}

func summariseView(cmd *cobra.Command, v *watch.View) {
	sayRow(cmd, "Writers", fmt.Sprintf("%d pending, %d running, %d finished, %d failed, %d stopped",
		v.Pending, v.Running, v.Finished, v.Failed, v.Stopped))
	if v.Snapshot != nil {
		sayResults(cmd, v.Snapshot)
	}
	if v.Family != nil {
		sayFamily(cmd, v.Family)
	}
	if v.Problem != "" {
		sayRow(cmd, "Warning", v.Problem)
	}
}
