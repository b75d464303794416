package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/table"
)

// solverFlags are those of a command that prints curves which do not come from a run.
type solverFlags struct {
	settings *settingFlags
	format   *table.Format
	limits   reference.Limits

	noun   string // for what the command gives
	unused []string
}

// addSolverFlags takes the settings of the sampling that the command uses. The others stay accepted, so that it can
// take the place of "run" in a command line.
func addSolverFlags(cmd *cobra.Command, noun string, used ...string) *solverFlags {
	f := &solverFlags{settings: addSettingFlags(cmd), format: addFormatFlag(cmd), noun: noun}
	f.settings.addVaryFlag(cmd)
	f.unused = slices.DeleteFunc(quench.SamplingKeys(), func(key string) bool { return slices.Contains(used, key) })
	for _, key := range f.unused {
		cmd.Flags().Lookup(key).Hidden = true
	}

	addFlag(cmd, "time-limit", "TIME", "stop after this long, such as 90s or 5min",
		parseInto(&f.limits.Time, parseDuration))
	addWorkersFlag(cmd, &f.limits.Workers)
	cmd.Flags().Lookup("workers").Usage = "threads to solve on (default: all cores)"
	return f
}

// solveAndPrint computes curves behind a progress bar and prints their table. After a signal it prints what the
// solver had by then.
func (f *solverFlags) solveAndPrint(cmd *cobra.Command, args []string, by way, solve reference.Solver) error {
	asked, err := f.settings.loadStudy(cmd, args, startTimeLimit(f.limits.Time))
	if err != nil {
		return err
	}
	for _, key := range f.unused {
		if cmd.Flags().Changed(key) {
			sayNotices(cmd, fmt.Sprintf("--%s has no effect on %s.", key, f.noun))
		}
	}

	if asked.sweep != nil {
		return f.solveSweep(cmd, asked.sweep, by, solve)
	}

	s := asked.settings
	bar := newProgressBar(cmd)
	curves, stopped := solve(cmd.Context(), s, f.limits, stderrListener{cmd: cmd, bar: bar})
	bar.clear()
	if curves == nil {
		return withOtherWays(stopped, s, by)
	}

	if err := table.WriteReference(cmd.OutOrStdout(), s, curves, *f.format); err != nil {
		return err
	}
	if summary := curves.Summary(); summary != "" {
		say(cmd, "%s", summary)
	}
	return stopped
}

// stderrListener shows the user what a solver says.
type stderrListener struct {
	cmd *cobra.Command
	bar *progressBar
}

func (l stderrListener) Notice(sentence string) {
	l.bar.clear()
	sayNotices(l.cmd, sentence)
}

func (l stderrListener) Progress(fraction float64, remark string) { l.bar.update(fraction, remark) }
