package history

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"weiss/engine/quench"
)

// maxSweeps is a round figure, as are the limits on single runs.
const maxSweeps = 20

var sweepName = regexp.MustCompile(`^[0-9a-f]{12}$`)

// SweepFolder returns where the dashboard keeps a sweep of these points, whatever their samples, so that the same
// command carries on. It removes the sweeps that were opened longest ago.
func SweepFolder(keys []string, points []quench.Settings) (string, error) {
	runs, err := makeFolder()
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	fmt.Fprintln(hash, keys)
	for _, s := range points {
		s.Samples = 0
		s.Realizations = min(s.Realizations, 2) // an average stays one
		fmt.Fprintln(hash, s.TOML())
	}

	sweeps := filepath.Join(filepath.Dir(runs), "sweeps")
	name := fmt.Sprintf("%x", hash.Sum(nil)[:6])
	pruneSweeps(sweeps, name)
	return filepath.Join(sweeps, name), nil
}

func pruneSweeps(dir, wanted string) {
	entries, _ := os.ReadDir(dir)
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool {
		return !e.IsDir() || !sweepName.MatchString(e.Name()) || e.Name() == wanted
	})
	changed := func(e os.DirEntry) time.Time {
		if info, err := e.Info(); err == nil {
			return info.ModTime()
		}
		return time.Now()
	}
	slices.SortFunc(entries, func(a, b os.DirEntry) int { return changed(b).Compare(changed(a)) })
	for _, old := range entries[min(len(entries), maxSweeps-1):] {
		_ = os.RemoveAll(filepath.Join(dir, old.Name()))
	}
}
