package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/table"
)

var (
	tableFormats  = []string{string(table.CSV), string(table.JSON)}
	binaryFormats = []string{string(picture.PNG), string(picture.PDF)}
	exportFormats = slices.Concat(tableFormats, []string{string(picture.SVG)}, binaryFormats)
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [FILE|DIR]",
		Short: "Print a saved run as a table, or draw it",
		Long: `Export prints the table of a run file, or of a folder of shards merged, or draws it. The run may
still be going. Without a path it takes the run saved last.

An image also has the exact or infinite-lattice curve, and the runs that this one is compared with.`,
		Example: `  weiss export fig4b.weiss > fig4b.csv
  weiss export runs/fig9 --format json
  weiss export runs/fig9 --out fig9.pdf
  weiss export fig5.weiss --out mx.pdf --panels mx --time 0:6 --size 8.6cm --no-caption
  weiss export cone.weiss --out cone.pdf --panels corr_zz,each_z@0.5,each_z@1`,
		Args: cobra.MaximumNArgs(1),
	}
	var format string
	addFlag(cmd, "format", "NAME", strings.Join(exportFormats, ", ")+" (default: the extension of --out, or csv)", func(text string) error {
		format = strings.ToLower(strings.TrimSpace(text))
		if !slices.Contains(exportFormats, format) {
			return errors.New("must be one of " + strings.Join(exportFormats, ", ") + quench.Suggestion(format, exportFormats))
		}
		return nil
	}, exportFormats...)
	out := cmd.Flags().String("out", "", "write to `FILE` in place of stdout")
	bare := cmd.Flags().Bool("bare", false, bareHelp)
	image := addPictureFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		format := cmp.Or(format, strings.ToLower(strings.TrimPrefix(filepath.Ext(*out), ".")), string(table.CSV))
		if err := checkExportTarget(cmd, *out, format); err != nil {
			return err
		}
		asTable, err := tableFormat(format, *bare)
		if err != nil {
			return err
		}
		if slices.Contains(tableFormats, format) {
			if err := refusePictureFlags(cmd, format); err != nil {
				return err
			}
		}
		path, err := pathOrLatest(args)
		if err != nil {
			return err
		}
		snapshot, err := unlessCancelled(cmd.Context(), func() (*engine.Snapshot, error) { return savedResults(cmd, path) })
		if err != nil {
			return err
		}
		var result bytes.Buffer
		if slices.Contains(tableFormats, format) {
			err = table.Write(&result, snapshot, asTable)
		} else {
			err = image.draw(cmd, &result, path, snapshot, picture.Format(format))
		}
		if err != nil {
			return err
		}
		if *out != "" {
			return runfile.WriteFile(*out, result.Bytes(), 0o666)
		}
		_, err = result.WriteTo(cmd.OutOrStdout())
		return err
	}
	return cmd
}

func checkExportTarget(cmd *cobra.Command, out, format string) error {
	if out == "" {
		if slices.Contains(binaryFormats, format) && isTerminal(cmd.OutOrStdout()) {
			return &quench.Error{Key: "format", Value: format, Problem: "would garble the terminal; give --out FILE, or redirect the output"}
		}
		return nil
	}
	if _, err := runfile.Read(out); !errors.Is(err, runfile.ErrForeign) && !errors.Is(err, os.ErrNotExist) {
		return &quench.Error{Key: "out", Value: out, Problem: "is a run file or cannot be checked, and is left as it is"}
	}
	if info, err := os.Stat(filepath.Dir(out)); err != nil || !info.IsDir() {
		return &quench.Error{Key: "out", Value: out, Problem: "is in a folder that does not exist"}
	}
	if !slices.Contains(exportFormats, format) {
		return &quench.Error{Key: "out", Value: out, Problem: "does not name a format; give --format, or end it in one of " + strings.Join(exportFormats, ", ")}
	}
	return nil
}

// savedResults says on stderr when the results are not all that was asked for.
func savedResults(cmd *cobra.Command, path string) (*engine.Snapshot, error) {
	files, err := runFiles(cmd, path)
	if err != nil {
		return nil, err
	}
	state, err := watch.Load(files)
	if err != nil {
		return nil, err
	}
	if files[0] != path {
		if err := watch.AsWholeRun(state, path); err != nil {
			return nil, err
		}
	}
	snapshot, err := state.Snapshot()
	if err != nil {
		return nil, &quench.Error{File: path, Problem: err.Error()}
	}
	sayNotices(cmd, snapshot.Warnings...)
	switch p := snapshot.Progress; {
	case p.Samples == 0:
		return nil, &quench.Error{File: path, Problem: "holds no samples yet"}
	case p.Samples < p.Goal:
		sayNotices(cmd, fmt.Sprintf("The run is unfinished: it has %d of %d samples.", p.Samples, p.Goal))
	case state.Shard.Count > 1:
		sayNotices(cmd, fmt.Sprintf("This is shard %d/%d alone.", state.Shard.Index, state.Shard.Count))
	}
	return snapshot, nil
}

func runFiles(cmd *cobra.Command, path string) ([]string, error) {
	files, missing, err := watch.Files(path)
	if missing > 0 {
		sayNotices(cmd, fmt.Sprintf("%s lacks the files of %d of its shards.", path, missing))
	}
	return files, err
}
