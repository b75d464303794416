package formula

import (
	"errors"
	"fmt"
	"regexp"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// MaxLength is the limit on a formula's [Length].
const MaxLength = 1000

var (
	// TimeAndPlace are the variables of a field: the time, and a site's number and position.
	TimeAndPlace = []string{"t", "i", "x", "y", "z", Random}
	// TimeAndPair are those of a coupling. They add the later site of the pair, and the step to it with its length.
	TimeAndPair = []string{"t", "i", "x", "y", "z", "k", "dx", "dy", "dz", "r", Random}
)

// misread matches what the parser would take for a comment, and 0_5, which it would take for 5.
var misread = regexp.MustCompile(`//|/\*|\b\d[\w.]*([-+]\d+)?_`)

// Parse reads a formula whose variables have the given names. Its errors start in lower case, and
// make sense after the formula's text.
func Parse(text string, variables ...string) (*Formula, error) {
	if Length(text) > MaxLength {
		return nil, fmt.Errorf("it is longer than %d characters, the limit", MaxLength)
	}
	return ParseLong(text, text, variables...)
}

// Hidden starts the names of variables that stand for something else, and that errors do not list.
const Hidden = "$"

// ParseLong is [Parse] for a caller that has a limit of its own on the length. Errors quote from written,
// which has the same number of characters as text, and differs only in how it spells variables.
func ParseLong(text, written string, variables ...string) (*Formula, error) {
	if found := misread.FindString(text); found != "" {
		return nil, fmt.Errorf("%q is not arithmetic", found)
	}

	source := newSource(text, written)
	tree, err := parser.Parse(source.text)
	if syntax, isSyntax := errors.AsType[*file.Error](err); isSyntax {
		return nil, source.syntaxError(syntax)
	}
	if err != nil {
		return nil, err
	}

	f, err := convert(tree.Node, variables)
	if err != nil {
		return nil, err
	}
	if err := source.checkAmbiguities(); err != nil {
		return nil, err
	}
	return f, nil
}
