package formula

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/file"
)

// A source is a formula as the parser gets it, and letter for letter as its writer spelled it.
type source struct {
	text    string
	written []rune
	added   []int // the places of spaces that the writer did not put
}

// newSource parts the ? and the point in "t<1?.5:0", which the parser would take for one operator.
func newSource(text, written string) source {
	var s source
	var spaced []rune
	letters, spelled := []rune(text), []rune(written)
	for i, letter := range letters {
		if letter == '.' && i > 0 && letters[i-1] == '?' {
			s.added = append(s.added, len(spaced))
			spaced, s.written = append(spaced, ' '), append(s.written, ' ')
		}
		spaced, s.written = append(spaced, letter), append(s.written, spelled[i])
	}
	s.text = string(spaced)
	return s
}

const productAdvice = "write products with *, as in 2*cos(3*t)"

// syntaxError words the parser's complaint for one who knows arithmetic, and not the parser's language.
func (s source) syntaxError(syntax *file.Error) error {
	says := func(words string) bool { return strings.Contains(syntax.Message, words) }
	place := min(syntax.From, len(s.written))
	rest := string(s.written[place:])
	before := strings.TrimSpace(string(s.written[:place]))
	var advice string
	switch {
	case says("exceeds maximum"):
		return errors.New("it has too many numbers, names and operators, or too many brackets within each other")
	case says("invalid") && says("literal"):
		return errors.New("a number in it is too large or incomplete")
	case says("unrecognized character"):
		_, letter, _ := strings.Cut(syntax.Message, ": ")
		return fmt.Errorf("the character %s is not arithmetic", letter)
	case says("bad number"):
		advice = productAdvice
	case strings.Contains(strings.ReplaceAll(s.text, "||", ""), "|"):
		return errors.New("| is not arithmetic; write abs(a) for |a|, and a or b for either")
	case strings.Count(s.text, "?") > strings.Count(s.text, ":"):
		return errors.New("a ? in it lacks its colon; write a ? b : c")
	case says("EOF") || rest == "":
		return errors.New("it ends too early; check its brackets")
	case rest[0] == '=' || rest[0] == '>' && strings.HasSuffix(before, "<") && says("Operator"):
		advice = "the comparisons are <, <=, >, >=, == and !="
	case rest[0] == '&':
		advice = "write a and b for both"
	case rest[0] == ',':
		advice = "write a decimal point, as in 0.5, and commas only between a function's arguments"
	case says("Identifier") || says("Number") || says(`Bracket("(")`):
		advice = productAdvice
	default:
		advice = "check its brackets and operators"
	}
	added, _ := slices.BinarySearch(s.added, place)
	return fmt.Errorf("it cannot be read at character %d; %s", place-added+1, advice)
}
