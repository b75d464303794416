package cli

import (
	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/table"
)

// printReference computes curves behind a progress bar and prints their table. After a signal it prints what the
// solver had by then.
func printReference(
	cmd *cobra.Command,
	solve reference.Solver,
	s quench.Settings,
	limits reference.Limits,
	format table.Format,
) error {
	bar := newProgressBar(cmd)
	curves, stopped := solve(cmd.Context(), s, limits, stderrListener{cmd: cmd, bar: bar})
	bar.clear()
	if curves == nil {
		return stopped
	}

	if err := table.WriteReference(cmd.OutOrStdout(), s, curves, format); err != nil {
		return err
	}
	if summary := curves.Summary(); summary != "" {
		say(cmd, "%s", summary)
	}
	return stopped
}

// stderrListener shows the user what a solver says.
type stderrListener struct {
	cmd *cobra.Command
	bar *progressBar
}

func (l stderrListener) Notice(sentence string) {
	l.bar.clear()
	sayNotices(l.cmd, sentence)
}

func (l stderrListener) Progress(fraction float64, remark string) { l.bar.update(fraction, remark) }
