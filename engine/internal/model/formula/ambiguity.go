package formula

import (
	"fmt"
	"math"
	"strconv"

	"github.com/expr-lang/expr/parser/lexer"
	"github.com/expr-lang/expr/parser/operator"
)

// An AmbiguityError is a part of a formula that its writer may not have meant as the parser reads it.
type AmbiguityError struct {
	problem string
	// AsParsed is the whole formula, with that part spelled out as the parser reads it. Runs were
	// saved with such formulas, and that is what they sampled. It may hold further ambiguities.
	AsParsed string
}

func (e *AmbiguityError) Error() string { return e.problem }

// checkAmbiguities takes a formula that was parsed.
func (s source) checkAmbiguities() error {
	t, err := s.tokens()
	if err != nil {
		return err
	}
	// Each check finds the ends of operands on the understanding that those before it have passed.
	for _, check := range []func(int) *AmbiguityError{t.pipe, t.scopedCall, t.negation, t.equalityChain, t.powerOfOne} {
		for i := range t.list {
			found := check(i)
			if found != nil {
				return found
			}
		}
	}
	return nil
}

// twoReadings quotes no more of a formula than fits in a message.
func twoReadings(part, first, second string) string {
	return fmt.Sprintf("%s can be read in two ways; write %s, or else %s", brief(part), brief(first), brief(second))
}

func brief(text string) string {
	const kept = 40
	letters := []rune(text)
	if len(letters) <= 2*kept {
		return text
	}
	return string(letters[:kept]) + "..." + string(letters[len(letters)-kept:])
}

// pipe finds "2*t|sin()", which to the parser is sin(2*t).
func (t tokens) pipe(i int) *AmbiguityError {
	if !t.is(i, "|") {
		return nil
	}
	first, closing := t.start(i, 0), t.partner[i+2]
	arguments := t.text(first, i)
	if closing > i+3 {
		arguments += "," + t.text(i+3, closing)
	}
	call := t.text(i+1, i+2) + "(" + arguments + ")"
	problem := "| is not arithmetic; write " + brief(call)
	if t.is(first-1, "if") {
		call = " " + call
	}
	return &AmbiguityError{problem, t.replaced(first, closing+1, call)}
}

// scopedCall finds "::sin(t)", which to the parser is sin(t).
func (t tokens) scopedCall(i int) *AmbiguityError {
	if !t.is(i, "::") {
		return nil
	}
	return &AmbiguityError{":: is not arithmetic; leave it out", t.replaced(i, i+1, " ")}
}

// negation finds a not whose operand goes on. To the parser "not a > b" is (not a) > b, unlike in Python,
// and "!a * b" is !(a * b), unlike in C.
func (t tokens) negation(i int) *AmbiguityError {
	if !t.is(i, "not", "!") {
		return nil
	}
	next := i + 1
	for t.is(next, "+", "-") {
		next++
	}
	if t.is(next, "not", "!") {
		return nil // the inner one is found first
	}
	shortest := t.end(next, math.MaxInt)
	longest := t.end(next, operator.Binary["=="].Precedence)
	if shortest == longest {
		return nil
	}
	negated := func(end int) string {
		if t.is(i, "!") {
			return "!(" + t.text(i+1, end) + ")"
		}
		return "not (" + t.text(i+1, end) + ")"
	}
	alone := "(" + t.text(i, shortest) + ")"
	problem := twoReadings(t.text(i, longest), negated(longest), alone+" "+t.text(shortest, longest))
	parsed := t.end(next, operator.Unary["not"].Precedence)
	if parsed == shortest {
		return &AmbiguityError{problem, t.replaced(i, shortest, alone)}
	}
	return &AmbiguityError{problem, t.replaced(i+1, parsed, "("+t.text(i+1, parsed)+")")}
}

// equalityChain finds "a == b == c", which to the parser is (a == b) == c, although it chains "a < b < c".
func (t tokens) equalityChain(i int) *AmbiguityError {
	comparisons := []string{"==", "!=", "<", "<=", ">", ">="}
	if !t.is(i, comparisons...) {
		return nil
	}
	level := operator.Binary["=="].Precedence
	second := t.end(i+1, level+1)
	if !t.is(second, comparisons...) || !t.is(i, "==", "!=") && !t.is(second, "==", "!=") {
		return nil
	}
	first, end := t.start(i, level), t.end(second+1, level+1)
	left := t.text(first, second)
	chained := left + " and " + t.text(i+1, end)
	problem := twoReadings(t.text(first, end), chained, "("+left+") "+t.text(second, end))
	return &AmbiguityError{problem, t.replaced(first, second, "("+left+")")}
}

// powerOfOne finds "-1^i". That is −1 whatever i is, which nobody means, while -t^2 is as in any book.
func (t tokens) powerOfOne(i int) *AmbiguityError {
	_, isBinary := t.precedence(i)
	if !t.is(i, "-") || isBinary || t.list[i+1].Kind != lexer.Number || !t.is(i+2, "^", "**") {
		return nil
	}
	base, _ := strconv.ParseFloat(t.list[i+1].Value, 64)
	if base != 1 {
		return nil
	}
	end := t.end(i+1, operator.Unary["-"].Precedence)
	parsed := "-(" + t.text(i+1, end) + ")"
	problem := twoReadings(t.text(i, end), "("+t.text(i, i+2)+")"+t.text(i+2, end), parsed)
	return &AmbiguityError{problem, t.replaced(i, end, parsed)}
}
