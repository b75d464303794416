package quench

import (
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// synonyms are what other programs call our names, both folded.
var synonyms = map[string]string{
	"hx": "gamma", "h": "gamma", "g": "gamma", "jz": "j", "size": "lattice", "shape": "lattice", "l": "lattice", "n": "sites",
	"bc": "boundary", "pbc": "periodic", "obc": "open", "start": "initial", "ghz": "cat", "tend": "tmax", "time": "tmax",
	"timestep": "dt", "step": "dt", "trajectories": "samples", "ntraj": "samples", "lambda": "loschmidt", "λ": "loschmidt",
	"sx": "mx", "sy": "my", "sz": "mz", "threads": "workers", "jobs": "workers", "cores": "workers",
}

// Suggestion returns the end of a Problem, "; did you mean NAME?", for the names nearest to a
// mistyped word. It is empty if none is within a slip or two, or if many are as near.
func Suggestion(word string, names []string) string {
	const longestWord, mostNames = 64, 3
	word = fold(word)
	if word == "" || len(word) > longestWord {
		return ""
	}
	var nearest []string
	least := float64(len(word))/3 + 0.9
	for _, name := range names {
		distance := slips(word, fold(name))
		if distance < least {
			nearest, least = nil, distance
		}
		if distance == least {
			nearest = append(nearest, name)
		}
	}
	if len(nearest) == 0 || len(nearest) > mostNames {
		return ""
	}
	return "; did you mean " + strings.Join(nearest, " or ") + "?"
}

// slips is the edit distance, except that swapped letters and a longer or shorter ending count as
// less than one.
func slips(word, name string) float64 {
	sorted := func(text string) []byte { return slices.Sorted(slices.Values([]byte(text))) }
	switch {
	case word == name || synonyms[word] == name:
		return 0
	case slices.Equal(sorted(word), sorted(name)):
		return 0.5
	case min(len(word), len(name)) >= 3 && (strings.HasPrefix(name, word) || strings.HasPrefix(word, name)):
		return 0.75
	}
	distance := levenshtein.ComputeDistance(word, name)
	if distance >= max(len(word), len(name)) {
		return math.Inf(1)
	}
	return float64(distance)
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// fold maps the spellings of one name (t-max, T_MAX, tMax) to one.
func fold(name string) string {
	name = strings.ToLower(strings.TrimSpace(name))
	if !strings.ContainsAny(name, "-_ ") {
		return name
	}
	return separators.Replace(name)
}
