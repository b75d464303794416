package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
)

var constants = map[string]float64{"pi": math.Pi, "π": math.Pi, "e": math.E}

var errNoOperator = errors.New("it lacks an operator; " + productAdvice)

// A converter turns the parser's nodes into steps, and refuses all but arithmetic.
type converter struct {
	*builder
	variables []string
	// The parser gives two parents to the b of "a < b < c" and to the a of "a ?: b".
	converted map[ast.Node]int
}

func convert(root ast.Node, variables []string) (*Formula, error) {
	c := converter{builder: newBuilder(), variables: variables, converted: map[ast.Node]int{}}
	last, err := c.place(root)
	if err != nil {
		return nil, err
	}
	return c.formula(last), nil
}

func (c converter) place(node ast.Node) (int, error) {
	place, isConverted := c.converted[node]
	if isConverted {
		return place, nil
	}
	s, err := c.step(node)
	if err != nil {
		return 0, err
	}
	c.converted[node] = c.add(s)
	return c.converted[node], nil
}

func (c converter) step(node ast.Node) (step, error) {
	switch node := node.(type) {
	case *ast.IntegerNode:
		return number(float64(node.Value)), nil
	case *ast.FloatNode:
		return number(node.Value), nil
	case *ast.IdentifierNode:
		return c.lookUp(node.Value)
	case *ast.UnaryNode:
		if node.Operator == "not" || node.Operator == "!" {
			return c.apply(operators["=="], node.Node, &ast.IntegerNode{})
		}
		return c.apply(operators[node.Operator], &ast.IntegerNode{}, node.Node)
	case *ast.BinaryNode:
		op := operators[node.Operator]
		if op == nil {
			return step{}, fmt.Errorf("%s is not arithmetic", node.Operator)
		}
		return c.apply(op, node.Left, node.Right)
	case *ast.ConditionalNode:
		return c.apply(choice, node.Cond, node.Exp1, node.Exp2)
	case *ast.BuiltinNode:
		return c.call(node.Name, node.Arguments)
	case *ast.CallNode:
		name, isNamed := node.Callee.(*ast.IdentifierNode)
		if isNamed {
			return c.call(name.Value, node.Arguments)
		}
	}
	return step{}, errors.New("it holds something other than arithmetic")
}

func isHidden(name string) bool { return strings.HasPrefix(name, Hidden) }

// adjoinsHidden reports whether a name has a hidden variable in it, which its writer would not know.
func (c converter) adjoinsHidden(name string) bool {
	return strings.Contains(name, Hidden) && slices.ContainsFunc(c.variables, isHidden)
}

func (c converter) lookUp(name string) (step, error) {
	index := slices.Index(c.variables, name)
	if index >= 0 {
		return step{variable: index + 1}, nil
	}
	value, isConstant := constants[name]
	if isConstant {
		return number(value), nil
	}
	if c.adjoinsHidden(name) { // as from "t<mx>"
		return step{}, errNoOperator
	}
	listed := append(slices.DeleteFunc(slices.Clone(c.variables), isHidden), "pi", "e")
	return step{}, fmt.Errorf("%.20s is unknown here, where the names are %s", name, strings.Join(listed, ", "))
}

func (c converter) call(name string, arguments []ast.Node) (step, error) {
	op := functions[name]
	if c.adjoinsHidden(name) { // as from "<mx>(1 + t)"
		return step{}, errNoOperator
	}
	if op == nil {
		listed := slices.Sorted(maps.Keys(functions))
		return step{}, fmt.Errorf("%.20s is none of the functions %s", name, strings.Join(listed, ", "))
	}
	if len(arguments) != op.arity {
		return step{}, fmt.Errorf("%s takes %s", name, [...]string{1: "one argument", 2: "two arguments"}[op.arity])
	}
	return c.apply(op, arguments...)
}

func (c converter) apply(op *operation, arguments ...ast.Node) (step, error) {
	s := step{operation: op}
	for i, argument := range arguments {
		place, err := c.place(argument)
		if err != nil {
			return step{}, err
		}
		s.arguments[i] = place
	}
	return s, nil
}
