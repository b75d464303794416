package overlay

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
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
	e, image := new(export), picture.Run{Snapshot: v.Snapshot, Reference: v.Jobs.Reference()}
	from, to := v.TimesInView()
	image.Time = &picture.Range{Min: from, Max: to}
	if row, atCursor := v.Cursor(); atCursor {
		image.Cursor = &v.Times[row]
	}
	for _, other := range v.Others {
		image.Compared = append(image.Compared, other.Snapshot)
	}
	repeatable := v.Session != nil && v.Session.Current.FromTheStart() || v.Watched != nil && isRepeatable(v.Watched)
	return Reply{next: e, Cmd: func() tea.Msg {
		return exported{e, writeExport(image, repeatable, "weiss-"+time.Now().Format("20060102-150405"))}
	}}
}

// isRepeatable reports whether one run gives the watched samples: its first ones, or all its shards.
func isRepeatable(watched *watch.View) bool {
	s := watched.Snapshot
	oneSeed := !slices.ContainsFunc(watched.Chunks, func(c engine.ChunkRange) bool { return c.Seed != s.Settings.Seed })
	return session.IsPrefix(watched.Chunks, s.Settings.Seed) || oneSeed && s.Progress.Samples >= s.Settings.Samples
}

// writeExport writes into the working folder, under a stem that no file there has yet.
func writeExport(image picture.Run, repeatable bool, stem string) export {
	for base, n := stem, 2; ; n++ {
		if taken, _ := filepath.Glob(stem + ".*"); len(taken) == 0 {
			break
		}
		stem = fmt.Sprintf("%s-%d", base, n)
	}
	result := export{repeatable: repeatable}
	write := func(extension string, content func(io.Writer) error) {
		if err := create(stem+extension, content); err != nil {
			result.err = errors.Join(result.err, err)
		} else {
			result.files = append(result.files, stem+extension)
		}
	}
	write(".csv", func(w io.Writer) error { return table.Write(w, image.Snapshot, table.CSV) })
	write(".png", func(w io.Writer) error { return image.Draw(w, picture.PNG) })
	settings := image.Settings
	if repeatable && image.Progress.Samples < settings.Samples {
		settings.Samples = image.Progress.Samples
	}
	var needsFile bool
	result.command, needsFile = words.RunCommand(settings, stem+".toml")
	if needsFile {
		write(".toml", func(w io.Writer) error {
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
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, fs.FileMode(0o666))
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
	if len(e.files) > 0 {
		folder, _ := os.Getwd()
		lines = append(v.Look.Wrap(theme.Muted, "Written to "+words.Clean(folder), width), v.Look.Wrap(theme.Good, strings.Join(e.files, "\n"), width)...)
	}
	if e.err != nil {
		lines = append(lines, v.Look.Wrap(theme.Danger, "Not written: "+words.Clean(e.err.Error()), width)...)
	}
	about := "This repeats these data, and is printed again when you quit:"
	if !e.repeatable {
		about = "No one command repeats shards or merged seeds. This one has their settings:"
	}
	lines = append(append(lines, ""), v.Look.Wrap(theme.Muted, about, width)...)
	return "Export", append(lines, v.Look.Wrap(theme.Strong, breakAtFlags(words.Clean(e.command), width), width)...)
}

// breakAtFlags continues a command over lines as a shell would read them, and keeps each flag whole.
func breakAtFlags(command string, width int) string {
	const continued = ` \`
	parts := strings.Split(command, " --")
	lines := parts[:1:1]
	for _, flag := range parts[1:] {
		if last := &lines[len(lines)-1]; len(*last+" --"+flag+continued) <= width {
			*last += " --" + flag
		} else {
			lines = append(lines, "--"+flag)
		}
	}
	return strings.Join(lines, continued+"\n")
}

func (e *export) press(v status.View, key tea.KeyPressMsg) Reply {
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
