package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot/vg"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/reference"
)

// pictureFlags collects the flags of export that shape an image.
type pictureFlags struct {
	choices   picture.Choices
	compare   []string
	reference time.Duration // to spend on it at most
	dtwa      bool
}

var pictureFlagNames = []string{"panels", "time", "size", "no-caption", "compare", "reference", "dtwa"}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	const (
		panelsHelp = "the image's panels, in order: observables, norm, variance, reach; " +
			"each_z@1.5 is the lattice at that time; of a sweep, mx@1.5 is a cut and mx@map a map (default: all)"
		timeHelp    = "the times to draw, such as 0:2.5 or :2.5"
		sizeHelp    = "the image's width, or width and height, in cm, mm, in or pt: 8.6cm, 3.4x2.5in"
		compareHelp = "also draw this run; repeat for up to four, or none " +
			"(default: those beside it on the dashboard)"
		referenceHelp = "the most time to spend on the exact or infinite-lattice curve, or none (default: 5s)"
	)
	f := &pictureFlags{reference: reference.Quick}
	addFlag(cmd, "panels", "LIST", panelsHelp, f.addPanels)
	addFlag(cmd, "time", "FROM:TO", timeHelp, f.setTime)
	addFlag(cmd, "size", "SIZE", sizeHelp, f.setSize)
	cmd.Flags().BoolVar(&f.choices.NoCaption, "no-caption", false, "leave out the image's title and caption")
	addFlag(cmd, "compare", "FILE", compareHelp, f.addCompared)
	addFlag(cmd, "reference", "TIME", referenceHelp, f.setReference)
	cmd.Flags().BoolVar(&f.dtwa, "dtwa", false, "also draw the DTWA approximation, to t-max")
	return f
}

func (f *pictureFlags) addPanels(text string) error {
	names := strings.Fields(strings.ReplaceAll(strings.ToLower(text), ",", " "))
	f.choices.Panels = append(f.choices.Panels, names...)
	if len(f.choices.Panels) == 0 {
		return errors.New("is empty")
	}
	return nil
}

func (f *pictureFlags) setTime(text string) (err error) {
	f.choices.Time, err = parseTimeRange(text)
	return err
}

func (f *pictureFlags) setSize(text string) (err error) {
	f.choices.Width, f.choices.Height, err = parseSize(text)
	return err
}

func (f *pictureFlags) addCompared(text string) error {
	f.compare = append(f.compare, text)
	if len(f.compare) > picture.MostCompared {
		return fmt.Errorf("is one too many; an image tells %d other runs apart", picture.MostCompared)
	}
	return nil
}

func (f *pictureFlags) setReference(text string) (err error) {
	if strings.EqualFold(text, "none") {
		f.reference = 0
		return nil
	}
	f.reference, err = parseDuration(text)
	return err
}

func refusePictureFlags(cmd *cobra.Command, format string) error {
	for _, name := range pictureFlagNames {
		if cmd.Flags().Changed(name) {
			problem := "shapes an image, and the format is " + format + "; give --format svg, png or pdf"
			return &quench.Error{Key: name, Problem: problem}
		}
	}
	return nil
}

func parseTimeRange(text string) (*picture.Range, error) {
	from, to, found := strings.Cut(strings.ReplaceAll(text, " ", ""), ":")
	first, firstErr := strconv.ParseFloat(cmp.Or(from, "0"), 64)
	last, lastErr := strconv.ParseFloat(cmp.Or(to, "inf"), 64)
	if !found || firstErr != nil || lastErr != nil || !(first >= 0 && last > first) {
		return nil, errors.New("must be two rising times, such as 0:2.5; either may be left out")
	}
	return &picture.Range{Min: first, Max: last}, nil
}

var (
	// The groups are the width, its unit, the height and its unit.
	sizeForm  = regexp.MustCompile(`^([\d.]+)(cm|mm|in|pt)?(?:[x×]([\d.]+))?(cm|mm|in|pt)?$`)
	sizeUnits = map[string]vg.Length{"cm": vg.Centimeter, "mm": vg.Millimeter, "in": vg.Inch, "pt": 1}
)

