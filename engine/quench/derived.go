package quench

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/observable"
)

// Derived is a column that is a formula of expectation values and of t, such as "<sz0*sz3> - <sz0>*<sz3>".
type Derived struct{ Name, Formula string }

const derivedKey = "derived"

// In a flag, the formulas are "name = formula", with semicolons between them.
var derivedCodec = codec[[]Derived]{
	form:  "NAME=FORMULA",
	parse: parseDerived,
	text: func(all []Derived) string {
		return joinDerived(all, "; ", func(formula string) string { return formula })
	},
	literal: func(all []Derived) string { return "{" + joinDerived(all, ", ", quote[string]) + "}" },
}

func joinDerived(all []Derived, between string, spell func(string) string) string {
	texts := make([]string, len(all))
	for i, d := range all {
		texts[i] = d.Name + " = " + spell(d.Formula)
	}
	return strings.Join(texts, between)
}

// An entryError is the fault of one entry in a table.
type entryError struct {
	entry
	error
}

func (e entryError) Error() string { return e.error.Error() }

func parseDerived(v value) ([]Derived, error) {
	entries := v.entries
	if v.kind == listValue {
		return nil, errors.New("must be a table of formulas")
	}
	for text := range strings.SplitSeq(v.text, ";") {
		name, formula, hasName := strings.Cut(text, "=")
		if hasName {
			entries = append(entries, entry{names: []string{strings.TrimSpace(name)}, value: value{text: strings.Trim(formula, `"' `)}})
		} else if strings.TrimSpace(text) != "" {
			return nil, errors.New("must be a name and a formula, such as conn = <sz0*sz3> - <sz0>*<sz3>")
		}
	}
	if len(entries) > maxDerived {
		return nil, fmt.Errorf("has %d formulas; the limit is %d", len(entries), maxDerived)
	}
	var all []Derived
	length := 0
	for _, e := range entries {
		d := Derived{Name: e.name()}
		err := checkDerivedName(d.Name, all)
		if err == nil {
			e.value.isSaved = v.isSaved
			d.Formula, err = parseDerivedFormula(e.value)
		}
		if err != nil {
			return nil, entryError{e, err}
		}
		all = append(all, d)
		length += formula.Length(d.Formula)
		if length > maxDerivedBytes {
			return nil, fmt.Errorf("is too long; the limit is %d characters in all", maxDerivedBytes)
		}
	}
	return all, nil
}

var (
	derivedName = regexp.MustCompile(`^[A-Za-z]\w{0,39}$`)
	// The other columns of tables.
	takenName = regexp.MustCompile(`^(t|norm|trusted|converged|logw_mean|logw_var|pairs_.*|.*_(err|trusted|step|step_bias))$`)
	brackets  = strings.NewReplacer("⟨", "<", "⟩", ">", "〈", "<", "〉", ">")
)

func checkDerivedName(name string, earlier []Derived) error {
	lower := strings.ToLower(name)
	meaning, notObservable := parseObservable(lower)
	switch {
	case !derivedName.MatchString(name):
		return errors.New("needs a name of up to 40 letters, digits and underscores that starts with a letter")
	case notObservable == nil && meaning == lower, takenName.MatchString(lower):
		return errors.New("has the name of an observable or of another column of the table; choose another")
	case slices.ContainsFunc(earlier, func(d Derived) bool { return strings.EqualFold(d.Name, name) }):
		return errors.New("is given twice")
	}
	return nil
}

// parseDerivedFormula returns the formula with each observable spelled as its column.
func parseDerivedFormula(v value) (string, error) {
	const form = "must be a formula of expectation values, each one observable in angle brackets, such as <sz0*sz3> - <sz0>*<sz3>"
	text := singleSpaced(formulaSpelling.Replace(brackets.Replace(width.Fold.String(v.String()))))
	if formula.Length(text) > observable.MaxDerivedLength {
		return "", fmt.Errorf("is longer than %d characters, the limit", observable.MaxDerivedLength)
	}
	var bad error
	text = observable.Bracket.ReplaceAllStringFunc(longName.ReplaceAllStringFunc(text, strings.ToLower), func(bracket string) string {
		name, err := parseObservable(strings.ToLower(strings.Trim(bracket, "<>")))
		switch family, _ := observable.Parse(name); {
		case err != nil:
			bad = err
		case name == "loschmidt":
			bad = errors.New("loschmidt is no expectation value, and a formula cannot take it")
		case family.IsFamily():
			bad = fmt.Errorf("%s is many columns; name one of them, such as <sz0> or <corr_zz_1>", name)
		}
		return "<" + name + ">"
	})
	if bad != nil {
		return "", bad
	}
	if v.isSaved {
		text = spelledOut(text, func(text string) error {
			_, err := observable.ParseDerived(text)
			return err
		})
	}
	parsed, err := observable.ParseDerived(text)
	switch {
	case len(parsed.Observables) == 0:
		return "", errors.New(form)
	case isAmbiguity(err):
		return "", err
	case err != nil:
		return "", fmt.Errorf("%s, but %w", form, err)
	}
	return text, nil
}

// gatherDerived makes one table of dotted keys such as derived.conn.
func gatherDerived(entries []entry) []entry {
	var others []entry
	table := entry{names: []string{derivedKey}, value: value{kind: tableValue}}
	for _, e := range entries {
		if len(e.names) == 1 || fold(e.names[0]) != derivedKey {
			others = append(others, e)
			continue
		}
		e.names, table.line = e.names[1:], e.line
		table.value.entries = append(table.value.entries, e)
	}
	if table.line == 0 {
		return others
	}
	return append(others, table)
}
