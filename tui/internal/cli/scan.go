package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/scan"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

func newScanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scan [QUENCH]",
		Short: "Compare settings, and recommend the cheapest that is accurate",
		Long: `Scan runs every combination of the varied settings and prints one row for each: breakdown time,
sampling error, step bias with its error, and cost. It recommends the cheapest whose bias is clearly
below the sampling error of the full run. Without --vary it tries time-steps and delays around the
defaults. Each combination takes all of --samples, unless --scan-samples gives it fewer.

` + quenchHelp,
		Example: `  weiss scan fig7 --t-max 4 --vary dt=0.2,0.1,0.05 --vary delay=0,0.2
  weiss scan fig4b --scan-samples 2e4       a step for the preset's six million
  weiss scan fig4b --samples 1e5 --vary weiss=none,averaged,resolved`,
	}

	f := scanFlags{settings: addSettingFlags(cmd), format: addFormatFlag(cmd)}
	addWorkersFlag(cmd, &f.workers)
	addFlag(cmd, "vary", "KEY=LIST", "a setting and its values, such as dt=0.1,0.05; repeat it for more settings",
		f.addAxis)
	addFlag(cmd, "scan-samples", "N",
		"trajectories for each combination; biases are still judged for --samples (default: all)",
		parseInto(&f.samples, parseSamples))
	addFlag(cmd, "time-limit", "TIME",
		"stop after this long, such as 90s or 5min, and print the combinations that are done",
		parseInto(&f.limit, parseDuration))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := context.WithTimeout(cmd.Context(), cmp.Or(f.limit, math.MaxInt64))
		defer cancel()
		cmd.SetContext(ctx)

		err := f.scanAndPrint(cmd, args)
		if isPastLimit(ctx, err) {
			return errors.New("no table: the time limit was up before the first combination was done; " +
				"try fewer --scan-samples")
		}
		return err
	}
	return cmd
}

type scanFlags struct {
	settings *settingFlags
	format   *table.Format
	axes     []sweep.Axis
	samples  int64
	workers  int
	limit    time.Duration
}

func (f *scanFlags) addAxis(text string) error {
	axis, err := sweep.ParseAxis(text)
	f.axes = append(f.axes, axis)
	return err
}

// scanAndPrint succeeds if a time limit leaves it some rows.
func (f *scanFlags) scanAndPrint(cmd *cobra.Command, args []string) error {
	for _, axis := range f.axes {
		if axis.Key == "jn" && len(axis.Values) > 0 { // with it, j defaults to 0
			f.settings.add(axis.Key, axis.Values[0])
		}
	}
	_, base, err := f.settings.load(cmd, args)
	if err != nil {
		return err
	}
	axes, err := scanAxes(cmd, base, f.axes)
	if err != nil {
		return err
	}

	plan, err := unlessCancelled(cmd.Context(), func() (*scan.Plan, error) {
		return scan.NewPlan(base, axes, f.samples)
	})
	if err != nil {
		return err
	}
	sayNotices(cmd, plan.Notices...)

	result, err := runScan(cmd, plan, f.workers)
	if len(result.Rows) == 0 {
		return err
	}
	if printErr := result.Sheet(axes).Write(cmd.OutOrStdout(), *f.format); printErr != nil {
		return errors.Join(printErr, err)
	}
	summariseScan(cmd, result, len(plan.Combinations))
	if isPastLimit(cmd.Context(), err) {
		return nil
	}
	return err
}

// isPastLimit allows for work that reports any stop as a cancellation.
func isPastLimit(ctx context.Context, err error) bool {
	stopped := errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
	return stopped && errors.Is(ctx.Err(), context.DeadlineExceeded)
}

// scanAxes returns the axes given, or else the default ones that no flag holds fixed.
func scanAxes(cmd *cobra.Command, base quench.Settings, given []sweep.Axis) ([]sweep.Axis, error) {
	isFixed := func(axis sweep.Axis) bool { return cmd.Flags().Changed(axis.Key) && base.Get(axis.Key) != "" }
	if index := slices.IndexFunc(given, isFixed); index >= 0 {
		return nil, errAlsoFixed(given[index].Key)
	}
	if len(given) > 0 {
		return given, nil
	}

	axes, err := scan.DefaultAxes(cmd.Context(), base)
	axes = slices.DeleteFunc(axes, isFixed)
	if err == nil && len(axes) == 0 {
		const problem = "is missing; name a setting and its values, such as --vary dt=0.1,0.05"
		err = &quench.Error{Key: "vary", Problem: problem}
	}
	return axes, err
}

func runScan(cmd *cobra.Command, plan *scan.Plan, workers int) (scan.Result, error) {
	bar := newProgressBar(cmd)
	defer bar.clear()
	done := 0
	countRow := func(scan.Row) { done++ }
	showProgress := func(fraction float64) {
		bar.update(fraction, fmt.Sprintf("combination %d of %d", done+1, len(plan.Combinations)))
	}
	return plan.Run(cmd.Context(), workers, countRow, showProgress)
}

func summariseScan(cmd *cobra.Command, result scan.Result, planned int) {
	if len(result.Rows) < planned {
		say(cmd, "Stopped after %d of %d combinations.", len(result.Rows), planned)
	}

	var recommended []scan.Row
	var furthest scan.Row
	for _, row := range result.Rows {
		if row.Recommended {
			recommended = append(recommended, row)
			say(cmd, "Recommended  %s", describeScanRow(row))
		}
		if row.Judgement == scan.Accurate && row.TrustedTo > furthest.TrustedTo {
			furthest = row
		}
	}

	const notablyFurther = 1.2 // a round factor, below which the dearer row is not worth a line
	if len(recommended) == 1 && furthest.TrustedTo > notablyFurther*recommended[0].TrustedTo {
		say(cmd, "Furthest     %s", describeScanRow(furthest))
	}

	if advice := result.Advice(); len(recommended) == 0 {
		say(cmd, "No recommendation. %s", advice)
	} else if advice != "" {
		say(cmd, "%s", advice)
	}
}

func describeScanRow(row scan.Row) string {
	bias := words.Rounded(row.Bias, 2) + " ± " + words.Rounded(row.BiasErr, 1)
	fullError := words.Rounded(row.FullError, 2) + " at " + words.Count(float64(row.Wanted.Samples)) + " samples"
	cost := words.Duration(row.Cost) + " of CPU for " + words.Count(float64(row.Settings.Samples))
	return fmt.Sprintf("%s: trusted to t = %s, step bias %s against a sampling error of %s, %s",
		row.Flags, words.Rounded(row.TrustedTo, 6), bias, fullError, cost)
}
