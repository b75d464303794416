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
	"weiss/tui/internal/report/words"
)

const exactHelp = `Exact prints t and the observables without sampling. It solves any model of up to 20 spins, and
up to 30 where symmetry leaves at most 2^20 states, as on a periodic 5x5 or 3x3x3. At hundreds or
thousands of sites it solves:

  - equal couplings of all pairs (--power 0), with uniform fields and start;
  - XX, XY and transverse Ising chains, even or not: open ones from any product state, periodic
    ones with every spin along the field's axis, and the Ising chain from cat;
  - models with terms along z alone (but not their loschmidt).

With --infinite it prints the infinite lattice of that kind instead, from ever larger open boxes:
mx, my, mz, zz, energy, staggered_z, variance_z, corr_zz, squeezing and formulas of them, with their
errors, and whether each row has converged. The start must be uniform or alternate like neel, and a
power law should fall quickly. It stops within --time-limit, and about 1 GB of memory.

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
	flags := addSolverFlags(cmd, "an exact solution")
	cmd.Flags().Lookup("time-limit").Usage += " (default with --infinite: 20s)"
	infinite := cmd.Flags().
		Bool("infinite", false, "the infinite lattice of that kind, by an expansion over open boxes")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *infinite {
			return flags.solveAndPrint(cmd, args, byInfinite, reference.SolveInfinite)
		}
		return flags.solveAndPrint(cmd, args, byExact, solveExactly)
	}
	return cmd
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
		return nil, err
	}
	if cost > time.Minute {
		user.Notice(fmt.Sprintf("This takes about %s of processor time.", words.Duration(cost)))
	}
	defer limitThreads(limits.Workers)()

	began := time.Now()
	solution, err := exact.Solve(ctx, s, func(fraction float64) {
		user.Progress(fraction, "solving"+timeLeft(began, fraction))
	})
	if err != nil && solution != nil {
		return meanSoFar(solution, err, user)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the time limit passed; this takes about %s of processor time", words.Duration(cost))
	}
	if err != nil {
		return nil, err
	}
	noticeUnknownValues(solution, user)
	return reference.FromExact(solution), nil
}

// meanSoFar takes an average that was stopped. A time limit is then no failure.
func meanSoFar(solution *exact.Table, stopped error, user reference.Listener) (*reference.Curves, error) {
	user.Notice(fmt.Sprintf("The average was stopped after %d draws.", solution.Draws))
	curves := reference.FromExact(solution)
	curves.Used = []quench.Override{{Key: "realizations", Text: fmt.Sprint(solution.Draws)}}
	if errors.Is(stopped, context.DeadlineExceeded) {
		return curves, nil
	}
	return curves, stopped
}

// limitThreads is for work that takes all of the process's threads. Zero is no limit.
func limitThreads(workers int) (restore func()) {
	before := runtime.GOMAXPROCS(min(workers, runtime.NumCPU()))
	return func() { runtime.GOMAXPROCS(before) }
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
			why := cmp.Or(whyUnknown[name], "its formula has no value, or its site is vacant")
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
