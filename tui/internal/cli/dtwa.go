package cli

import (
	"github.com/spf13/cobra"

	"weiss/tui/internal/report/reference"
)

const dtwaHelp = `Dtwa prints the discrete truncated Wigner approximation, which follows classical spins from random
starts. It takes any quench from a product state, and any observable but loschmidt, to any time.

It is an approximation, and no row of it is trusted. Its errors are those of its sampling alone, and
agreement with weiss run at early times is no bound on its error at later ones.

` + quenchHelp

const dtwaExamples = `  weiss dtwa dipolar --t-max 3 --samples 1e4 > approximate.csv
  weiss dtwa --lattice 32x32 --power 3 --j 0 --jx 1 --jy 1 --initial plus --t-max 5 --samples 1e4`

func newDTWACommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "dtwa [QUENCH]",
		Short:   "Approximate a quench with classical spins, past the breakdown",
		Long:    dtwaHelp,
		Example: dtwaExamples,
	}
	flags := addSolverFlags(cmd, "the approximation", "dt", "samples", "seed")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return flags.solveAndPrint(cmd, args, byDTWA, reference.SolveApproximately)
	}
	return cmd
}
