package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

const infiniteTimeLimit = 20 * time.Second

// addInfiniteFlags adds --infinite, and the limits on time and workers, which bind a finite solution too.
func addInfiniteFlags(cmd *cobra.Command) (*bool, *exact.InfiniteOptions) {
	o := &exact.InfiniteOptions{}
	infinite := cmd.Flags().Bool("infinite", false, "the infinite lattice with as many axes, by an expansion over open boxes")
	addFlag(cmd, "time-limit", "TIME", "stop after this long, such as 90s or 5min (default with --infinite: 20s)", func(text string) (err error) {
		o.TimeLimit, err = parseDuration(text)
		return err
	})
	addWorkersFlag(cmd, &o.Workers)
	cmd.Flags().Lookup("workers").Usage = "threads to solve on (default: all cores)"
	return infinite, o
}

// printInfinite prints the last order that was completed, also after a signal.
func printInfinite(cmd *cobra.Command, s quench.Settings, o exact.InfiniteOptions, format table.Format) error {
	if err := exact.CheckInfinite(s); err != nil {
		return err
	}
	if slices.Contains(s.Lattice, 2) && slices.Max(s.Lattice) > 2 {
		sayNotices(cmd, "--infinite extends every side above 1, also one of 2: it gives no ladder or bilayer.")
	}
	var best *exact.InfiniteTable
	bar, reach := newProgressBar(cmd), ""
	o.TimeLimit = cmp.Or(o.TimeLimit, infiniteTimeLimit)
	o.Improved = func(t *exact.InfiniteTable) { best, reach = t, "; converged to t = "+convergedTo(t) }
	o.Progress = func(order int, box string, fraction float64) {
		bar.update(fraction, fmt.Sprintf("order %d, box %s%s", order, box, reach))
	}
	last, stopped := exact.SolveInfinite(cmd.Context(), s, o)
	bar.clear()
	best = cmp.Or(last, best)
	if best == nil {
		return stopped
	}
	if err := table.WriteInfinite(cmd.OutOrStdout(), s, best, format); err != nil {
		return err
	}
	say(cmd, "The infinite %s has converged to t = %s, at order %d with boxes up to %s.%s",
		best.Lattice, convergedTo(best), best.Order, best.LargestBox, whyNoFurther(best, o.TimeLimit))
	return stopped
}

func convergedTo(t *exact.InfiniteTable) string {
	return words.Rounded(t.Times[max(t.Converged-1, 0)], 6)
}

func whyNoFurther(t *exact.InfiniteTable, limit time.Duration) string {
	switch {
	case t.Converged == len(t.Times):
		return ""
	case t.End == exact.InfiniteOutOfMemory:
		return fmt.Sprintf(" The next order has a box that does not fit in %d GB.", exact.InfiniteMemory>>30)
	case t.End == exact.InfiniteOutOfTime:
		// The pace was measured on part of the order, so leave a margin.
		minutes := math.Ceil(2 * max(t.Next, limit).Minutes())
		return fmt.Sprintf(" For the next order, try --time-limit %.0fmin.", minutes)
	}
	return ""
}
