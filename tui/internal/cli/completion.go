package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
)

// addCompletion adds cobra's completion command, which on its own takes an unknown shell for a
// call for help. It binds to root's output, so that must be set by now.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	cmd, _, err := root.Find([]string{"completion"})
	if err != nil || cmd == root {
		return
	}
	cmd.Use = "completion SHELL"
	cmd.Short = "Print a shell's completion script, which knows the presets"
	cmd.Long = ""
	cmd.Example = `  source <(weiss completion bash)
  weiss completion zsh --help    how to install it for good`
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		given := strings.Join(args, " ")
		return &quench.Error{Key: "shell", Value: given, Problem: "must be bash, zsh, fish or powershell"}
	}
}
