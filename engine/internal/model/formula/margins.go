package formula

import "math"

// A Margin says how far a quantity within a formula, such as a divisor, is from a value at which an
// error bar from the formula's slope would mislead: a pole, a jump, a corner or a sharp bend.
type Margin struct {
	Quantity float64
	Distance float64 // infinite if the formula's value does not hang on it here
	IsCorner bool    // the value hardly moves there, so rounding does no harm
}

// A role is the way in which a step's result reaches the formula's value. Each includes those before it.
type role uint8

const (
	unused   role = iota // in a branch that is not taken
	deciding             // only as far as it decides a condition, or the greater of two
	shown
)

// Margins returns as many margins, in the same order, whatever the values.
func (f *Formula) Margins(values ...float64) []Margin {
	memos, results := make([]memo[float64], len(f.steps)), make([]float64, len(f.steps))
	for place := range results {
		results[place] = f.result(place, values, memos)
	}
	roles := f.roles(results)
	var margins []Margin
	for i, s := range f.steps {
		if s.operation == nil {
			continue
		}
		for _, h := range s.operation.hazards {
			margin := h.margin(results[s.arguments[0]], results[s.arguments[1]])
			margin.IsCorner = h.isCorner
			if roles[i] == unused || roles[i] == deciding && h.isCorner {
				margin.Distance = math.Inf(1)
			}
			margins = append(margins, margin)
		}
	}
	return margins
}

// roles goes back from the last step. A step that is used in several ways takes the greatest role.
func (f *Formula) roles(results []float64) []role {
	roles := make([]role, len(f.steps))
	roles[len(roles)-1] = shown
	for i := len(f.steps) - 1; i >= 0; i-- {
		s := f.steps[i]
		pass := func(argument int, most role) { roles[argument] = max(roles[argument], min(roles[i], most)) }
		switch {
		case s.operation == nil:
		case s.operation == choice:
			pass(s.arguments[0], deciding)
			pass(s.branch(results[s.arguments[0]]), shown)
		case s.operation == power && f.steps[s.arguments[0]].operation == absolute && results[s.arguments[1]] >= 2:
			pass(f.steps[s.arguments[0]].arguments[0], shown) // |a|² has no corner
			pass(s.arguments[1], shown)
		default:
			for _, argument := range s.inputs() {
				isPassedOver := (s.operation == least || s.operation == greatest) && results[argument] != results[i]
				if s.operation.isDiscrete || isPassedOver {
					pass(argument, deciding)
				} else {
					pass(argument, shown)
				}
			}
		}
	}
	return roles
}
