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
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/reference"
)

// pictureFlags collects the flags of export that shape an image.
type pictureFlags struct {
	choices   picture.Run
	compare   []string
	reference time.Duration // to spend on it at most
}

var pictureFlagNames = []string{"panels", "time", "size", "no-caption", "compare", "reference"}

func addPictureFlags(cmd *cobra.Command) *pictureFlags {
	f := &pictureFlags{reference: reference.Quick}
	addFlag(cmd, "panels", "LIST", "the image's panels, in order: observables, norm, variance, reach; each_z@1.5 is the lattice at that time (default: all)", func(text string) error {
		f.choices.Panels = append(f.choices.Panels, strings.Fields(strings.ReplaceAll(strings.ToLower(text), ",", " "))...)
		if len(f.choices.Panels) == 0 {
			return errors.New("is empty")
		}
		return nil
	})
	addFlag(cmd, "time", "FROM:TO", "the times to draw, such as 0:2.5 or :2.5", func(text string) (err error) {
		f.choices.Time, err = parseTimeRange(text)
		return err
	})
	addFlag(cmd, "size", "SIZE", "the image's width, or width and height, in cm, mm, in or pt: 8.6cm, 3.4x2.5in", func(text string) (err error) {
		f.choices.Width, f.choices.Height, err = parseSize(text)
		return err
	})
	cmd.Flags().BoolVar(&f.choices.NoCaption, "no-caption", false, "leave out the image's title and caption")
	addFlag(cmd, "compare", "FILE", "also draw this run; repeat for up to four, or none (default: those beside it on the dashboard)", func(text string) error {
		f.compare = append(f.compare, text)
		if len(f.compare) > picture.MostCompared {
			return fmt.Errorf("is one too many; an image tells %d other runs apart", picture.MostCompared)
		}
		return nil
	})
	addFlag(cmd, "reference", "TIME", "the most time to spend on the exact or infinite-lattice curve, or none (default: 5s)", func(text string) (err error) {
		f.reference = 0
		if !strings.EqualFold(text, "none") {
			f.reference, err = parseDuration(text)
		}
		return err
	})
	return f
}

func refusePictureFlags(cmd *cobra.Command, format string) error {
	for _, name := range pictureFlagNames {
		if cmd.Flags().Changed(name) {
			return &quench.Error{Key: name, Problem: "shapes an image, and the format is " + format + "; give --format svg, png or pdf"}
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
	sizeForm  = regexp.MustCompile(`^([\d.]+)(cm|mm|in|pt)?(?:[x×]([\d.]+))?(cm|mm|in|pt)?$`)
	sizeUnits = map[string]vg.Length{"cm": vg.Centimeter, "mm": vg.Millimeter, "in": vg.Inch, "pt": 1}
)

func parseSize(text string) (width, height vg.Length, err error) {
	const largest = 100 * vg.Centimeter
	bad := errors.New("must be a width, or a width and height, up to 100cm and with a unit: 8.6cm, 86x60mm, 3.4x2.5in, 246pt")
	parts := sizeForm.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return 0, 0, bad
	}
	length := func(number, unit string) vg.Length {
		value, _ := strconv.ParseFloat(number, 64) // 0 if it is none
		return vg.Length(value) * sizeUnits[unit]
	}
	width, height = length(parts[1], cmp.Or(parts[2], parts[4])), length(parts[3], cmp.Or(parts[4], parts[2]))
	if width == 0 || height == 0 && parts[3] != "" || max(width, height) > largest {
		return 0, 0, bad
	}
	return width, height, nil
}

// draw writes the image of the run at path.
func (f *pictureFlags) draw(cmd *cobra.Command, w io.Writer, path string, snapshot *engine.Snapshot, format picture.Format) error {
	image := f.choices
	image.Snapshot = snapshot
	if f.compare == nil {
		image.Compared = history.ComparedWith(path, snapshot.Settings)
	}
	for _, name := range f.compare {
		if strings.EqualFold(name, "none") {
			continue
		}
		other, err := savedResults(cmd, history.PathOf(name))
		if err != nil {
			return err
		}
		image.Compared = append(image.Compared, other)
	}
	if err := image.Draw(io.Discard, picture.SVG); err != nil { // before the wait for a reference
		return err
	}
	if f.reference > 0 {
		var hint string
		var err error
		image.Reference, hint, err = reference.Find(cmd.Context(), snapshot.Settings, f.reference)
		if err != nil {
			return err
		}
		if hint != "" {
			sayNotices(cmd, hint)
		}
	}
	return image.Draw(w, format)
}
