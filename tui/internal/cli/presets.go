package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/presets"
)

func newPresetsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "presets [NAME]",
		Short: "List the presets, or print one as a settings file",
		Example: `  weiss presets
  weiss presets fig4b > mine.toml    edit it, then: weiss mine.toml`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completePreset,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listPresets(cmd)
			}
			return printPreset(cmd, args[0])
		},
	}
}

func completePreset(cmd *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	completions, directive := completeQuench(cmd, args, prefix)
	return completions, directive | cobra.ShellCompDirectiveNoFileComp
}

func printPreset(cmd *cobra.Command, name string) error {
	text, ok := presets.Text(name)
	if !ok {
		names := presets.Names()
		problem := "must be one of " + strings.Join(names, ", ") + quench.Suggestion(name, names)
		return &quench.Error{Key: "preset", Value: name, Problem: problem}
	}
	_, err := fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}

func listPresets(cmd *cobra.Command) error {
	out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "name\tlattice\tinitial\tgamma\tabout")
	for _, name := range presets.Names() {
		s, err := presets.Load(name)
		if err != nil {
			return err
		}
		gamma := s.Get("gamma")
		if !s.Gamma.IsConstant() {
			gamma = "varies"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\t%s\n", name, s.Get("lattice"), s.Initial, gamma, s.About)
	}
	return out.Flush()
}
