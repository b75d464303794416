package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/report/figure"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/words"
)

func newFigureCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "figure NAME|all --out DIR",
		Short: "Redraw the paper's figures and check its claims",
		Long: `Figure computes a figure of the paper afresh, by the paper's method and with its sample counts.
It saves the image, the data of each panel as CSV, and the paper's claims beside what was measured,
which it also prints. A claim that disagrees is a result, and does not change the exit status.

NAME is fig1 to fig10, a number, or one panel such as fig2a.`,
		Example: `  weiss figure all --quick --out figures
  weiss figure fig2a --out figures --format pdf`,
		Args: oneFigureName,
	}
	cmd.ValidArgsFunction = cobra.FixedCompletions(figure.Names(),
		cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveKeepOrder)

	out := cmd.Flags().String("out", "", "write into `DIR`, which is created if need be")
	_ = cmd.MarkFlagDirname("out") // fails only for a flag that is missing
	quick := cmd.Flags().Bool("quick", false,
		"take 1/32 of the samples in the long runs, which then break down earlier")
	format := picture.SVG
	addFlag(cmd, "format", "NAME", "format of the images: svg (default), png, pdf",
		parseInto(&format, parseFigureFormat), figureFormats...)
	var workers int
	addWorkersFlag(cmd, &workers)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		figures, err := figure.Select(args[0], *quick)
		if err != nil {
			return err
		}
		if err := checkFigureFolder(*out); err != nil {
			return err
		}
		defer limitThreads(workers)()
		return drawFigures(cmd, figures, *out, format)
	}
	return cmd
}

func oneFigureName(_ *cobra.Command, args []string) error {
	if len(args) == 1 {
		return nil
	}
	given := strings.Join(args, " ")
	return &quench.Error{Key: "figure", Value: given, Problem: "needs one name: fig1 to fig10, or all"}
}

var figureFormats = []string{string(picture.SVG), string(picture.PNG), string(picture.PDF)}

func parseFigureFormat(text string) (picture.Format, error) {
	name := strings.ToLower(strings.TrimSpace(text))
	if !slices.Contains(figureFormats, name) {
		return "", errors.New("must be svg, png or pdf" + quench.Suggestion(text, figureFormats))
	}
	return picture.Format(name), nil
}

// checkFigureFolder finds a folder that cannot be written before minutes are spent.
func checkFigureFolder(folder string) error {
	if folder == "" {
		return &quench.Error{Key: "out", Problem: "is missing; give --out DIR, a folder for the images and their data"}
	}
	var probe *os.File
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		probe, err = os.CreateTemp(folder, ".weiss-*")
	}
	if err != nil {
		return &quench.Error{Key: "out", Value: folder, Problem: "cannot be written: " + err.Error()}
	}
	probe.Close()
	return os.Remove(probe.Name())
}

func drawFigures(cmd *cobra.Command, figures []figure.Figure, folder string, format picture.Format) error {
	claimsPath := filepath.Join(folder, "claims.md")
	if len(figures) == 1 {
		claimsPath = filepath.Join(folder, figures[0].Name+"-claims.md")
	}

	var total, done float64
	for _, f := range figures {
		total += f.Work()
	}
	began := time.Now()
	bar := newProgressBar(cmd)
	defer bar.clear()

	var results []*figure.Result
	for _, f := range figures {
		result, err := f.Compute(cmd.Context(), func(work float64, doing string) {
			fraction := (done + work) / total
			bar.update(fraction, doing+timeLeft(began, fraction))
		})
		if err != nil {
			return err
		}
		done += f.Work()
		results = append(results, result)

		if err := result.Save(folder, format); err != nil {
			return err
		}
		if err := runfile.WriteFile(claimsPath, []byte(figure.Markdown(results)), 0o666); err != nil {
			return err
		}
		bar.clear()
		for _, line := range result.Report() {
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), spell(line)); err != nil {
				return err
			}
		}
	}
	say(cmd, "Saved in %s after %s. %s", folder, words.Duration(time.Since(began)), figure.Tally(results))
	return nil
}
