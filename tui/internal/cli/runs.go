package cli

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/report/words"
)

func newRunsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "runs",
		Short: "List the saved runs",
		Long: `Runs lists the dashboard's saved runs, the last saved first, and the files that were on screen or
that weiss run --out wrote last. resume, watch and export take the last column in place of FILE.`,
		Example: `  weiss runs
  weiss resume 2318855104                  a run from the last column`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return listRuns(cmd) },
	}
}

func listRuns(cmd *cobra.Command) error {
	entries, problems := history.List()
	if problems != nil {
		sayNotices(cmd, strings.Split(problems.Error(), "\n")...)
	}
	if len(entries) == 0 {
		say(cmd, "No run is saved yet. The dashboard saves whatever it shows.")
		return nil
	}

	out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, strings.Join(history.Headings, "\t")+"\trun")
	rows := history.Rows(entries)
	for i, entry := range entries {
		name := cmp.Or(entry.ID, words.Clean(entry.Path))
		fmt.Fprintln(out, strings.Join(rows[i], "\t")+"\t"+name)
	}
	return out.Flush()
}
