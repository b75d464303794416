package quench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

var namedObservables = []string{"mx", "my", "mz", "zz", "energy", "loschmidt", observable.Squeezing}

// axisObservables are examples of those that take any axes.
var axisObservables = []string{"each_z", "staggered_z", "variance_z", "corr_zz"}

var observeCodec = codec[[]string]{
	form:    "LIST",
	parse:   parseObservables,
	text:    func(names []string) string { return strings.Join(names, ",") },
	literal: func(names []string) string { return formatList(names, quote) },
}

func parseObservables(v value) ([]string, error) {
	text := v.word()
	if len(text) > 2*maxObserveBytes {
		return nil, errObserveLength
	}
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var names []string
	seen := map[string]bool{}
	length := 0
	for word := range strings.SplitSeq(text, ",") {
		word = strings.Trim(strings.TrimSpace(word), `"'“”‘’`)
		if word == "" {
			continue
		}
		name, err := parseObservable(word)
		if err != nil {
			return nil, err
		}
		// Spins on different sites commute, so the order of the factors does not matter.
		meaning := strings.Join(slices.Sorted(strings.SplitSeq(name, "*")), "*")
		if seen[meaning] {
			return nil, fmt.Errorf("lists %s twice", excerpt(name))
		}
		seen[meaning] = true
		names, length = append(names, name), length+len(name)+1
		if len(names) > maxObservables || length > maxObserveBytes {
			return nil, errObserveLength
		}
	}
	if len(names) == 0 {
		return nil, errors.New("must list at least one observable, such as mx")
	}
	return names, nil
}

var errObserveLength = fmt.Errorf("is too long; the limit is %d observables and %d characters", maxObservables, maxObserveBytes)

var productSpelling = strings.NewReplacer("_", "", "^", "", "·", "*", "×", "*")

// parseObservable returns the name of a column: "Sx_1 * Sy_04" gives "sx1*sy4".
func parseObservable(word string) (string, error) {
	word = strings.TrimSpace(word)
	if name, takesAxes := observable.Parse(word); takesAxes && name.Kind != observable.Pairs || slices.Contains(namedObservables, word) {
		return word, nil
	}
	parts := strings.Split(productSpelling.Replace(word), "*")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	factors, err := spin.ParseProduct(strings.Join(parts, "*"), maxSites)
	if err != nil && len(parts) > 1 {
		return "", fmt.Errorf("in %s, %s", excerpt(word), excerpt(err.Error()))
	}
	if err != nil {
		return "", fmt.Errorf("%s is unknown; list, with commas, any of %s and products such as sz0 or sx1*sy4, or for any axes %s%s",
			excerpt(word), strings.Join(namedObservables, ", "), strings.Join(axisObservables, ", "), observableSuggestion(word))
	}
	for i, factor := range factors {
		parts[i] = factor.Name()
	}
	return strings.Join(parts, "*"), nil
}

// observableSuggestion offers a name with the axes that the word ends in, or else with z.
func observableSuggestion(word string) string {
	axes := "zz" + word[len(strings.TrimRight(word, "xyzn")):]
	names := slices.Clone(namedObservables)
	for _, example := range axisObservables {
		kind, zs, _ := strings.Cut(example, "_")
		names = append(names, kind+"_"+axes[len(axes)-len(zs):])
	}
	return Suggestion(word, names)
}
