package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/sweep"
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
		Use:   "export [FILE|DIR]...",
		Short: "Print a saved run as a table, or draw it",
		Long: `Export prints the table of a run file, or of a folder of shards merged, or draws it. The run may
still be going. Without a path it takes the run saved last. The folder of a sweep, or any several
runs, give one long table or one image of the family.

An image also has the exact or infinite-lattice curve, and the runs that this one is compared with.`,
		Example: `  weiss export fig4b.weiss > fig4b.csv
  weiss export runs/fig9 --format json
  weiss export runs/fig9 --out fig9.pdf
  weiss export fig5.weiss --out mx.pdf --panels mx --time 0:6 --size 8.6cm --no-caption
  weiss export cone.weiss --out cone.pdf --panels corr_zz,each_z@0.5,each_z@1
  weiss export runs/gamma --out gamma.pdf --panels mx,mx@1,mx@map,reach`,
	}
	flags := addExportFlags(cmd)
	cmd.RunE = flags.export
	return cmd
}

type exportFlags struct {
	format string // empty if not given
	out    string
	bare   bool
	labels *[]string
	image  *pictureFlags
}

func addExportFlags(cmd *cobra.Command) *exportFlags {
	f := new(exportFlags)
	formatHelp := strings.Join(exportFormats, ", ") + " (default: the extension of --out, or csv)"
	addFlag(cmd, "format", "NAME", formatHelp, f.setFormat, exportFormats...)
	cmd.Flags().StringVar(&f.out, "out", "", "write to `FILE` in place of stdout")
	cmd.Flags().BoolVar(&f.bare, "bare", false, bareHelp)
	f.labels = addLabelFlag(cmd)
	f.image = addPictureFlags(cmd)
	return f
}

func (f *exportFlags) setFormat(text string) error {
	f.format = strings.ToLower(strings.TrimSpace(text))
	if !slices.Contains(exportFormats, f.format) {
		choices := strings.Join(exportFormats, ", ")
		return errors.New("must be one of " + choices + quench.Suggestion(f.format, exportFormats))
	}
	return nil
}

// export checks the flags before it reads anything, and writes nothing until the whole result is ready.
func (f *exportFlags) export(cmd *cobra.Command, args []string) error {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.out), "."))
	format := cmp.Or(f.format, extension, string(table.CSV))
	if err := checkExportTarget(cmd, f.out, format); err != nil {
		return err
	}
	asTable, err := tableFormat(format, f.bare)
	if err != nil {
		return err
	}
	isTable := slices.Contains(tableFormats, format)
	if isTable {
		if err := refusePictureFlags(cmd, format); err != nil {
			return err
		}
	}

	paths, err := pathsOrLatest(args)
	if err != nil {
		return err
	}
	isFamily, err := unlessCancelled(cmd.Context(), func() (bool, error) { return watch.IsFamily(paths), nil })
	if err != nil {
		return err
	}

	var result bytes.Buffer
	target := exportTarget{Writer: &result, isTable: isTable, table: asTable, image: picture.Format(format)}
	if isFamily || len(*f.labels) > 0 {
		err = f.exportFamily(cmd, paths, target)
	} else {
		err = f.exportRun(cmd, paths[0], target)
	}
	if err != nil {
		return err
	}

	if f.out != "" {
		return runfile.WriteFile(f.out, result.Bytes(), 0o666)
	}
	_, err = result.WriteTo(cmd.OutOrStdout())
	return err
}

// exportTarget takes a table or an image.
type exportTarget struct {
	io.Writer
	isTable bool
	table   table.Format
	image   picture.Format
}

func (f *exportFlags) exportRun(cmd *cobra.Command, path string, to exportTarget) error {
	snapshot, err := unlessCancelled(cmd.Context(), func() (*engine.Snapshot, error) { return savedResults(cmd, path) })
	switch {
	case err != nil:
		return err
	case to.isTable:
		return table.Write(to, snapshot, to.table)
	}
	return f.image.draw(cmd, to, path, snapshot, to.image)
}

// exportFamily refuses a named run that cannot be read. It says on stderr which are left out, or unfinished.
func (f *exportFlags) exportFamily(cmd *cobra.Command, paths []string, to exportTarget) error {
	family, err := unlessCancelled(cmd.Context(), func() (*sweep.Family, error) {
		return watch.Several{Paths: paths, Labels: *f.labels}.Read(cmd.Context())
	})
	if err != nil {
		return err
	}
	for i, member := range family.Members {
		switch {
		case member.Failure != nil && len(paths) > 1:
			return member.Failure
		case member.Failure != nil:
			sayNotices(cmd, "A run is left out: "+member.Failure.Error())
		case member.Snapshot == nil:
			sayNotices(cmd, family.Label(i)+" is left out: it has no samples yet.")
		case member.Samples() < member.Goal:
			const unfinished = "%s is unfinished: it has %d of %d samples."
			sayNotices(cmd, fmt.Sprintf(unfinished, family.Label(i), member.Samples(), member.Goal))
		}
	}

	switch {
	case len(family.Sampled()) == 0:
		return &quench.Error{File: paths[0], Problem: "holds no samples yet"}
	case to.isTable:
		return table.WriteFamily(to, family, to.table)
	}
	return f.image.drawFamily(cmd, to, family, to.image)
}

func checkExportTarget(cmd *cobra.Command, out, format string) error {
	if out == "" {
		if slices.Contains(binaryFormats, format) && isTerminal(cmd.OutOrStdout()) {
			const problem = "would garble the terminal; give --out FILE, or redirect the output"
			return &quench.Error{Key: "format", Value: format, Problem: problem}
		}
		return nil
	}

	refuse := func(problem string) error { return &quench.Error{Key: "out", Value: out, Problem: problem} }
	if _, err := runfile.Read(out); !errors.Is(err, runfile.ErrForeign) && !errors.Is(err, os.ErrNotExist) {
		return refuse("is a run file or cannot be checked, and is left as it is")
	}
	if info, err := os.Stat(filepath.Dir(out)); err != nil || !info.IsDir() {
		return refuse("is in a folder that does not exist")
	}
	if !slices.Contains(exportFormats, format) {
		choices := strings.Join(exportFormats, ", ")
		return refuse("does not name a format; give --format, or end it in one of " + choices)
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
	if isFolder := files[0] != path; isFolder {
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

// runFiles returns the file at path, or those in the folder there. It says on stderr if shards are missing.
func runFiles(cmd *cobra.Command, path string) ([]string, error) {
	files, missing, err := watch.Files(path)
	if missing > 0 {
		sayNotices(cmd, fmt.Sprintf("%s lacks the files of %d of its shards.", path, missing))
	}
	return files, err
}
