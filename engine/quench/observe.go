package quench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
)

var namedObservables = slices.Concat(
	observable.SiteMeans, observable.BondMeans, []string{"energy", "loschmidt", observable.Squeezing},
)

// axisObservables are examples of those that take any axes.
var axisObservables = []string{"each_z", "staggered_z", "variance_z", "corr_zz"}

var observeCodec = codec[[]string]{
	form:    "LIST",
	parse:   parseObservables,
	text:    func(names []string) string { return strings.Join(names, ",") },
	literal: func(names []string) string { return formatList(names, quote) },
}

// parseObservables reads names with commas between them, with or without the brackets and quotes of a list.
func parseObservables(v value) ([]string, error) {
	text := v.word()
	if len(text) > 2*maxObserveBytes { // with room for the spaces and quotes that reading drops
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

		meaning := withSortedFactors(name)
		if seen[meaning] {
			return nil, fmt.Errorf("lists %s twice", excerpt(name))
		}
		seen[meaning] = true

		names = append(names, name)
		length += len(name) + len(",")
		if len(names) > maxObservables || length > maxObserveBytes {
			return nil, errObserveLength
		}
	}

	if len(names) == 0 {
		return nil, errors.New("must list at least one observable, such as mx")
	}
	return names, nil
}

var errObserveLength = fmt.Errorf(
	"is too long; the limit is %d observables and %d characters",
	maxObservables, maxObserveBytes,
)

// withSortedFactors is the same for products that differ only in their order, since spins on different sites commute.
func withSortedFactors(name string) string {
	return strings.Join(slices.Sorted(strings.SplitSeq(name, "*")), "*")
}

var productSpelling = strings.NewReplacer("_", "", "^", "", "·", "*", "×", "*")

// parseObservable returns the name of a column: "sx_1 * sy_04" gives "sx1*sy4".
func parseObservable(word string) (string, error) {
	word = strings.TrimSpace(word)
	name, takesAxes := observable.Parse(word)
	if takesAxes && !name.IsInternal() || slices.Contains(namedObservables, word) {
		return word, nil
	}

	parts := strings.Split(productSpelling.Replace(word), "*")
	product := joinFormatted(parts, strings.TrimSpace, "*")
	factors, err := spin.ParseProduct(product, maxSites)
	switch {
	case err != nil && len(parts) > 1:
		return "", fmt.Errorf("in %s, %s", excerpt(word), excerpt(err.Error()))
	case err != nil:
		return "", unknownObservable(word)
	}
	return joinFormatted(factors, spin.Factor.Name, "*"), nil
}

func unknownObservable(word string) error {
	return fmt.Errorf(
		"%s is unknown; list, with commas, any of %s and products such as sz0 or sx1*sy4, or for any axes %s%s",
		excerpt(word),
		strings.Join(namedObservables, ", "),
		strings.Join(axisObservables, ", "),
		observableSuggestion(word),
	)
}

// observableSuggestion offers a name with the axes that the word ends in, or else with z.
func observableSuggestion(word string) string {
	stem := strings.TrimRight(word, "xyzn")
	axes := "zz" + strings.TrimPrefix(word, stem)

	names := slices.Clone(namedObservables)
	for _, example := range axisObservables {
		kind, exampleAxes, _ := strings.Cut(example, "_")
		lastAxes := axes[len(axes)-len(exampleAxes):]
		names = append(names, kind+"_"+lastAxes)
	}
	return Suggestion(word, names)
}
