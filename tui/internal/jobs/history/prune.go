package history

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"time"

	"weiss/engine/runfile"
)

// The limits on the history are round figures, which trade the user's disk against how far back it goes.
const (
	maxFiles = 50
	maxBytes = 512 << 20
	// keptForLength runs are kept for being long, so that a minute of tuning cannot push out a night's work.
	keptForLength = 10
)

type run struct {
	path           string
	size           int64
	started, saved time.Time
}

func (r run) length() time.Duration { return r.saved.Sub(r.started) }

// list returns the files that NewPath named, and none that the user put beside them.
func list(dir string) ([]run, error) {
	entries, err := os.ReadDir(dir)
	var runs []run
	for _, entry := range entries {
		name := entry.Name()
		started, err := startOf(name)
		if err != nil || filepath.Ext(name) != extension || !entry.Type().IsRegular() {
			continue
		}
		if info, err := entry.Info(); err == nil {
			path := filepath.Join(dir, name)
			runs = append(runs, run{path: path, size: info.Size(), started: started, saved: info.ModTime()})
		}
	}
	return runs, err
}

// prune keeps the newest run, then the longest few, then the newest of the rest, as far as they fit.
// What it cannot remove is left for the next time.
func prune(dir string, files int, bytes int64) {
	runs, _ := list(dir)
	if len(runs) == 0 {
		return
	}

	newestFirst := func(a, b run) int { return b.saved.Compare(a.saved) }
	longestFirst := func(a, b run) int { return cmp.Compare(b.length(), a.length()) }
	slices.SortFunc(runs, newestFirst)
	slices.SortStableFunc(runs[1:], longestFirst)
	slices.SortFunc(runs[min(len(runs), 1+keptForLength):], newestFirst)

	for i, r := range runs {
		if i == 0 || files > 0 && r.size <= bytes {
			files--
			bytes -= r.size
		} else if !runfile.InUse(r.path) { // Remove refuses too, but may first wait on another host
			_ = runfile.Remove(r.path)
		}
	}
}

func startOf(name string) (time.Time, error) {
	return time.Parse(stampLayout, name[:min(len(name), len(stampLayout))])
}
