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
	var d Derived
	if formula.Length(text) > MaxDerivedLength {
		return d, fmt.Errorf("it is longer than %d characters, the limit", MaxDerivedLength)
	}
	// Each bracket becomes a variable of the same length, so that errors find their place in the text.
	variables := []string{"t"}
	plain := Bracket.ReplaceAllStringFunc(text, func(bracket string) string {
		name := strings.Trim(bracket, "<> ")
		index := slices.Index(d.Observables, name)
		if index < 0 {
			index = len(d.Observables)
			d.Observables = append(d.Observables, name)
			variables = append(variables, formula.Hidden+string(firstLetter+rune(index)))
		}
		return fmt.Sprintf("%-*s", len(bracket), variables[index+1])
	})
	if strings.Contains(text, formula.Hidden) {
		return d, fmt.Errorf("%q is not arithmetic", formula.Hidden)
	}
	var err error
	d.Formula, err = formula.ParseLong(plain, text, variables...)
	return d, err
}
