package quench

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/observable"
)

// Derived is a column that is a formula of expectation values and of t, such as "<sz0*sz3> - <sz0>*<sz3>".
type Derived struct{ Name, Formula string }

const derivedKey = "derived"

// In a file, the formulas are a table. In a flag they are "name = formula", with semicolons between them.
var derivedCodec = codec[[]Derived]{
	form:    "NAME=FORMULA",
	parse:   parseDerived,
	text:    func(all []Derived) string { return joinFormatted(all, Derived.text, "; ") },
	literal: func(all []Derived) string { return "{" + joinFormatted(all, Derived.literal, ", ") + "}" },
}

func (d Derived) text() string    { return d.Name + " = " + d.Formula }
func (d Derived) literal() string { return d.Name + " = " + quote(d.Formula) }

func parseDerived(v value) ([]Derived, error) {
	entries, err := derivedEntries(v)
	if err != nil {
		return nil, err
	}
	if len(entries) > maxDerived {
		return nil, fmt.Errorf("has %d formulas; the limit is %d", len(entries), maxDerived)
	}

	var all []Derived
	length := 0
	for _, e := range entries {
		if err := checkDerivedName(e.name(), all); err != nil {
			return nil, entryError{entry: e, error: err}
		}
		e.value.isSaved = v.isSaved
		text, err := parseDerivedFormula(e.value)
		if err != nil {
			return nil, entryError{entry: e, error: err}
		}
		all = append(all, Derived{Name: e.name(), Formula: text})

		length += formula.Length(text)
		if length > maxDerivedBytes {
			return nil, fmt.Errorf("is too long; the limit is %d characters in all", maxDerivedBytes)
		}
	}
	return all, nil
}

// derivedEntries takes a table, or the text of a flag.
func derivedEntries(v value) ([]entry, error) {
	switch v.kind {
	case tableValue:
		return v.entries, nil
	case listValue:
		return nil, errors.New("must be a table of formulas")
	}

	var entries []entry
	for part := range strings.SplitSeq(v.text, ";") {
		if strings.TrimSpace(part) == "" {
			continue
		}
		name, text, hasName := strings.Cut(part, "=")
		if !hasName {
			return nil, errors.New("must be a name and a formula, such as conn = <sz0*sz3> - <sz0>*<sz3>")
		}
		entries = append(entries, entry{
			names: []string{strings.TrimSpace(name)},
			value: value{text: strings.Trim(text, `"' `)},
		})
	}
	return entries, nil
}

var (
	derivedName = regexp.MustCompile(`^[A-Za-z]\w{0,39}$`)
	// The other columns of tables.
	takenName = regexp.MustCompile(
		`^(t|norm|trusted|converged|logw_mean|logw_var|pairs_.*|.*_(err|trusted|step|step_bias))$`,
	)
)

// sharedNames are observables that released settings could name a derived column after. They clash only if observed.
var sharedNames = []string{"xx", "yy", "nn", "mn"}

func checkDerivedName(name string, earlier []Derived) error {
	lower := strings.ToLower(name)
	asObservable, err := parseObservable(lower)
	isObservable := err == nil && asObservable == lower && !slices.Contains(sharedNames, lower)
	isRepeated := slices.ContainsFunc(earlier, func(d Derived) bool { return strings.EqualFold(d.Name, name) })

	switch {
	case !derivedName.MatchString(name):
		return errors.New("needs a name of up to 40 letters, digits and underscores that starts with a letter")
	case isObservable || takenName.MatchString(lower):
		return errors.New("has the name of an observable or of another column of the table; choose another")
	case isRepeated:
		return errors.New("is given twice")
	}
	return nil
}

var angleBrackets = strings.NewReplacer("⟨", "<", "⟩", ">", "〈", "<", "〉", ">")

var errDerivedForm = errors.New("must be a formula of expectation values, " +
	"each one observable in angle brackets, such as <sz0*sz3> - <sz0>*<sz3>")

// parseDerivedFormula returns the formula with each observable spelled as its column.
func parseDerivedFormula(v value) (string, error) {
	text := angleBrackets.Replace(formulaText(v))
	if formula.Length(text) > observable.MaxDerivedLength {
		return "", fmt.Errorf("is longer than %d characters, the limit", observable.MaxDerivedLength)
	}
	text, err := withColumnNames(lowerLongNames(text))
	if err != nil {
		return "", err
	}

	if v.isSaved {
		text = spelledOut(text, observable.ParseDerived)
	}
	parsed, err := observable.ParseDerived(text)
	switch {
	case len(parsed.Observables) == 0:
		return "", errDerivedForm
	case isAmbiguity(err):
		return "", err
	case err != nil:
		return "", fmt.Errorf("%w, but %w", errDerivedForm, err)
	}
	return text, nil
}

// withColumnNames makes "< Sz_0 >" into "<sz0>". Of several faults it returns the last.
func withColumnNames(text string) (string, error) {
	var fault error
	text = observable.Bracket.ReplaceAllStringFunc(text, func(bracket string) string {
		name, err := parseExpectation(strings.ToLower(strings.Trim(bracket, "<>")))
		if err != nil {
			fault = err
		}
		return "<" + name + ">"
	})
	return text, fault
}

// parseExpectation is parseObservable for one that a formula can take.
func parseExpectation(word string) (string, error) {
	text, err := parseObservable(word)
	if err != nil {
		return "", err
	}
	if name, _ := observable.Parse(text); name.IsFamily() {
		return "", fmt.Errorf("%s is many columns; name one of them, such as <sz0> or <corr_zz_1>", text)
	}
	return text, nil
}

// Needs reports whether an observable is observed, or is in a derived formula.
func (s Settings) Needs(observed string) bool {
	return slices.Contains(s.Observe, observed) ||
		slices.ContainsFunc(s.Derived, func(d Derived) bool { return d.Needs(observed) })
}

// Needs reports whether the formula has an observable.
func (d Derived) Needs(observed string) bool { return strings.Contains(d.Formula, "<"+observed+">") }

// gatherDerived makes one table of dotted keys such as derived.conn.
func gatherDerived(entries []entry) []entry {
	var others []entry
	table := entry{names: []string{derivedKey}, value: value{kind: tableValue}}
	for _, e := range entries {
		if e.isDotted() && fold(e.names[0]) == derivedKey {
			table.value.entries = append(table.value.entries, e.inner())
			table.line = e.line
		} else {
			others = append(others, e)
		}
	}

	if len(table.value.entries) == 0 {
		return others
	}
	return append(others, table)
}
