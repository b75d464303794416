// Package cli holds the commands of weiss, one to a file, and what they share.
//
// [Main] takes a command line and returns an exit status. Tables go to stdout, and all else to stderr. The
// commands only read flags and print; the work is done in engine, jobs, report and dashboard. Start with
// root.go, and then run.go, which leads to settings.go and job.go.
package cli

import (
	"github.com/spf13/cobra"

	"weiss/tui/internal/version"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "weiss [QUENCH]",
		Short: "Exact stochastic simulation of quantum spin dynamics",
		Long: `Weiss simulates quantum spin dynamics by exact stochastic sampling, and says how far in time
the numbers can be trusted. Without a command it opens the live dashboard.

` + quenchHelp,
		Example: `  weiss                                   watch fig5 converge
  weiss fig2a --samples 1e6               another preset, with more samples
  weiss --lattice 4x4 --gamma 0.5 --initial plus
  weiss run fig4b > fig4b.csv             a table, without the dashboard`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addDashboard(root)
	root.AddCommand(
		newRunCommand(),
		newExactCommand(),
		newDTWACommand(),
		newScanCommand(),
		newPresetsCommand(),
		newFigureCommand(),
		newRunsCommand(),
		newResumeCommand(),
		newWatchCommand(),
		newMergeCommand(),
		newExportCommand(),
		newSubmitCommand(),
	)
	root.SetVersionTemplate("weiss {{.Version}}\n")
	root.SetUsageFunc(printUsage)
	root.SetFlagErrorFunc(explainFlagError)
	root.SetGlobalNormalizationFunc(normaliseFlag)
	return root
}

func init() {
	cobra.EnableCaseInsensitive = true
	cobra.EnableCommandSorting = false
}
