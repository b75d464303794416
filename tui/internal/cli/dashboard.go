package cli

import (
	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard"
)

// addDashboard makes the root command open the dashboard.
func addDashboard(root *cobra.Command) {
	settings, options, ascii := addSettingFlags(root), addOptionFlags(root), addASCIIFlag(root)
	out := root.Flags().String("out", "", "save the run in `FILE`, and continue it if FILE exists (default: in the history)")
	root.RunE = func(cmd *cobra.Command, args []string) error {
		name, s, err := settings.load(cmd, args)
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("out") && *out == "" {
			return &quench.Error{Key: "out", Problem: "is empty; give the name of a run file"}
		}
		return dashboard.Run(cmd.Context(), dashboard.Config{Name: name, Settings: s, Options: *options, Out: *out, ASCII: *ascii})
	}
}
