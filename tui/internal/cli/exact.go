package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

func newExactCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "exact [QUENCH]",
		Short: "Solve a small or special quench exactly",
		Long: `Exact prints t and the observables without sampling. It solves any model of up to 20 spins, and
up to 30 where symmetry leaves at most 2^20 states, as on a periodic 5x5 or 3x3x3. At hundreds or
thousands of sites it solves:

  - equal couplings of all pairs (--power 0), with uniform fields and start;
  - XX, XY and transverse Ising chains, even or not: open ones from any product state, periodic
    ones with every spin along the field's axis, and the Ising chain from cat;
  - models with terms along z alone (but not their loschmidt).

With --infinite it prints the infinite chain, square or cubic lattice instead, from ever larger open
boxes: mx, my, mz, zz, energy, staggered_z, variance_z and corr_zz with their errors, and whether
each row has converged. The start must be uniform or alternate like neel. It stops within
--time-limit, and about 1 GB of memory.

` + quenchHelp,
		Example: `  weiss exact fig5 > exact.csv
  weiss exact fig2a                                     the 5x5 Loschmidt rate
  weiss exact --lattice 1001 --gamma 0.5 --initial plus --observe mx,sz0*sz5,loschmidt
  weiss exact --lattice 200 --power 0 --kac --gamma 0.5 --initial up --observe mz,loschmidt
  weiss exact --lattice 300 --boundary open --j 0 --jx 1 --jy 1 --initial neel --observe each_z
  weiss exact fig4b --infinite                          the square lattice that 7x7 stands for`,
	}
	settings, format := addSettingFlags(cmd), addFormatFlag(cmd)
	infinite, options := addInfiniteFlags(cmd)
	// They stay accepted, so that "run" can be replaced by "exact" in a command.
	for _, key := range table.SamplingKeys {
		cmd.Flags().Lookup(key).Hidden = true
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := settings.loadWithin(cmd, args, startTimeLimit(options.TimeLimit))
		if err != nil {
			return err
		}
		for _, key := range table.SamplingKeys {
			if cmd.Flags().Changed(key) {
				sayNotices(cmd, fmt.Sprintf("--%s has no effect on an exact solution.", key))
			}
		}
		if *infinite {
			return printInfinite(cmd, s, *options, *format)
		}
		solution, err := solveWithProgress(cmd, s, *options)
		if err != nil {
			return err
		}
		for i, name := range solution.Names {
			if slices.ContainsFunc(solution.Values[i], func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				why := map[string]string{"loschmidt": "its amplitude is lost in rounding", "squeezing": "the total spin has no direction"}[name]
				sayNotices(cmd, fmt.Sprintf("%s is unknown in some rows, where %s.", name, cmp.Or(why, "its formula has no value")))
			}
		}
		return table.WriteExact(cmd.OutOrStdout(), s, solution, *format)
	}
	return cmd
}

func solveWithProgress(cmd *cobra.Command, s quench.Settings, o exact.InfiniteOptions) (*exact.Table, error) {
	ctx, cancel := context.WithTimeout(cmd.Context(), cmp.Or(o.TimeLimit, math.MaxInt64))
	defer cancel()
	cost, err := exact.Estimate(s)
	if refusal, ok := errors.AsType[*quench.Error](err); ok && refusal.Key == "lattice" && exact.CheckInfinite(s) == nil {
		refusal.Problem += ". --infinite gives the infinite lattice at early times"
	}
	if err != nil {
		return nil, err
	}
	if cost > time.Minute {
		sayNotices(cmd, fmt.Sprintf("This takes about %s of processor time.", words.Duration(cost)))
	}
	bar := newProgressBar(cmd)
	defer bar.clear()
	if o.Workers > 0 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(o.Workers, runtime.NumCPU())))
	}
	began := time.Now()
	solution, err := exact.Solve(ctx, s, func(fraction float64) { bar.update(fraction, "solving"+timeLeft(began, fraction)) })
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the time limit passed; this takes about %s of processor time", words.Duration(cost))
	}
	return solution, err
}

// timeLeft extrapolates steady work, once enough of it is done.
func timeLeft(began time.Time, fraction float64) string {
	if fraction < 0.02 {
		return ""
	}
	return ", " + words.Seconds(time.Since(began).Seconds()*(1-fraction)/fraction) + " left"
}
