package cli

import (
	"github.com/spf13/cobra"

	"weiss/tui/internal/dashboard"
)

// addDashboard makes the root command open the dashboard.
func addDashboard(root *cobra.Command) {
	settings := addSettingFlags(root)
	options := addOptionFlags(root)
	ascii := addASCIIFlag(root)
	out := addOutFlag(root, "save the run in `FILE`, and continue it if FILE exists (default: in the history)")

	root.RunE = func(cmd *cobra.Command, args []string) error {
		settings.mayContinue(*out)
		name, s, err := settings.load(cmd, args)
		if err != nil {
			return err
		}
		config := dashboard.Config{
			Name:     name,
			Settings: s,
			Notices:  settings.notices,
			Options:  *options,
			Out:      *out,
			ASCII:    *ascii,
		}
		return takingOver(cmd, *out, func() error { return dashboard.Run(cmd.Context(), config) })
	}
}
