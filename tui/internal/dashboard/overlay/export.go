package overlay

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/status"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/table"
	"weiss/tui/internal/report/words"
)

// export shows the files that were written, and the command that repeats the run.
type export struct {
	files      []string
	command    string
	err        error
	copied     bool
	repeatable bool // the command gives the very data that were written
}

type exported struct {
	overlay *export
	result  export
}

func (exported) forOverlay() {}

func openExport(v status.View) Reply {
	if v.Progress.Samples == 0 {
		return request(notice.Say("There is nothing to export yet."))
	}
	image := imageOfScreen(v)
	var write func(stem string) export
	if v.Sweep != nil {
		family := picture.Family{Family: v.Sweep.Family, Choices: image.Choices}
		write = func(stem string) export { return writeFamily(family, v.Paths, stem) }
	} else {
		repeatable := v.Session != nil && v.Session.Current.FromTheStart() ||
			v.Watched != nil && isRepeatable(v.Watched)
		write = func(stem string) export { return writeExport(image, repeatable, stem) }
	}

	e := new(export)
	return Reply{next: e, Cmd: func() tea.Msg {
		return exported{overlay: e, result: write(unusedStem("weiss-" + time.Now().Format("20060102-150405")))}
	}}
}

func writeFamily(image picture.Family, paths []string, stem string) export {
	result := export{repeatable: true, command: "weiss export"}
	for _, path := range paths {
		absolute, _ := filepath.Abs(path)
		result.command += " " + words.ShellQuote(absolute)
	}
	result.write(stem+".csv", func(w io.Writer) error { return table.WriteFamily(w, image.Family, table.CSV) })
	result.writeImages(stem, image.Draw)
	return result
}

func (e *export) write(name string, content func(io.Writer) error) {
	if err := create(name, content); err != nil {
		e.err = errors.Join(e.err, err)
	} else {
		e.files = append(e.files, name)
	}
}

// writeImages writes one to look at, and one in vectors for a paper.
func (e *export) writeImages(stem string, draw func(io.Writer, picture.Format) error) {
	for _, format := range []picture.Format{picture.PNG, picture.PDF} {
		e.write(stem+"."+string(format), func(w io.Writer) error { return draw(w, format) })
	}
}

// imageOfScreen has the runs, the times and the cursor that are in view.
func imageOfScreen(v status.View) picture.Run {
	image := picture.Run{Snapshot: v.Snapshot, Reference: v.Jobs.Reference(), Approximation: v.Jobs.Approximation()}
	from, to := v.TimesInView()
	image.Time = &picture.Range{Min: from, Max: to}
	if row, atCursor := v.Cursor(); atCursor {
		image.Cursor = &v.Times[row]
	}
	for _, other := range v.Others {
		image.Compared = append(image.Compared, other.Snapshot)
	}
	return image
}

// isRepeatable reports whether one run gives the watched samples: its first ones, or all its shards.
func isRepeatable(watched *watch.View) bool {
	s := watched.Snapshot
	hasOtherSeed := func(c engine.ChunkRange) bool { return c.Seed != s.Settings.Seed }
	whole := !slices.ContainsFunc(watched.Chunks, hasOtherSeed) && s.Progress.Samples >= s.Progress.Goal
	return whole || session.IsPrefix(watched.Chunks, s.Settings.Seed)
}

// unusedStem numbers a name if any file in the working folder has it, whatever its extension.
func unusedStem(name string) string {
	stem := name
	for n := 2; ; n++ {
		if taken, _ := filepath.Glob(stem + ".*"); len(taken) == 0 {
			return stem
		}
		stem = fmt.Sprintf("%s-%d", name, n)
	}
}

// writeExport writes the table and the image into the working folder, and the settings if the command needs a file.
func writeExport(image picture.Run, repeatable bool, stem string) export {
	result := export{repeatable: repeatable}
	result.write(stem+".csv", func(w io.Writer) error { return table.Write(w, image.Snapshot, table.CSV) })
	result.writeImages(stem, image.Draw)

	settings := image.Settings
	if repeatable && settings.IsAverage() {
		settings.Realizations = image.Draws
	} else if repeatable && image.Progress.Samples < settings.Samples {
		settings.Samples = image.Progress.Samples
	}
	command, needsFile := words.RunCommand(settings, stem+".toml")
	result.command = command
	if needsFile {
		result.write(stem+".toml", func(w io.Writer) error {
			_, err := io.WriteString(w, settings.TOML())
			return err
		})
	}
	return result
}

// create never replaces a file, and leaves no partial one.
func create(name string, content func(io.Writer) error) error {
	var data bytes.Buffer
	if err := content(&data); err != nil {
		return err
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = data.WriteTo(file)
	err = errors.Join(err, file.Close())
	if err != nil {
		_ = os.Remove(name)
	}
	return err
}

func (e *export) view(v status.View, width, _ int) (string, []string) {
	const widest = 100
	width = min(width, widest)
	if e.command == "" {
		return "Export", []string{v.Look.Paint(theme.Muted, "Writing the table and the image…")}
	}

	var lines []string
	paragraph := func(ink theme.Ink, text string) { lines = append(lines, v.Look.Wrap(ink, text, width)...) }
	if len(e.files) > 0 {
		folder, _ := os.Getwd()
		paragraph(theme.Muted, "Written to "+words.Clean(folder))
		paragraph(theme.Good, strings.Join(e.files, "\n"))
	}
	if e.err != nil {
		paragraph(theme.Danger, "Not written: "+words.Clean(e.err.Error()))
	}

	lines = append(lines, "")
	if e.repeatable {
		paragraph(theme.Muted, "This repeats these data, and is printed again when you quit:")
	} else {
		paragraph(theme.Muted, "No one command repeats shards or merged seeds. This one has their settings:")
	}
	paragraph(theme.Strong, breakAtFlags(words.Clean(e.command), width))
	return "Export", lines
}

// breakAtFlags continues a command over lines as a shell would read them, and keeps each flag whole.
func breakAtFlags(command string, width int) string {
	const continued = ` \`
	parts := strings.Split(command, " --")
	lines := []string{parts[0]}
	for _, flag := range parts[1:] {
		if last := &lines[len(lines)-1]; len(*last+" --"+flag+continued) <= width {
			*last += " --" + flag
		} else {
			lines = append(lines, "--"+flag)
		}
	}
	return strings.Join(lines, continued+"\n")
}

func (e *export) press(_ status.View, key tea.KeyPressMsg) Reply {
	switch key.String() {
	case "c":
		e.copied = true
		return Reply{Cmd: tea.SetClipboard(e.command)}
	case "enter", "x":
		return closeWith()
	}
	return Reply{}
}

func (e *export) hints() []keymap.Hint {
	if e.copied {
		return []keymap.Hint{{Key: "c", Word: "sent to the terminal's clipboard"}}
	}
	return []keymap.Hint{{Key: "c", Word: "copy the command"}}
}
