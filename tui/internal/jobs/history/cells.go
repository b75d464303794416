package history

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// Headings names the columns of [Entry.Cells].
var Headings = []string{"quench", "lattice", "weiss", "step", "samples", "trusted", "state", "saved"}

// Cells describes the run for a list.
func (e Entry) Cells() []string {
	return []string{
		e.quench(),
		cmp.Or(e.Settings.Get("lattice"), strconv.Itoa(e.Settings.SiteCount())),
		string(e.Settings.Weiss),
		e.step(),
		words.Count(float64(e.Progress.Samples)) + "/" + words.Count(float64(e.Progress.Goal)),
		words.Rounded(e.Trusted, 4),
		e.state(),
		e.savedAt(),
	}
}

func (e Entry) step() string {
	if e.Settings.Dt > 0 {
		return words.Rounded(e.Settings.Dt, 4)
	}
	return "auto" // the run was left before its pilots had ended
}

func (e Entry) state() string {
	switch {
	case e.InUse:
		return "in use"
	case e.Progress.Status == engine.Complete:
		return "done"
	}
	return "stopped"
}

func (e Entry) savedAt() string {
	const recent = 20 * time.Hour // under a day, so that the time of day is not taken for today's
	if time.Since(e.Saved) < recent {
		return e.Saved.Local().Format("15:04")
	}
	return e.Saved.Local().Format("Jan 2")
}

// quench is the name of the preset or file, with the settings that depart from a preset, or from the
// defaults where there is no name.
func (e Entry) quench() string {
	const longest = 24
	name := ""
	base := quench.Default()
	if e.Name != "" {
		name = filepath.Base(e.Name)
		base = e.Asked // a settings file may have changed since, so nothing is said to depart from it
		if preset, err := presets.Load(e.Name); err == nil {
			base = preset
		}
	}

	ignored := []string{"about", "lattice", "sites", "weiss", "dt", "samples"} // most have columns of their own
	if e.Filled {
		// The engine may have chosen these.
		ignored = append(ignored, "gauge", "tile", "scheme", "noise", "estimator", "block", "batches")
		if e.Asked.Get("delay") == "0" {
			ignored = append(ignored, "delay")
		}
	}

	label := name + " " + group.Compare(e.Asked, base, ignored...).Label("=", " ")
	return cmp.Or(words.Shortened(strings.TrimSpace(label), longest), "-")
}
