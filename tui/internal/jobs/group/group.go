// Package group holds several runs that are looked at together, and says what sets them apart.
//
// The combinations of a scan, the fields in a race and the dashboard's table of runs are each a
// [Group]. Whoever starts or reads the runs owns them. A group asks only for a name and the latest
// snapshot, which has the settings and the state, so a [Member] may be live, finished or in a file.
//
// Start with [Group]. The file differences.go compares the settings of two runs.
package group

import (
	"slices"
	"strconv"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
)

// Member is one run. The shards in a folder add up to one run, and so are one member.
type Member interface {
	// Shown returns what the user calls the run, and its latest results, which are nil until there are some.
	Shown() (name string, latest *engine.Snapshot)
}

// Group is runs that have results, in the order in which they are shown. The others are compared with the first.
type Group[M Member] []M

// Snapshots returns the latest results of each member.
func (g Group[M]) Snapshots() []*engine.Snapshot {
	snapshots := make([]*engine.Snapshot, len(g))
	for i, member := range g {
		_, snapshots[i] = member.Shown()
	}
	return snapshots
}

// Named returns the members of this name: on the dashboard, those made from one preset or file.
func (g Group[M]) Named(name string) Group[M] {
	return slices.DeleteFunc(slices.Clone(g), func(member M) bool {
		own, _ := member.Shown()
		return own != name
	})
}

// Varied returns the keys of the settings in which some members differ, in the order of a settings file.
func (g Group[M]) Varied() []string {
	snapshots := g.Snapshots()
	var keys []string
	for _, key := range quench.Keys() {
		differs := func(s *engine.Snapshot) bool {
			return s.Settings.Get(key.Name) != snapshots[0].Settings.Get(key.Name)
		}
		if slices.ContainsFunc(snapshots, differs) {
			keys = append(keys, key.Name)
		}
	}
	return keys
}

// Split parts the group into those whose members differ in no setting but the given ones. It keeps their order.
func (g Group[M]) Split(mayDiffer ...string) []Group[M] {
	mustAgree := slices.DeleteFunc(slices.Clone(quench.Keys()), func(key quench.Key) bool {
		return slices.Contains(mayDiffer, key.Name)
	})

	var parts []Group[M]
	partWith := map[string]int{} // by the values that must agree
	for i, snapshot := range g.Snapshots() {
		var values strings.Builder
		for _, key := range mustAgree {
			values.WriteString(strconv.Quote(snapshot.Settings.Get(key.Name)))
		}

		part, known := partWith[values.String()]
		if !known {
			part = len(parts)
			partWith[values.String()] = part
			parts = append(parts, nil)
		}
		parts[part] = append(parts[part], g[i])
	}
	return parts
}
