package formula

import (
	"fmt"

	"github.com/expr-lang/expr/ast"
)

// Distribution is that of a random variable.
type Distribution uint8

// The distributions.
const (
	Uniform Distribution = iota // on (0, 1)
	Normal                      // with mean 0 and variance 1
)

var distributions = map[string]Distribution{"uniform": Uniform, "normal": Normal}

// Random stands last among the variables of a formula that may call uniform(a, b) and normal(mean, sd). Each call then
// becomes a variable of its own, from that place on.
const Random = Hidden + "random"

// Draws returns the distribution of each such variable.
func (f *Formula) Draws() []Distribution { return f.draws }

// draw writes a + (b − a)·u, or mean + sd·g.
func (c converter) draw(name string, arguments []ast.Node) (step, error) {
	if len(c.variables) == 0 || c.variables[len(c.variables)-1] != Random {
		return step{}, fmt.Errorf("%s draws for each site or pair, and so has no meaning here", name)
	}
	if len(arguments) != 2 {
		return step{}, fmt.Errorf("%s takes two arguments", name)
	}

	scaled, err := c.apply(operators["-"], arguments[1], arguments[0])
	if err != nil {
		return step{}, err
	}
	width, offset := scaled.arguments[0], scaled.arguments[1]
	if distributions[name] == Uniform {
		width = c.add(scaled)
	}

	variable := c.add(step{variable: len(c.variables) + len(c.draws)})
	c.draws = append(c.draws, distributions[name])
	return combined("+", offset, c.add(combined("*", width, variable))), nil
}

func combined(operator string, a, b int) step {
	return step{operation: operators[operator], arguments: [3]int{a, b}}
}
