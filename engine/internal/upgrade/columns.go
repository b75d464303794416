package upgrade

import (
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/quench"
)

// Columns is [model.NewColumns] for a run that has kept the given moments, or nil if they do not give
// its columns. A correlator keeps one mean where all sites are alike, and otherwise every site's. The
// run decided that, with a search for symmetries that may have found more or fewer than today's.
func Columns(m *model.Model, s quench.Settings, kept []string) *model.Columns {
	kept = slices.Compact(slices.Sorted(slices.Values(kept)))

	noneAlike := m.AssumingSymmetries()
	allAlike := m.AssumingSymmetries(func(site int) int { return (site + 1) % m.Sites })
	for _, candidate := range []*model.Model{m, noneAlike, allAlike} {
		c, err := model.NewColumns(candidate, s)
		if err == nil && slices.Equal(slices.Sorted(slices.Values(c.Moments)), kept) {
			return c
		}
	}
	return nil
}