var errBadSize = errors.New(
	"must be a width, or a width and height, up to 100cm and with a unit: 8.6cm, 86x60mm, 3.4x2.5in, 246pt")

// parseSize returns a height of zero if the text has none. One unit serves both lengths.
func parseSize(text string) (width, height vg.Length, err error) {
	const largest = 100 * vg.Centimeter
	parts := sizeForm.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return 0, 0, errBadSize
	}
	widthText, widthUnit := parts[1], parts[2]
	heightText, heightUnit := parts[3], parts[4]

	width = lengthOf(widthText, cmp.Or(widthUnit, heightUnit))
	height = lengthOf(heightText, cmp.Or(heightUnit, widthUnit))
	badHeight := heightText != "" && height == 0
	if width == 0 || badHeight || max(width, height) > largest {
		return 0, 0, errBadSize
	}
	return width, height, nil
}

// lengthOf is zero without a number or without a unit.
func lengthOf(number, unit string) vg.Length {
	value, _ := strconv.ParseFloat(number, 64)
	return vg.Length(value) * sizeUnits[unit]
}

// draw writes the image of the run at path.
func (f *pictureFlags) draw(
	cmd *cobra.Command,
	w io.Writer,
	path string,
	snapshot *engine.Snapshot,
	format picture.Format,
) (err error) {
	image := picture.Run{Snapshot: snapshot, Choices: f.choices}
	image.Compared, err = f.comparedRuns(cmd, path, snapshot.Settings)
	if err != nil {
		return err
	}

	// A trial finds a bad panel or size before the wait for a reference.
	if err := image.Draw(io.Discard, picture.SVG); err != nil {
		return err
	}
	if f.dtwa {
		image.Approximation, err = approximationBeside(cmd, snapshot.Settings)
		if err != nil {
			return err
		}
	}
	image.Reference, err = f.findReference(cmd, snapshot.Settings)
	if err != nil {
		return err
	}
	return image.Draw(w, format)
}

func (f *pictureFlags) drawFamily(cmd *cobra.Command, w io.Writer, family *sweep.Family, format picture.Format) error {
	for _, name := range []string{"compare", "reference", "dtwa"} {
		if cmd.Flags().Changed(name) {
			return &quench.Error{Key: name, Problem: "is for the image of one run, and these are several"}
		}
	}
	return picture.Family{Family: family, Choices: f.choices}.Draw(w, format)
}

// comparedRuns returns those that --compare names, or else those that the dashboard drew beside the run at path.
func (f *pictureFlags) comparedRuns(cmd *cobra.Command, path string, s quench.Settings) ([]*engine.Snapshot, error) {
	if f.compare == nil {
		return history.ComparedWith(path, s), nil
	}
	var runs []*engine.Snapshot
	for _, name := range f.compare {
		if strings.EqualFold(name, "none") {
			continue
		}
		run, err := savedResults(cmd, history.PathOf(name))
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return runs, nil
}

func approximationBeside(cmd *cobra.Command, run quench.Settings) (*reference.Curves, error) {
	s, ok := reference.ApproximationBeside(run)
	if !ok {
		return nil, &quench.Error{Key: "dtwa", Problem: "needs a product start, and gives no Loschmidt rate"}
	}
	bar := newProgressBar(cmd)
	defer bar.clear()
	return reference.SolveApproximately(cmd.Context(), s, reference.Limits{}, stderrListener{cmd: cmd, bar: bar})
}

// findReference returns nil if none is wanted, or none can be had in time.
func (f *pictureFlags) findReference(cmd *cobra.Command, s quench.Settings) (*reference.Curves, error) {
	if f.reference <= 0 {
		return nil, nil
	}
	curves, hint, err := reference.Find(cmd.Context(), s, f.reference)
	if err == nil && hint != "" {
		sayNotices(cmd, hint)
	}
	return curves, err
}
