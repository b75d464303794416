package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/watch"
)

func newMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge FILE|DIR... --out FILE",
		Short: "Join independent runs of one quench",
		Long: `Merge adds up runs of one quench, each weighed by its samples: shards, or runs with different
seeds. It refuses runs with other settings, and runs that share trajectories.

It replaces a file at --out only if the result holds all that the file did.`,
		Example: `  weiss merge seed1.weiss seed2.weiss --out both.weiss
  weiss merge runs/fig9 --out fig9.weiss                 all the shards in a folder
  weiss merge all.weiss more.weiss --out all.weiss`,
		Args: cobra.MinimumNArgs(1),
	}
	out := cmd.Flags().String("out", "", "save the result in the run file `FILE`")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *out == "" {
			return &quench.Error{Key: "out", Problem: "is needed; give the name of a run file for the result"}
		}
		writer, err := unlessCancelled(cmd.Context(), func() (*runfile.Writer, error) { return runfile.Open(*out) })
		if err != nil {
			return err
		}
		return errors.Join(mergeInto(cmd, writer, *out, args), writer.Close())
	}
	return cmd
}

func mergeInto(cmd *cobra.Command, writer *runfile.Writer, out string, paths []string) error {
	m, err := unlessCancelled(cmd.Context(), func() (mergeResult, error) {
		return mergeFiles(cmd, paths, out, writer.Existing())
	})
	if err != nil {
		return err
	}
	if err := writer.Save(m.state); err != nil {
		return err
	}

	sayResults(cmd, m.snapshot)
	source := fmt.Sprint(m.files, " files")
	if m.files == 1 {
		source = "1 file"
	}
	sayRow(cmd, "Saved", fmt.Sprintf("%s, from %s.", out, source))
	return nil
}

type mergeResult struct {
	state    *engine.State
	snapshot *engine.Snapshot
	files    int
}

// mergeFiles takes the run that the file out holds, or nil.
func mergeFiles(cmd *cobra.Command, paths []string, out string, old *engine.State) (mergeResult, error) {
	files, err := filesToMerge(cmd, paths, out)
	if err != nil {
		return mergeResult{}, err
	}
	merged, err := watch.Load(files)
	if err != nil {
		return mergeResult{}, err
	}

	merged.Shard = engine.Shard{} // even of one shard, so that resume fills in the others
	if isOneFolder := len(paths) == 1 && files[0] != paths[0]; isOneFolder {
		if err := watch.AsWholeRun(merged, paths[0]); err != nil {
			return mergeResult{}, err
		}
	}

	outIsInput := slices.ContainsFunc(files, func(file string) bool { return sameFile(file, out) })
	if old != nil && !outIsInput && !merged.Holds(old) {
		const problem = "holds a run that is no part of this merge, and is left as it is; " +
			"choose another --out, or list it among the files to merge"
		return mergeResult{}, &quench.Error{File: out, Problem: problem}
	}

	snapshot, err := merged.Snapshot()
	return mergeResult{state: merged, snapshot: snapshot, files: len(files)}, err
}

func filesToMerge(cmd *cobra.Command, paths []string, out string) ([]string, error) {
	var files []string
	for _, path := range paths {
		found, err := runFiles(cmd, path)
		if err != nil {
			return nil, err
		}
		// An earlier result in the folder of its shards is not one of them.
		isEarlierResult := func(file string) bool { return file != path && sameFile(file, out) }
		files = append(files, slices.DeleteFunc(found, isEarlierResult)...)
	}
	if len(files) == 0 {
		return nil, &quench.Error{File: paths[0], Problem: "holds no run file to merge into " + out}
	}
	return files, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
