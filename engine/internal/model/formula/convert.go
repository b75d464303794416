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

// convert returns the formula of the parser's tree.
func convert(root ast.Node, variables []string) (*Formula, error) {
	c := converter{builder: newBuilder(), variables: variables, converted: map[ast.Node]int{}}
	last, err := c.place(root)
	if err != nil {
		return nil, err
	}
	return c.formula(last), nil
}

// place converts a node, once, and returns the place of its step.
func (c converter) place(node ast.Node) (int, error) {
	if place, isConverted := c.converted[node]; isConverted {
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
		zero := &ast.IntegerNode{} // "not a" is a == 0, and "-a" is 0 - a
		if node.Operator == "not" || node.Operator == "!" {
			return c.apply(operators["=="], node.Node, zero)
		}
		return c.apply(operators[node.Operator], zero, node.Node)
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
		if name, isNamed := node.Callee.(*ast.IdentifierNode); isNamed {
			return c.call(name.Value, node.Arguments)
		}
	}
	return step{}, errors.New("it holds something other than arithmetic")
}

func isHidden(name string) bool { return strings.HasPrefix(name, Hidden) }

// adjoinsHidden reports whether a name has a hidden variable in it, which its writer would not know.
func (c converter) adjoinsHidden(name string) bool {
	return strings.Contains(name, Hidden) && slices.ContainsFunc(c.variables, isHidden) &&
		!slices.Contains(c.variables, Random)
}

func (c converter) lookUp(name string) (step, error) {
	if index := slices.Index(c.variables, name); index >= 0 && name != Random {
		return step{variable: index + 1}, nil
	}
	if value, isConstant := constants[name]; isConstant {
		return number(value), nil
	}
	if c.adjoinsHidden(name) { // as from "t<mx>"
		return step{}, errNoOperator
	}

	listed := slices.DeleteFunc(slices.Clone(c.variables), isHidden)
	listed = append(listed, "pi", "e")
	return step{}, fmt.Errorf("%.20s is unknown here, where the names are %s", name, strings.Join(listed, ", "))
}

func (c converter) call(name string, arguments []ast.Node) (step, error) {
	if c.adjoinsHidden(name) { // as from "<mx>(1 + t)"
		return step{}, errNoOperator
	}

	if _, isRandom := distributions[name]; isRandom {
		return c.draw(name, arguments)
	}
	op := functions[name]
	if op == nil {
		listed := slices.Sorted(maps.Keys(functions))
		return step{}, fmt.Errorf("%.20s is none of the functions %s", name, strings.Join(listed, ", "))
	}
	if len(arguments) != op.arity {
		counts := [...]string{1: "one argument", 2: "two arguments"}
		return step{}, fmt.Errorf("%s takes %s", name, counts[op.arity])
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
