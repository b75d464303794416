package formula

import (
	"slices"
	"strings"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
	"github.com/expr-lang/expr/parser/operator"
)

// tokens are those of a formula that was parsed, ending with lexer.EOF. Unlike the parser's tree, they
// show where its writer put brackets.
type tokens struct {
	list    []lexer.Token
	partner map[int]int // of each bracket
	written []rune
}

func (s source) tokens() (tokens, error) {
	list, err := lexer.Lex(file.NewSource(s.text))
	t := tokens{list: list, partner: map[int]int{}, written: s.written}

	var unclosed []int
	for i := range list {
		switch {
		case t.opens(i):
			unclosed = append(unclosed, i)
		case t.closes(i):
			opening := unclosed[len(unclosed)-1]
			unclosed = unclosed[:len(unclosed)-1]
			t.partner[i] = opening
			t.partner[opening] = i
		}
	}
	return t, err
}

// is reports whether the token is one of the operators.
func (t tokens) is(i int, operators ...string) bool {
	return i >= 0 && t.list[i].Kind == lexer.Operator && slices.Contains(operators, t.list[i].Value)
}

func (t tokens) opens(i int) bool  { return t.list[i].Is(lexer.Bracket, "(", "{") }
func (t tokens) closes(i int) bool { return t.list[i].Is(lexer.Bracket, ")", "}") }

// precedence is that of a binary operator, which unlike a sign follows an operand.
func (t tokens) precedence(i int) (precedence int, isBinary bool) {
	if i == 0 || t.list[i].Kind != lexer.Operator || t.list[i-1].Kind == lexer.Operator {
		return 0, false
	}
	op, isBinary := operator.Binary[t.list[i].Value]
	return op.Precedence, isBinary && !t.opens(i-1)
}

// delimits reports whether a token ends an operand whose operators have at least the given precedence.
func (t tokens) delimits(i, leastPrecedence int) bool {
	if precedence, isBinary := t.precedence(i); isBinary && precedence < leastPrecedence {
		return true
	}
	return t.is(i, "?", ":", ",", ";", "if") || t.list[i].Is(lexer.Bracket, "{")
}

// operandEnd returns the token after the operand that starts at first.
func (t tokens) operandEnd(first, leastPrecedence int) int {
	i := first
	for t.list[i].Kind != lexer.EOF && !t.closes(i) && !t.delimits(i, leastPrecedence) {
		if t.opens(i) {
			i = t.partner[i]
		}
		i++
	}
	return i
}

// operandStart returns the first token of the operand that ends before end.
func (t tokens) operandStart(end, leastPrecedence int) int {
	i := end - 1
	for i >= 0 && !t.opens(i) && !t.delimits(i, leastPrecedence) {
		if t.closes(i) {
			i = t.partner[i]
		}
		i--
	}
	return i + 1
}

// place is where a token starts in the text.
func (t tokens) place(i int) int {
	if t.list[i].Kind == lexer.EOF {
		return len(t.written)
	}
	return t.list[i].From
}

// text returns the tokens from first to before end, as they were written.
func (t tokens) text(first, end int) string {
	return strings.TrimSpace(string(t.written[t.place(first):t.place(end)]))
}
