package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/table"
)

// addFlag adds a flag whose text goes to set. form stands for the value in help, and is empty for
// a switch. An error from set becomes bad input under the flag's name and value.
func addFlag(cmd *cobra.Command, name, form, help string, set func(text string) error, choices ...string) *pflag.Flag {
	flag := cmd.Flags().VarPF(parsedFlag{name, form, set}, name, "", help)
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
	format, named, bare := table.CSV, table.CSV, false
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
	cmd.Flags().Var(parsedFlag{"out", "FILE", func(text string) error {
		out = text
		if out == "" {
			return errors.New("is empty; give the name of a run file")
		}
		return nil
	}}, "out", help)
	return &out
}

func addWorkersFlag(cmd *cobra.Command, workers *int) {
	addFlag(cmd, "workers", "N", "threads to sample on (default: all cores); the rows do not depend on it", func(text string) error {
		var s quench.Settings // which has the forgiving reader of counts
		err := s.Set("sites", text)
		*workers = s.Sites
		return err
	})
}

// addOptionFlags adds the flags that steer a run without changing its numbers, all but --shard.
func addOptionFlags(cmd *cobra.Command) *engine.Options {
	o := &engine.Options{}
	positive := func(x *float64) func(string) error {
		return func(text string) error {
			var s quench.Settings // which has the forgiving reader of numbers
			err := s.Set("t-max", text)
			*x = s.TMax
			return err
		}
	}
	addWorkersFlag(cmd, &o.Workers)
	addFlag(cmd, "time-limit", "TIME", "stop after this long, such as 90s, 20min or 1h30m", func(text string) (err error) {
		o.TimeLimit, err = parseDuration(text)
		return err
	})
	addFlag(cmd, "target-error", "X", "stop once every observable is trusted and has an error below X; --samples is the cap", positive(&o.TargetError))
	addFlag(cmd, "at", "T", "apply --target-error at this time alone (default: at every row)", positive(&o.TargetTime))
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if o.TargetTime != 0 && o.TargetError == 0 {
			return &quench.Error{Key: "at", Value: fmt.Sprint(o.TargetTime), Problem: "needs --target-error"}
		}
		return nil
	}
	return o
}

var (
	durationPart = regexp.MustCompile(`^\s*([\d.]+(?:e-?\d+)?)\s*([a-z]*)`)
	clockTime    = regexp.MustCompile(`^(\d+):(\d\d):(\d\d)$`)
	unitSeconds  = map[string]float64{
		"ms": 1e-3, "s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": 86400, "day": 86400,
	}
)

// parseDuration reads 90s, 1h30m, "2 hours", 1:30:00, and a bare number as seconds.
func parseDuration(text string) (time.Duration, error) {
	const longest = 366 * 86400
	errForm := errors.New("must be a time from 1ms to 366d, such as 90s, 20min or 1h30m")
	text = clockTime.ReplaceAllString(strings.ToLower(strings.TrimSpace(text)), "${1}h${2}m${3}s")
	if strings.Contains(text, ",") {
		return 0, errors.New("has a decimal comma; write a point, as in 1.5h")
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	seconds := 0.0
	for text != "" {
		part := durationPart.FindStringSubmatch(text)
		if part == nil {
			return 0, errForm
		}
		amount, err := strconv.ParseFloat(part[1], 64)
		unit, known := unitSeconds[part[2]]
		if !known {
			unit, known = unitSeconds[strings.TrimSuffix(part[2], "s")]
		}
		if err != nil || !known {
			return 0, errForm
		}
		seconds, text = seconds+amount*unit, text[len(part[0]):]
	}
	if seconds < 1e-3 || seconds > longest {
		return 0, errForm
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

func parseShard(text string) (engine.Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(strings.TrimSpace(index))
	n, countErr := strconv.Atoi(strings.TrimSpace(count))
	if indexErr != nil || countErr != nil || i < 0 || i >= n {
		return engine.Shard{}, errors.New("must be I/N with I from 0 to N-1, such as 0/4")
	}
	return engine.Shard{Index: i, Count: n}, nil
}
