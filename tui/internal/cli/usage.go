package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"weiss/engine/quench"
	"weiss/presets"
)

// printUsage lists the settings apart from a command's own flags, which they would bury.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s COMMAND [flags]\n\nCommands:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-11s %s\n", sub.Name(), sub.Short)
			}
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	}

	own, settings := splitFlags(cmd)
	const width = 100
	fmt.Fprintf(&text, "\nFlags:\n%s", own.FlagUsagesWrapped(width))
	if settings.HasAvailableFlags() {
		text.WriteString("\nSettings, which are also the keys of a settings file:\n")
		text.WriteString(settings.FlagUsagesWrapped(width))
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}

// splitFlags returns a command's own flags, and its settings in the order of a settings file.
func splitFlags(cmd *cobra.Command) (own, settings *pflag.FlagSet) {
	settings = pflag.NewFlagSet("", 0)
	settings.SortFlags = false
	for _, key := range settingKeys {
		if flag := cmd.Flags().Lookup(key.Name); flag != nil && flag.Annotations[settingMark] != nil {
			settings.AddFlag(flag)
		}
	}

	own = pflag.NewFlagSet("", 0)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if settings.Lookup(flag.Name) == nil {
			own.AddFlag(flag)
		}
	})
	return own, settings
}

// normaliseFlag makes --T_MAX and --tmax spellings of --t-max.
func normaliseFlag(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "-")
	for _, key := range settingKeys {
		if name == strings.ReplaceAll(key.Name, "-", "") {
			name = key.Name
		}
	}
	return pflag.NormalizedName(name)
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if bad, ok := errors.AsType[*quench.Error](err); ok {
		return bad
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}

	// In "weiss rnu --format json" the flag is not what is wrong.
	if args := cmd.Flags().Args(); !cmd.HasParent() && len(args) > 0 {
		if err := checkQuenchName(cmd, args[0]); err != nil {
			return err
		}
	}

	given := "--" + unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		short, _, _ = strings.Cut(short, "=")
		given = "-" + short
	}
	if !cmd.HasParent() && isFlagOfRun(cmd, unknown.GetSpecifiedName()) {
		return &quench.Error{Key: given, Problem: "is a flag of weiss run, and not of the dashboard"}
	}

	var known []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, "--"+flag.Name) })
	return &quench.Error{Key: given, Problem: "is not a flag of " + cmd.CommandPath() + quench.Suggestion(given, known)}
}

func isFlagOfRun(root *cobra.Command, name string) bool {
	run, _, err := root.Find([]string{"run"})
	return err == nil && run.Flags().Lookup(name) != nil
}

// checkQuenchName refuses a QUENCH that is neither a preset nor a file, and may be a mistyped command.
func checkQuenchName(cmd *cobra.Command, name string) error {
	if _, err := os.Stat(name); !errors.Is(err, os.ErrNotExist) || name == "-" || isPreset(name) {
		return nil
	}
	if name == "" {
		return &quench.Error{Key: "QUENCH", Problem: "is empty; give a preset or a settings file"}
	}

	kinds := "a preset or a file"
	known := presets.Names()
	if !cmd.HasParent() {
		kinds = "a command, " + kinds
		for _, sub := range cmd.Commands() {
			known = append(known, sub.Name())
		}
	}
	if _, err := os.Stat(name + ".toml"); err == nil {
		known = []string{name + ".toml"}
	}

	hint := quench.Suggestion(name, known)
	if hint == "" {
		hint = "; weiss presets lists the presets"
	}
	return &quench.Error{Value: name, Problem: "is not " + kinds + hint}
}
