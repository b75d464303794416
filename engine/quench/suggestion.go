package quench

import (
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// synonyms are what other programs call our names, both folded.
var synonyms = map[string][]string{
	"gamma":     {"hx", "h", "g"},
	"j":         {"jz"},
	"lattice":   {"size", "shape", "l"},
	"sites":     {"n"},
	"boundary":  {"bc"},
	"periodic":  {"pbc"},
	"open":      {"obc"},
	"initial":   {"start"},
	"cat":       {"ghz"},
	"tmax":      {"tend", "time"},
	"dt":        {"timestep", "step"},
	"samples":   {"trajectories", "ntraj"},
	"loschmidt": {"lambda", "λ"},
	"mx":        {"sx"},
	"my":        {"sy"},
	"mz":        {"sz"},
	"workers":   {"threads", "jobs", "cores"},
}

// Suggestion returns the end of a Problem, "; did you mean NAME?", for the names nearest to a
// mistyped word. It is empty if none is within a slip or two, or if many are as near.
func Suggestion(word string, names []string) string {
	const (
		longestWord = 64 // bounds the work on edit distances
		mostNames   = 3
	)
	word = fold(word)
	if word == "" || len(word) > longestWord {
		return ""
	}

	var nearest []string
	least := math.Ceil(float64(len(word)) / 3) // a slip is allowed for every three letters
	for _, name := range names {
		distance := slips(word, fold(name))
		if distance < least {
			least = distance
			nearest = nil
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

// slips is the edit distance, except that swapped letters and a longer or shorter ending count as less than one.
func slips(word, name string) float64 {
	// Only the order of these matters: both rank before any other single slip.
	const swappedLetters, otherEnding = 0.5, 0.75
	const shortestStem = 3

	sharesStem := strings.HasPrefix(name, word) || strings.HasPrefix(word, name)
	switch {
	case word == name || slices.Contains(synonyms[name], word):
		return 0
	case slices.Equal(sortedLetters(word), sortedLetters(name)):
		return swappedLetters
	case sharesStem && min(len(word), len(name)) >= shortestStem:
		return otherEnding
	}

	distance := levenshtein.ComputeDistance(word, name)
	if hasNothingInCommon := distance >= max(len(word), len(name)); hasNothingInCommon {
		return math.Inf(1)
	}
	return float64(distance)
}

func sortedLetters(text string) []byte { return slices.Sorted(slices.Values([]byte(text))) }

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// fold maps the spellings of one name (t-max, T_MAX, tMax) to one.
func fold(name string) string {
	name = strings.ToLower(strings.TrimSpace(name))
	if !strings.ContainsAny(name, "-_ ") {
		return name
	}
	return separators.Replace(name)
}
