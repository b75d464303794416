package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// onTerminal reports whether the dashboard would have both a keyboard and a screen.
func onTerminal(cmd *cobra.Command) bool {
	keys, ok := cmd.InOrStdin().(*os.File)
	return ok && isTerminal(keys) && isTerminal(cmd.OutOrStdout())
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func addASCIIFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("ascii", false, "draw the dashboard with ASCII alone, whatever the locale")
}
