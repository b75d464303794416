package cli

import (
	"github.com/spf13/cobra"
)

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [QUENCH]",
		Short: "Sample a quench and print its table",
		Long: `Run samples a quench without the dashboard. The table goes to stdout; progress and a summary,
which says how far the numbers can be trusted, go to stderr.

` + quenchHelp,
		Example: `  weiss run fig5 > fig5.csv
  weiss run --lattice 4x4 --gamma 0.5 --initial plus --observe mx,zz --format json
  weiss run fig4b --out fig4b.weiss --time-limit 10min  save it; the same command continues it
  weiss run fig4b --target-error 1e-3 --at 0.8          stop when it is precise enough
  weiss run critical --vary gamma=0.5:3:0.25 --out dir  a sweep, as one long table
  weiss run fig7 --t-max 4 --check-step                 measure the time-step's bias closely`,
	}

	settings := addSettingFlags(cmd)
	settings.addVaryFlag(cmd)
	options := addOptionFlags(cmd)
	format := addFormatFlag(cmd)
	out := addOutFlag(cmd, "save the run in FILE, and continue it if FILE exists; for a sweep, a folder")
	addFlag(cmd, "shard", "I/N", "do part I, from 0, of N equal parts; weiss merge joins them",
		parseInto(&options.Shard, parseShard))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		limit := startTimeLimit(options.TimeLimit)
		settings.mayContinue(*out)
		asked, err := settings.loadStudy(cmd, args, limit)
		if err != nil {
			return err
		}
		j := job{settings: asked.settings, options: *options, limit: limit, out: *out, format: *format}
		if asked.sweep != nil {
			return j.runSweep(cmd, asked.sweep)
		}
		return j.run(cmd)
	}
	return cmd
}
