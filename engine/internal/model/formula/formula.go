package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Formula is a list of steps, of which the last gives its value. It is read-only.
//
// A part that is used twice, as b is in "a < b < c", is one step. So all work on a formula is in
// proportion to its text, where a tree would double with each level of such parts.
type Formula struct {
	steps []step
	draws []Distribution
}

// A step is a number, a variable, or an operation on the results of earlier steps.
type step struct {
	bits      uint64 // of the number, so that NaN equals itself and −0 differs from 0
	variable  int    // counted from 1
	operation *operation
	arguments [3]int // places among the steps
}

func number(value float64) step { return step{bits: math.Float64bits(value)} }

func (s *step) isNumber() bool { return s.operation == nil && s.variable == 0 }
func (s *step) value() float64 { return math.Float64frombits(s.bits) }

// inputs is the arguments that are in use.
func (s *step) inputs() []int {
	if s.operation == nil {
		return nil
	}
	return s.arguments[:s.operation.arity]
}

// branch is the place of the step that a choice takes.
func (s *step) branch(condition float64) int {
	if condition != 0 {
		return s.arguments[1]
	}
	return s.arguments[2]
}

// A memo holds a step's result once that has been worked out.
type memo[T float64 | interval] struct {
	result  T
	isKnown bool
}

// shortFormula is the number of steps whose memos fit on the stack. A longer formula allocates them at each call.
const shortFormula = 32

// At takes the values of the variables, in the order of their names. A comparison gives 1 or 0.
func (f *Formula) At(values ...float64) float64 {
	onStack := make([]memo[float64], 0, shortFormula)
	memos := slices.Grow(onStack, len(f.steps))[:len(f.steps)]
	return f.result(len(f.steps)-1, values, memos)
}

// result works out the step at a place, and only those others that it needs.
func (f *Formula) result(place int, values []float64, memos []memo[float64]) float64 {
	if memos[place].isKnown {
		return memos[place].result
	}

	var result float64
	s := &f.steps[place]
	switch {
	case s.variable > 0:
		result = values[s.variable-1]
	case s.operation == nil:
		result = s.value()
	case s.operation == choice:
		condition := f.result(s.arguments[0], values, memos)
		if math.IsNaN(condition) {
			result = condition
		} else {
			result = f.result(s.branch(condition), values, memos)
		}
	case s.operation.arity == 1:
		a := f.result(s.arguments[0], values, memos)
		result = s.operation.at(a, 0)
	default:
		a := f.result(s.arguments[0], values, memos)
		b := f.result(s.arguments[1], values, memos)
		result = s.operation.at(a, b)
	}

	memos[place] = memo[float64]{result: result, isKnown: true}
	return result
}

// Uses reports whether the variable with this index appears.
func (f *Formula) Uses(variable int) bool {
	return slices.Contains(f.steps, step{variable: variable + 1})
}

// IsNumber reports whether no variable appears.
func (f *Formula) IsNumber() bool {
	return !slices.ContainsFunc(f.steps, func(s step) bool { return s.variable > 0 })
}

// UsesOnlyTime reports whether no variable appears but the first.
func (f *Formula) UsesOnlyTime() bool {
	return !slices.ContainsFunc(f.steps, func(s step) bool { return s.variable > 1 })
}

// Key is equal for formulas that do the same operations on the same numbers.
func (f *Formula) Key() string {
	var key strings.Builder
	for _, s := range f.steps {
		fmt.Fprintf(&key, "(%g %d %p %d)", s.value(), s.variable, s.operation, s.inputs())
	}
	return key.String()
}
