package observable

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"weiss/engine/internal/model/formula"
)

// MaxDerivedLength is the limit on the [formula.Length] of a derived formula.
const MaxDerivedLength = 20_000

// Bracket matches an expectation value, and in its group the observable. It leaves comparisons
// such as "1 < t and t > 2" alone.
var Bracket = regexp.MustCompile(`<\s*([A-Za-z][\w^]*(?:\s*\*\s*[A-Za-z][\w^]*)*)\s*>`)

// firstLetter starts a run of 20,000 letters, so that every observable has a variable as short as any bracket.
const firstLetter = '\u4e00'

// Derived is a formula of expectation values. Its variables are the time and then the Observables.
type Derived struct {
	*formula.Formula
	Observables []string
}

// ParseDerived reads a formula such as "<sz0*sz3> - <sz0>*<sz3>". It does not check the observables.
func ParseDerived(text string) (Derived, error) {
	if formula.Length(text) > MaxDerivedLength {
		return Derived{}, fmt.Errorf("it is longer than %d characters, the limit", MaxDerivedLength)
	}

	plain, observables := replaceBrackets(text)
	d := Derived{Observables: observables}
	if strings.Contains(text, formula.Hidden) {
		return d, fmt.Errorf("%q is not arithmetic", formula.Hidden)
	}

	variables := []string{"t"}
	for index := range observables {
		variables = append(variables, variableOf(index))
	}
	var err error
	d.Formula, err = formula.ParseLong(plain, text, variables...)
	return d, err
}

// replaceBrackets puts a variable in place of each expectation value, and lists the distinct observables. A variable
// is padded to the length of its bracket, so that errors find their place in the text.
func replaceBrackets(text string) (plain string, observables []string) {
	plain = Bracket.ReplaceAllStringFunc(text, func(bracket string) string {
		name := strings.Trim(bracket, "<> ")
		index := slices.Index(observables, name)
		if index < 0 {
			index = len(observables)
			observables = append(observables, name)
		}
		return fmt.Sprintf("%-*s", len(bracket), variableOf(index))
	})
	return plain, observables
}

// variableOf names the variable of a formula's observable, in a way that no user can write.
func variableOf(index int) string { return formula.Hidden + string(firstLetter+rune(index)) }
