package model

// This file exists only for old run files. It uses nothing that the package does not export.

import (
	"slices"

	"weiss/engine/quench"
)

// SavedColumns is [NewColumns] for a run that has kept the given moments, or nil if they do not give
// its columns. A correlator keeps one mean where all sites are alike, and otherwise every site's. The
// run decided that, with a search for symmetries that may have found more or fewer than today's.
func SavedColumns(m *Model, s quench.Settings, kept []string) *Columns {
	kept = slices.Compact(slices.Sorted(slices.Values(kept)))

	noneAlike := m.AssumingSymmetries()
	allAlike := m.AssumingSymmetries(func(site int) int { return (site + 1) % m.Sites })
	for _, candidate := range []*Model{m, noneAlike, allAlike} {
		c, err := NewColumns(candidate, s)
		if err == nil && slices.Equal(slices.Sorted(slices.Values(c.Moments)), kept) {
			return c
		}
	}
	return nil
}
