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
		Use:   "watch [FILE|DIR]",
		Short: "Follow a run in another process or on a cluster",
		Long: `Watch opens the dashboard, read-only, on a run file or a folder of shards, and follows it live.
Quitting does not stop the run. Without a path it takes the run saved last. It waits five seconds
for a file that is not there yet.

Without a terminal it prints the state of each file or task once.`,
		Example: `  weiss watch fig4b.weiss
  weiss watch runs/fig9                    a job array from weiss submit
  weiss watch runs/fig9 | grep failed`,
		Args: cobra.MaximumNArgs(1),
	}
	ascii := addASCIIFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path, err := pathOrLatest(args)
		if err != nil {
			return err
		}
		awaitFile(cmd, path)

		ctx, cancel := context.WithCancel(cmd.Context())
		defer cancel()
		if !onTerminal(cmd) {
			return lookOnce(ctx, cmd, path)
		}
		watcher, err := watch.Start(ctx, path)
		if err != nil {
			return err
		}
		return dashboard.Run(ctx, dashboard.Config{Name: runName(path), Watcher: watcher, ASCII: *ascii})
	}
	return cmd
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

func lookOnce(ctx context.Context, cmd *cobra.Command, path string) error {
	view, err := watch.Look(ctx, path)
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
	if v.Problem != "" {
		sayRow(cmd, "Warning", v.Problem)
	}
}
