package history

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/presets"
	"weiss/tui/internal/report/words"
)

// Entry is a saved run.
type Entry struct {
	Path     string
	ID       string          // stands for Path on a command line; empty outside the history
	Name     string          // of its preset or settings file, if known
	Asked    quench.Settings // as the user gave them if that is known, and else Settings
	Filled   bool            // Asked has no defaults left open
	Settings quench.Settings
	Shard    engine.Shard
	Progress engine.Progress
	Trusted  float64 // the last trusted time, of the verdict
	Saved    time.Time
	InUse    bool
}

// summary spares reading a run file's sums again while it has this size and time.
type summary struct {
	Size     int64
	Saved    time.Time
	Settings text
	Shard    engine.Shard
	Progress engine.Progress
	Trusted  float64
}

// List returns the runs in the history, and those with files of their own that were on screen or
// started last. The last saved comes first. A file that cannot be read is named in the error, and left out.
func List() ([]Entry, error) {
	var entries []Entry
	var problems []error
	for _, path := range knownPaths() {
		if entry, err := Describe(path); err == nil {
			entries = append(entries, entry)
		} else if !errors.Is(err, fs.ErrNotExist) {
			problems = append(problems, err)
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return b.Saved.Compare(a.Saved) })
	return entries, errors.Join(problems...)
}

func knownPaths() []string {
	var paths []string
	if dir, err := folder(); err == nil {
		runs, _ := list(dir)
		for _, r := range runs {
			paths = append(paths, Canonical(r.path))
		}
	}
	for _, s := range screens() {
		paths = append(paths, s.Stored.Run.Path)
	}
	if path, _, ok := remembered(); ok {
		paths = append(paths, Canonical(path))
	}
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return !holdsData(path) })
}

// Describe returns the entry of one run file.
func Describe(path string) (Entry, error) {
	known, settings, err := summarise(path)
	if err != nil {
		return Entry{}, err
	}
	entry := Entry{
		Path:     path,
		ID:       ID(path),
		Name:     PresetBehind(settings),
		Asked:    settings,
		Filled:   true,
		Settings: settings,
		Shard:    known.Shard,
		Progress: known.Progress,
		Trusted:  known.Trusted,
		Saved:    known.Saved,
		InUse:    runfile.InUse(path),
	}
	if shown, ok := ShownAs(path, settings); ok {
		entry.Name = shown.Name
		entry.Filled = shown.Filled
		entry.Asked = shown.Asked
		entry.Asked.Samples = settings.Samples
	}
	return entry, nil
}

// summarise reads a run file only if its note is out of date, and then writes a new one.
func summarise(path string) (summary, quench.Settings, error) {
	info, err := os.Stat(path)
	if err != nil {
		return summary{}, quench.Settings{}, err
	}
	noted, _ := readNote[summary](summaryNote.file(path))
	settings, parsed := noted.Settings.settings()
	if parsed && noted.Size == info.Size() && noted.Saved.Equal(info.ModTime()) {
		return noted, settings, nil
	}

	state, err := runfile.Read(path)
	if err != nil {
		return summary{}, quench.Settings{}, err
	}
	fresh := summary{
		Size:     info.Size(),
		Saved:    info.ModTime(),
		Settings: textOf(state.Settings),
		Shard:    state.Shard,
		Progress: state.Progress(),
		Trusted:  trustedTo(state),
	}
	writeNote(summaryNote.file(path), fresh)
	return fresh, state.Settings, nil
}

func trustedTo(state *engine.State) float64 {
	snapshot, err := state.Snapshot()
	if err != nil {
		return math.NaN()
	}
	return words.LeadingForecast(snapshot).TrustedTo
}

// ID returns the random digits that end the name of a file in the history, and "" for any other file.
func ID(path string) string {
	dir, err := folder()
	if err != nil || Canonical(filepath.Dir(path)) != Canonical(dir) {
		return ""
	}
	name := filepath.Base(path)
	if _, err := startOf(name); err != nil {
		return ""
	}
	return strings.TrimSuffix(name[strings.LastIndex(name, "-")+1:], extension)
}

// PathOf returns the file that a name stands for: the file of that name, or else the run with that ID.
func PathOf(name string) string {
	if _, err := os.Lstat(name); err == nil {
		return name
	}
	dir, err := folder()
	if err != nil {
		return name
	}
	runs, _ := list(dir)
	for _, r := range runs {
		if ID(r.path) == name {
			return r.path
		}
	}
	return name
}

// PresetBehind returns the preset that settings were made from, if they still carry its line.
func PresetBehind(s quench.Settings) string {
	for _, name := range presets.Names() {
		if preset, err := presets.Load(name); err == nil && preset.About == s.About {
			return name
		}
	}
	return ""
}
