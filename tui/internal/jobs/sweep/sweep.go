// Package sweep runs one quench at many values of some settings.
//
// [ParseAxis] reads a --vary, and [New] makes a [Sweep] of the axes: a checked list of points. [Start] samples them,
// and saves each as an ordinary run file in a [Folder]. The results are a [Family], which is also what several run
// files make when they are looked at together. Start with [New].
package sweep

import (
	"fmt"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Sweep is the points to compute.
type Sweep struct {
	Keys    []string
	Points  []Point
	Notices []string // each once

	read Reader
}

// Point is one quench of a sweep.
type Point struct {
	Values   []string // by key
	Settings quench.Settings
}

// Reader returns the user's quench with some further flags.
type Reader func(overrides ...quench.Override) (s quench.Settings, notices []string, err error)

// New reads the settings of every point.
func New(axes []Axis, read Reader) (*Sweep, error) {
	combinations, err := Combinations(axes)
	if err != nil {
		return nil, err
	}

	s := &Sweep{Keys: Keys(axes), read: read}
	seen := map[string]bool{}
	for _, typed := range combinations {
		point, err := s.pointAt(s.Keys, typed)
		if err != nil {
			return nil, s.Blame(Point{Values: typed}, err)
		}
		label := Label(s.Keys, point.Values)
		if seen[label] {
			return nil, BadAxis(label, "is listed twice")
		}
		seen[label] = true
		s.Points = append(s.Points, point)
	}
	return s, nil
}

func (s *Sweep) pointAt(keys, typed []string) (Point, error) {
	overrides := make([]quench.Override, len(keys))
	for i, key := range keys {
		overrides[i] = quench.Override{Key: key, Text: typed[i]}
	}
	settings, notices, err := s.read(overrides...)
	if err != nil {
		return Point{}, err
	}
	s.Notice(notices...)

	settings.Vary = nil
	point := Point{Settings: settings}
	for i, key := range keys {
		if slices.Contains(settings.Columns(), key) {
			return Point{}, BadAxis(key, "is also the name of a derived column; rename that")
		}
		point.Values = append(point.Values, shortestSpelling(settings.Get(key), typed[i]))
	}
	return point, nil
}

// shortestSpelling prefers the settings' own spelling, so that 0.50 and 0.5 are one point, unless that is the whole
// content of a file.
func shortestSpelling(own, typed string) string {
	const longest = 40
	if own == "" || len(own) > max(longest, len(typed)) || strings.HasPrefix(typed, "@") {
		return typed
	}
	return own
}

// Notice adds those of the sentences that are new.
func (s *Sweep) Notice(sentences ...string) {
	for _, sentence := range sentences {
		if !slices.Contains(s.Notices, sentence) {
			s.Notices = append(s.Notices, sentence)
		}
	}
}

// CheckRuns returns the error of the first point that cannot be sampled.
func (s *Sweep) CheckRuns() error {
	for _, point := range s.Points {
		plan, err := engine.Preview(point.Settings)
		if err != nil {
			return s.Blame(point, err)
		}
		s.Notice(plan.Notices...)
	}
	return nil
}

// Blame names the point that an error is of.
func (s *Sweep) Blame(point Point, err error) error {
	return fmt.Errorf("at %s: %w", Label(s.Keys, point.Values), err)
}

// Label is as in "gamma=0.5 lattice=4x4".
func Label(keys, values []string) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = key + "=" + words.Clean(values[i])
	}
	return strings.Join(parts, " ")
}

// Goal returns the samples that a run of valid settings ends with, in all its draws.
func Goal(s quench.Settings) int64 {
	if plan, err := engine.Preview(s); err == nil {
		s = plan.Settings
	}
	return s.Samples * max(s.Realizations, 1)
}
