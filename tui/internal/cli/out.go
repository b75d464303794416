package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
)

// checkRunFileIsApart refuses a run file that is also stdout or stderr, as with --out /dev/stdout > FILE.
// Each save replaces the file, so all that was printed to it would be lost.
func checkRunFileIsApart(cmd *cobra.Command, out string) error {
	switch {
	case isFileAt(cmd.OutOrStdout(), out):
		return &quench.Error{File: out, Problem: "is both the run file and stdout, which takes the table; " +
			"give each a file of its own, as in --out run.weiss > run.csv"}
	case isFileAt(cmd.ErrOrStderr(), out):
		return &quench.Error{File: out, Problem: "is both the run file and stderr; give each a file of its own"}
	}
	return nil
}

func isFileAt(stream io.Writer, path string) bool {
	file, isFile := stream.(*os.File)
	if !isFile {
		return false
	}
	opened, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(opened, named)
}
