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
	text        string
	written     []rune
	addedSpaces []int // the places of spaces that the writer did not put
}

// newSource parts the ? and the point in "t<1?.5:0", which the parser would take for one operator.
func newSource(text, written string) source {
	letters := []rune(text)
	writtenLetters := []rune(written)

	var s source
	var spaced []rune
	for i, letter := range letters {
		if letter == '.' && i > 0 && letters[i-1] == '?' {
			s.addedSpaces = append(s.addedSpaces, len(spaced))
			spaced = append(spaced, ' ')
			s.written = append(s.written, ' ')
		}
		spaced = append(spaced, letter)
		s.written = append(s.written, writtenLetters[i])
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

	switch {
	case says("exceeds maximum"):
		return errors.New("it has too many numbers, names and operators, or too many brackets within each other")
	case says("invalid") && says("literal"):
		return errors.New("a number in it is too large or incomplete")
	case says("unrecognized character"):
		_, letter, _ := strings.Cut(syntax.Message, ": ")
		return fmt.Errorf("the character %s is not arithmetic", letter)
	case says("bad number"): // as in "2t"
		return s.unreadableAt(place, productAdvice)
	case strings.Contains(strings.ReplaceAll(s.text, "||", ""), "|"):
		return errors.New("| is not arithmetic; write abs(a) for |a|, and a or b for either")
	case strings.Count(s.text, "?") > strings.Count(s.text, ":"):
		return errors.New("a ? in it lacks its colon; write a ? b : c")
	case says("EOF") || rest == "":
		return errors.New("it ends too early; check its brackets")
	case rest[0] == '=', rest[0] == '>' && strings.HasSuffix(before, "<") && says("Operator"):
		return s.unreadableAt(place, "the comparisons are <, <=, >, >=, == and !=")
	case rest[0] == '&':
		return s.unreadableAt(place, "write a and b for both")
	case rest[0] == ',':
		return s.unreadableAt(place, "write a decimal point, as in 0.5, and commas only between a function's arguments")
	case says("Identifier") || says("Number") || says(`Bracket("(")`):
		return s.unreadableAt(place, productAdvice)
	}
	return s.unreadableAt(place, "check its brackets and operators")
}

// unreadableAt counts characters as the writer would: from 1, and without the added spaces.
func (s source) unreadableAt(place int, advice string) error {
	addedBefore, _ := slices.BinarySearch(s.addedSpaces, place)
	return fmt.Errorf("it cannot be read at character %d; %s", place-addedBefore+1, advice)
}
