package group

import (
	"slices"
	"strings"

	"weiss/engine/quench"
)

// Differences is what sets one run's settings apart from another's.
type Differences []quench.Difference

// Compare returns how s differs from base, leaving out some keys.
func Compare(s, base quench.Settings, ignored ...string) Differences {
	return slices.DeleteFunc(s.Differences(base), func(d quench.Difference) bool {
		return slices.Contains(ignored, d.Key)
	})
}

// Label writes each key and its value, as in "gamma=2 seed=5" for the separators "=" and " ".
func (differences Differences) Label(afterKey, afterValue string) string {
	parts := make([]string, len(differences))
	for i, d := range differences {
		parts[i] = d.Key + afterKey + d.Here
	}
	return strings.Join(parts, afterValue)
}

// SameRun reports whether two sets of settings give the same run, to whatever number of samples. An average
// goes on by its draws.
func SameRun(a, b quench.Settings) bool {
	if a.IsAverage() && b.IsAverage() {
		return len(Compare(a, b, "realizations", "about")) == 0
	}
	return len(Compare(a, b, "samples", "about")) == 0
}
