package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/dashboard"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/sweep"
)

func newResumeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "resume [FILE]",
		Short: "Continue a saved run, by default the last on screen",
		Long: `Resume continues a run where it was last saved, and ends with the numbers that it would have had
without the break. On a terminal it opens the dashboard. Otherwise, or with --format or --bare, it
prints the table as weiss run does.

Without FILE it takes the run that was on screen last, or a run with --out that you have started
since and that has stopped. weiss runs lists the others. If a dashboard of yours still holds the
run, as after a dropped connection, it offers to take over.`,
		Example: `  weiss resume                                 after a dropped connection
  weiss resume fig4b.weiss --samples 1e7       extend a run
  nohup weiss resume > table.csv 2> log &      leave it going; weiss watch looks at it`,
		Args: cobra.MaximumNArgs(1),
	}

	options := addOptionFlags(cmd)
	format := addFormatFlag(cmd)
	ascii := addASCIIFlag(cmd)
	var goal int64
	addFlag(cmd, "samples", "N", "trajectories in all, those already done included (default: the run's goal)",
		parseInto(&goal, parseSamples))
	var draws int
	addFlag(cmd, "realizations", "N", "draws of the disorder in all, for an average", parseInto(&draws, parseCount))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		limit := startTimeLimit(options.TimeLimit)
		interactive := onTerminal(cmd) && !cmd.Flags().Changed("format")
		path, err := pathToResume(args, goal > 0 || draws > 0 || !interactive)
		if err != nil {
			return err
		}

		return takingOver(cmd, path, func() error {
			saved, err := readToResume(cmd.Context(), limit, path)
			if err != nil {
				return err
			}
			settings := saved.Settings
			settings.Samples = cmp.Or(goal, settings.Samples)
			settings.Realizations = cmp.Or(int64(draws), settings.Realizations)
			options.Shard = saved.Shard

			if !interactive {
				return job{settings: settings, options: *options, limit: limit, out: path, format: *format}.run(cmd)
			}
			return dashboard.Run(cmd.Context(), dashboard.Config{
				Name:     runName(path),
				Settings: settings,
				Options:  *options,
				Out:      path,
				ASCII:    *ascii,
			})
		})
	}
	return cmd
}

func readToResume(ctx context.Context, limit timeLimit, path string) (*engine.State, error) {
	saved, err := setUp(ctx, limit, func() (*engine.State, error) { return runfile.Read(path) })
	if err != nil {
		if array, _ := slurm.Load(path); array != nil {
			err = &quench.Error{File: path, Problem: "is a job array; weiss submit with this --out continues it"}
		}
		if folder, _ := sweep.ReadFolder(path); folder != nil {
			err = &quench.Error{File: path, Problem: "is a sweep; its own command, with this --out, continues it"}
		}
	}
	return saved, err
}

func pathsOrLatest(args []string) ([]string, error) {
	if len(args) == 0 {
		latest, err := history.Latest()
		return []string{latest}, err
	}
	paths := make([]string, len(args))
	for i, arg := range args {
		paths[i] = history.PathOf(arg)
	}
	return paths, nil
}

func pathToResume(args []string, evenFinished bool) (string, error) {
	if len(args) > 0 {
		return history.PathOf(args[0]), nil
	}
	return history.ToResume(evenFinished)
}
