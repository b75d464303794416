// Package formula reads and evaluates arithmetic, such as "t < 1 ? 2*cos(3*t) : 0".
//
// It takes the grammar from expr-lang's parser, and nothing else: that library's compiler, virtual
// machine and built-in functions never run. A formula is a list of the operations in this package,
// all on float64, and evaluating it does each once.
package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// MaxLength is the limit on a formula's text, in bytes.
const MaxLength = 1000

// TimeAndPlace are the variables of a field: the time, and a site's number and position.
var TimeAndPlace = []string{"t", "i", "x", "y", "z"}

// misread matches what the parser would take for a comment, and 0_5, which it would take for 5.
var misread = regexp.MustCompile(`//|/\*|\b\d[\w.]*([-+]\d+)?_`)

// Parse reads a formula whose variables have the given names. Its errors start in lower case, and
// make sense after the formula's text.
func Parse(text string, variables ...string) (*Formula, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("it is longer than %d characters, the limit", MaxLength)
	}
	return ParseLong(text, variables...)
}

// Hidden starts the names of variables that stand for something else, and that errors do not list.
const Hidden = "$"

// ParseLong is [Parse] for a caller that has a limit of its own on the length.
func ParseLong(text string, variables ...string) (*Formula, error) {
	if found := misread.FindString(text); found != "" {
		return nil, fmt.Errorf("%q is not arithmetic", found)
	}
	tree, err := parser.Parse(text)
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		return nil, syntaxError(text, syntax)
	} else if err != nil {
		return nil, err
	}
	return convert(tree.Node, variables)
}

func syntaxError(text string, syntax *file.Error) error {
	letters := []rune(text)
	if strings.Contains(syntax.Message, "EOF") || syntax.From >= len(letters) {
		return errors.New("it ends too early; check its brackets")
	}
	return fmt.Errorf("it cannot be read at character %d; write products with *, as in 2*cos(3*t)", syntax.From+1)
}
