package formula

import (
	"fmt"
	"math"
	"strconv"

	"github.com/expr-lang/expr/parser/lexer"
	"github.com/expr-lang/expr/parser/operator"
)

// An AmbiguityError is a part of a formula that its writer may not have meant as the parser reads it.
//
// To refuse a spelling that a release has taken, make it one of these, so that runs saved with it still open.
type AmbiguityError struct {
	problem string

	// For saved.go: the formula, and how to spell the part out.
	tokens   tokens
	asParsed rewrite
}

func (e *AmbiguityError) Error() string { return e.problem }

// checkAmbiguities takes a formula that was parsed.
func (s source) checkAmbiguities() error {
	t, err := s.tokens()
	if err != nil {
		return err
	}

	// Each check finds the ends of operands on the understanding that those before it have passed.
	checks := []func(token int) *AmbiguityError{t.pipe, t.scopedCall, t.negation, t.equalityChain, t.powerOfOne}
	for _, check := range checks {
		for i := range t.list {
			if found := check(i); found != nil {
				return found
			}
		}
	}
	return nil
}

func (t tokens) ambiguity(problem string, asParsed rewrite) *AmbiguityError {
	return &AmbiguityError{problem: problem, tokens: t, asParsed: asParsed}
}

func twoReadings(part, first, second string) string {
	return fmt.Sprintf("%s can be read in two ways; write %s, or else %s", brief(part), brief(first), brief(second))
}

// brief quotes no more of a formula than fits in a message.
func brief(text string) string {
	const kept = 40 // characters at each end
	letters := []rune(text)
	if len(letters) <= 2*kept {
		return text
	}
	return string(letters[:kept]) + "..." + string(letters[len(letters)-kept:])
}

func bracketed(text string) string { return "(" + text + ")" }

// pipe finds "2*t|sin()", which to the parser is sin(2*t).
func (t tokens) pipe(i int) *AmbiguityError {
	if !t.is(i, "|") {
		return nil
	}
	first := t.operandStart(i, 0)
	opening := i + 2 // the function's name stands between
	closing := t.partner[opening]

	arguments := t.text(first, i)
	if closing > opening+1 {
		arguments += "," + t.text(opening+1, closing)
	}
	call := t.text(i+1, opening) + bracketed(arguments)
	problem := "| is not arithmetic; write " + brief(call)

	if t.is(first-1, "if") {
		call = " " + call // or "if(t)|sin()" would become "ifsin((t))"
	}
	return t.ambiguity(problem, rewrite{first: first, end: closing + 1, text: call})
}

// scopedCall finds "::sin(t)", which to the parser is sin(t).
func (t tokens) scopedCall(i int) *AmbiguityError {
	if !t.is(i, "::") {
		return nil
	}
	return t.ambiguity(":: is not arithmetic; leave it out", rewrite{first: i, end: i + 1, text: " "})
}

// negation finds a not whose operand goes on. To the parser "not a > b" is (not a) > b, unlike in Python,
// and "!a * b" is !(a * b), unlike in C.
func (t tokens) negation(i int) *AmbiguityError {
	if !t.is(i, "not", "!") {
		return nil
	}
	operand := i + 1
	for t.is(operand, "+", "-") {
		operand++
	}
	if t.is(operand, "not", "!") {
		return nil // the inner one is found first
	}

	// Where the operand would end in C, and in Python.
	shortest := t.operandEnd(operand, math.MaxInt)
	longest := t.operandEnd(operand, operator.Binary["=="].Precedence)
	if shortest == longest {
		return nil
	}

	not := "not "
	if t.is(i, "!") {
		not = "!"
	}
	negatedWhole := not + bracketed(t.text(i+1, longest))
	negatedFirst := bracketed(t.text(i, shortest))
	problem := twoReadings(t.text(i, longest), negatedWhole, negatedFirst+" "+t.text(shortest, longest))

	parsedEnd := t.operandEnd(operand, operator.Unary["not"].Precedence)
	if parsedEnd == shortest {
		return t.ambiguity(problem, rewrite{first: i, end: shortest, text: negatedFirst})
	}
	return t.ambiguity(problem, rewrite{first: i + 1, end: parsedEnd, text: bracketed(t.text(i+1, parsedEnd))})
}

// equalityChain finds "a == b == c", which to the parser is (a == b) == c, although it chains "a < b < c".
func (t tokens) equalityChain(i int) *AmbiguityError {
	comparisons := []string{"==", "!=", "<", "<=", ">", ">="}
	if !t.is(i, comparisons...) {
		return nil
	}
	level := operator.Binary["=="].Precedence
	second := t.operandEnd(i+1, level+1)
	hasEquality := t.is(i, "==", "!=") || t.is(second, "==", "!=")
	if !t.is(second, comparisons...) || !hasEquality {
		return nil
	}

	first := t.operandStart(i, level)
	end := t.operandEnd(second+1, level+1)
	left := t.text(first, second)
	chained := left + " and " + t.text(i+1, end)
	nested := bracketed(left) + " " + t.text(second, end)
	problem := twoReadings(t.text(first, end), chained, nested)
	return t.ambiguity(problem, rewrite{first: first, end: second, text: bracketed(left)})
}

// powerOfOne finds "-1^i". That is −1 whatever i is, which nobody means, while -t^2 is as in any book.
func (t tokens) powerOfOne(i int) *AmbiguityError {
	_, isBinary := t.precedence(i)
	isMinusSign := t.is(i, "-") && !isBinary
	if !isMinusSign || t.list[i+1].Kind != lexer.Number || !t.is(i+2, "^", "**") {
		return nil
	}
	if base, _ := strconv.ParseFloat(t.list[i+1].Value, 64); base != 1 {
		return nil
	}

	end := t.operandEnd(i+1, operator.Unary["-"].Precedence)
	alternating := bracketed(t.text(i, i+2)) + t.text(i+2, end)
	negatedPower := "-" + bracketed(t.text(i+1, end))
	problem := twoReadings(t.text(i, end), alternating, negatedPower)
	return t.ambiguity(problem, rewrite{first: i, end: end, text: negatedPower})
}
