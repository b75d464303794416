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
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

const exactHelp = `Exact prints t and the observables without sampling. It solves any model of up to 20 spins, and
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

` + quenchHelp

const exactExamples = `  weiss exact fig5 > exact.csv
  weiss exact fig2a                                     the 5x5 Loschmidt rate
  weiss exact --lattice 1001 --gamma 0.5 --initial plus --observe mx,sz0*sz5,loschmidt
  weiss exact --lattice 200 --power 0 --kac --gamma 0.5 --initial up --observe mz,loschmidt
  weiss exact --lattice 300 --boundary open --j 0 --jx 1 --jy 1 --initial neel --observe each_z
  weiss exact fig4b --infinite                          the square lattice that 7x7 stands for`

func newExactCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "exact [QUENCH]",
		Short:   "Solve a small or special quench exactly",
		Long:    exactHelp,
		Example: exactExamples,
	}
	settings := addSettingFlags(cmd)
	format := addFormatFlag(cmd)
	const infiniteHelp = "the infinite lattice with as many axes, by an expansion over open boxes"
	infinite := cmd.Flags().Bool("infinite", false, infiniteHelp)
	limits := addSolverLimitFlags(cmd)
	// They stay accepted, so that "run" can be replaced by "exact" in a command.
	for _, key := range table.SamplingKeys {
		cmd.Flags().Lookup(key).Hidden = true
	}

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := settings.loadWithin(cmd, args, startTimeLimit(limits.Time))
		if err != nil {
			return err
		}
		for _, key := range table.SamplingKeys {
			if cmd.Flags().Changed(key) {
				sayNotices(cmd, fmt.Sprintf("--%s has no effect on an exact solution.", key))
			}
		}

		solve := solveExactly
		if *infinite {
			solve = reference.SolveInfinite
		}
		return printReference(cmd, solve, s, *limits, *format)
	}
	return cmd
}

func addSolverLimitFlags(cmd *cobra.Command) *reference.Limits {
	limits := new(reference.Limits)
	const timeHelp = "stop after this long, such as 90s or 5min (default with --infinite: 20s)"
	addFlag(cmd, "time-limit", "TIME", timeHelp, func(text string) (err error) {
		limits.Time, err = parseDuration(text)
		return err
	})
	addWorkersFlag(cmd, &limits.Workers)
	cmd.Flags().Lookup("workers").Usage = "threads to solve on (default: all cores)"
	return limits
}

// solveExactly is a [reference.Solver]. It belongs to the command because it limits the threads of the whole process.
func solveExactly(
	ctx context.Context,
	s quench.Settings,
	limits reference.Limits,
	user reference.Listener,
) (*reference.Curves, error) {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(limits.Time, math.MaxInt64))
	defer cancel()

	cost, err := exact.Estimate(s)
	if err != nil {
		return nil, suggestInfiniteFlag(err, s)
	}
	if cost > time.Minute {
		user.Notice(fmt.Sprintf("This takes about %s of processor time.", words.Duration(cost)))
	}
	if limits.Workers > 0 {
		before := runtime.GOMAXPROCS(min(limits.Workers, runtime.NumCPU()))
		defer runtime.GOMAXPROCS(before)
	}

	began := time.Now()
	solution, err := exact.Solve(ctx, s, func(fraction float64) {
		user.Progress(fraction, "solving"+timeLeft(began, fraction))
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the time limit passed; this takes about %s of processor time", words.Duration(cost))
	}
	if err != nil {
		return nil, err
	}
	noticeUnknownValues(solution, user)
	return reference.FromExact(solution), nil
}

// suggestInfiniteFlag adds to the refusal of a lattice, if --infinite would take it.
func suggestInfiniteFlag(err error, s quench.Settings) error {
	refusal, refused := errors.AsType[*quench.Error](err)
	if refused && refusal.Key == "lattice" && exact.CheckInfinite(s) == nil {
		refusal.Problem += ". --infinite gives the infinite lattice at early times"
	}
	return err
}

// whyUnknown says where an observable has no exact value. Any other column that lacks one is derived.
var whyUnknown = map[string]string{
	"loschmidt": "its amplitude is lost in rounding",
	"squeezing": "the total spin has no direction",
}

func noticeUnknownValues(solution *exact.Table, user reference.Listener) {
	unknown := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
	for i, name := range solution.Names {
		if slices.ContainsFunc(solution.Values[i], unknown) {
			why := cmp.Or(whyUnknown[name], "its formula has no value")
			user.Notice(fmt.Sprintf("%s is unknown in some rows, where %s.", name, why))
		}
	}
}

// timeLeft extrapolates steady work, once enough of it is done.
func timeLeft(began time.Time, fraction float64) string {
	const enough = 0.02
	if fraction < enough {
		return ""
	}
	seconds := time.Since(began).Seconds() * (1 - fraction) / fraction
	return ", " + words.Seconds(seconds) + " left"
}
