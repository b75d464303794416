package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/table"
)

// addFlag adds a flag whose text goes to set. form stands for the value in help, and is empty for
// a switch. An error from set becomes bad input under the flag's name and value.
func addFlag(cmd *cobra.Command, name, form, help string, set func(string) error, choices ...string) *pflag.Flag {
	flag := cmd.Flags().VarPF(parsedFlag{name: name, form: form, set: set}, name, "", help)
	if form == "" {
		flag.NoOptDefVal = "true"
	}
	// This fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	return flag
}

// parseInto makes the set function of a flag from a parser.
func parseInto[T any](value *T, parse func(text string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*value, err = parse(text)
		return err
	}
}

// parsedFlag is a [pflag.Value] that hands its text to a function.
type parsedFlag struct {
	name, form string
	set        func(string) error
}

func (f parsedFlag) String() string { return "" }

func (f parsedFlag) Type() string {
	if f.form == "" {
		return "bool"
	}
	return f.form
}

func (f parsedFlag) Set(text string) error {
	err := f.set(text)
	if err == nil {
		return nil
	}
	problem := err.Error()
	if bad, ok := errors.AsType[*quench.Error](err); ok {
		problem = bad.Problem
	}
	return &quench.Error{Key: f.name, Value: text, Problem: problem}
}

// addFormatFlag adds --format, which takes csv, the default, or json, and --bare.
func addFormatFlag(cmd *cobra.Command) *table.Format {
	format := table.CSV // follows from the next two, which may come in either order
	named := table.CSV
	bare := false
	choose := func() (err error) {
		format, err = tableFormat(string(named), bare)
		return err
	}

	names := []string{string(table.CSV), string(table.JSON)}
	addFlag(cmd, "format", "NAME", "format of the table: csv (default), json", func(text string) error {
		text = strings.ToLower(strings.TrimSpace(text))
		if !slices.Contains(names, text) {
			return errors.New("must be csv or json" + quench.Suggestion(text, names))
		}
		named = table.Format(text)
		return choose()
	}, names...)

	addFlag(cmd, "bare", "", bareHelp, func(text string) (err error) {
		bare, err = strconv.ParseBool(text)
		if err != nil {
			return errors.New("must be true or false")
		}
		return choose()
	})
	return &format
}

const bareHelp = "leave the # lines out of the CSV, as numpy needs"

// tableFormat combines --format and --bare.
func tableFormat(name string, bare bool) (table.Format, error) {
	switch {
	case !bare:
		return table.Format(name), nil
	case name != string(table.CSV):
		return "", &quench.Error{Problem: "--bare is for csv, and does not go with " + name}
	}
	return table.BareCSV, nil
}

// addOutFlag adds --out for a run file. It refuses the empty name that an unset shell variable leaves.
func addOutFlag(cmd *cobra.Command, help string) *string {
	var out string
	set := func(text string) error {
		out = text
		if out == "" {
			return errors.New("is empty; give the name of a run file")
		}
		return nil
	}
	cmd.Flags().Var(parsedFlag{name: "out", form: "FILE", set: set}, "out", help)
	return &out
}

func addWorkersFlag(cmd *cobra.Command, workers *int) {
	addFlag(cmd, "workers", "N", "threads to sample on (default: all cores); the rows do not depend on it",
		parseInto(workers, parseWorkers))
}

// addOptionFlags adds the flags that steer a run without changing its numbers, all but --shard.
func addOptionFlags(cmd *cobra.Command) *engine.Options {
	o := &engine.Options{}
	addWorkersFlag(cmd, &o.Workers)
	addFlag(cmd, "time-limit", "TIME", "stop after this long, such as 90s, 20min or 1h30m",
		parseInto(&o.TimeLimit, parseDuration))
	addFlag(cmd, "target-error", "X",
		"stop once every observable is trusted and has an error below X; --samples is the cap",
		parseInto(&o.TargetError, parsePositive))
	addFlag(cmd, "at", "T", "apply --target-error at this time alone (default: at every row)",
		parseInto(&o.TargetTime, parsePositive))

	cmd.PreRunE = func(*cobra.Command, []string) error {
		if o.TargetTime != 0 && o.TargetError == 0 {
			return &quench.Error{Key: "at", Value: fmt.Sprint(o.TargetTime), Problem: "needs --target-error"}
		}
		return nil
	}
	return o
}
