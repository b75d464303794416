package cli

import (
	"github.com/spf13/cobra"

	"weiss/tui/internal/dashboard"
)

// addDashboard makes the root command open the dashboard.
func addDashboard(root *cobra.Command) {
	settings := addSettingFlags(root)
	settings.addVaryFlag(root)
	options := addOptionFlags(root)
	ascii := addASCIIFlag(root)
	out := addOutFlag(root, "save the run in `FILE`, and continue it if FILE exists (default: in the history)")

	root.RunE = func(cmd *cobra.Command, args []string) error {
		settings.mayContinue(*out)
		asked, err := settings.loadStudy(cmd, args, timeLimit{})
		if err != nil {
			return err
		}
		if asked.sweep != nil {
			if err := asked.sweep.CheckRuns(); err != nil {
				return err
			}
			settings.notices = append(settings.notices, asked.sweep.Notices...)
		}
		config := dashboard.Config{
			Name:     asked.name,
			Settings: asked.settings,
			Sweep:    asked.sweep,
			Notices:  settings.notices,
			Options:  *options,
			Out:      *out,
			ASCII:    *ascii,
		}
		return takingOver(cmd, *out, func() error { return dashboard.Run(cmd.Context(), config) })
	}
}
