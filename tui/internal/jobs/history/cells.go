package history

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// Headings names the columns of [Rows].
var Headings = []string{"quench", "lattice", "weiss", "step", "samples", "trusted", "state", "saved"}

// Rows describes runs for a list. Those of different settings never have the same first cell.
func Rows(entries []Entry) [][]string {
	rows := make([][]string, len(entries))
	alike := map[string][]int{}
	for i, entry := range entries {
		rows[i] = entry.cells()
		alike[rows[i][0]] = append(alike[rows[i][0]], i)
	}
	for _, members := range alike {
		for _, i := range members {
			if apart := setApart(entries, members, i); apart != "" {
				rows[i][0] = words.Shortened(rows[i][0], max(longestWithApart-len(apart), longestLabel/3)) + " " + apart
			}
		}
	}
	return rows
}

// setApart names the settings in which an entry differs from others, one for each of those. A long value is given as
// a number, that of the first entry to have it.
func setApart(entries []Entry, others []int, i int) string {
	const longestValue = 10
	var parts []string
	for _, k := range others {
		differences := group.Compare(entries[i].Asked, entries[k].Asked, "about", "samples", "paper")
		if len(differences) == 0 {
			continue
		}
		d := differences[0]
		part := d.Key + "=" + words.Clean(d.Here)
		if len(d.Here) > longestValue {
			first := slices.IndexFunc(others, func(other int) bool {
				return !slices.ContainsFunc(entries[i].Asked.Differences(entries[other].Asked),
					func(o quench.Difference) bool { return o.Key == d.Key })
			})
			part = d.Key + "#" + strconv.Itoa(first+1)
		}
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " ")
}

const longestLabel, longestWithApart = 24, 30

func (e Entry) baseName() string {
	if e.Name == "" {
		return ""
	}
	return filepath.Base(e.Name)
}

func (e Entry) cells() []string {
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
	base := quench.Default()
	if e.Name != "" {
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

	label := e.baseName() + " " + group.Compare(e.Asked, base, ignored...).Label("=", " ")
	return cmp.Or(words.Shortened(strings.TrimSpace(label), longestLabel), "-")
}
