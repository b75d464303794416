// Package history keeps the dashboard's runs in the user's state folder, with notes on how each
// was last on screen. It lists them, and knows which to resume.
//
// The folder "runs" holds the run files: [NewPath] adds one and prunes the old. The folder "notes" beside it
// holds what a run file does not, and what is slow to read from it; any note may be lost without harm.
// Start with [List] and [ToResume].
package history

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"weiss/engine/quench"
)

const (
	stampLayout = "20060102-150405Z"
	extension   = ".weiss"
	// pointerName is the file that holds the path of the last run saved outside the history.
	pointerName = "last-out"
)

// NewPath reserves a fresh, empty file for a run with these settings, and prunes old ones.
func NewPath(s quench.Settings) (string, error) {
	dir, err := makeFolder()
	if err != nil {
		return "", err
	}
	prune(dir, maxFiles-1, maxBytes)
	pruneNotes()

	stamp := time.Now().UTC().Format(stampLayout)
	pattern := fmt.Sprintf("%s-%dspins-*%s", stamp, s.SiteCount(), extension)
	file, err := os.CreateTemp(dir, pattern)
	if err != nil {
		return "", fmt.Errorf("cannot add to the history of runs: %w", err)
	}
	return file.Name(), file.Close()
}

// Remember makes a run file of the user's choosing a candidate for [Latest]. It is a convenience,
// so it fails silently: a run that has its own file must not depend on a writable home folder.
func Remember(path string) {
	dir, err := makeFolder()
	if err != nil {
		return
	}
	if absolute, err := filepath.Abs(path); err == nil && filepath.Dir(absolute) != dir {
		_ = os.WriteFile(filepath.Join(dir, pointerName), []byte(absolute), 0o600)
	}
}

// remembered returns the path that was last given to Remember, and when.
func remembered() (path string, when time.Time, ok bool) {
	dir, err := folder()
	if err != nil {
		return "", when, false
	}
	pointer := filepath.Join(dir, pointerName)
	content, readErr := os.ReadFile(pointer)
	info, err := os.Stat(pointer)
	if readErr != nil || err != nil {
		return "", when, false
	}
	return string(content), info.ModTime(), true
}

// Latest returns the run that was saved last, in the history or at the remembered path.
func Latest() (string, error) {
	dir, err := folder()
	if err != nil {
		return "", err
	}
	runs, err := list(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read the history of runs: %w", err)
	}
	if path, _, ok := remembered(); ok {
		if info, err := os.Stat(path); err == nil {
			runs = append(runs, run{path: path, size: info.Size(), saved: info.ModTime()})
		}
	}

	var latest run
	for _, r := range runs {
		if r.size > 0 && r.saved.After(latest.saved) {
			latest = r
		}
	}
	if latest.path == "" {
		const problem = "no run is saved here yet; name a run file, or start a run with `weiss`"
		return "", &quench.Error{File: dir, Problem: problem}
	}
	return latest.path, nil
}

func makeFolder() (string, error) {
	dir, err := folder()
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", fmt.Errorf("cannot keep a history of runs (set XDG_STATE_HOME or give --out): %w", err)
	}
	return dir, nil
}

func folder() (string, error) {
	state := os.Getenv("XDG_STATE_HOME")
	var err error
	switch {
	case filepath.IsAbs(state): // the XDG specification says to ignore a relative one
	case runtime.GOOS == "windows":
		state, err = os.UserCacheDir()
	default:
		state, err = os.UserHomeDir()
		state = filepath.Join(state, ".local", "state")
	}
	if err != nil {
		return "", fmt.Errorf("no folder for the history of runs (set XDG_STATE_HOME): %w", err)
	}
	return filepath.Join(state, "weiss", "runs"), nil
}
