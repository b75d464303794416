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
	shown                // by its value
)

// Margins takes the values of the variables, and returns a margin for each hazard of each step. So there are as many,
// in the same order, whatever the values.
func (f *Formula) Margins(values ...float64) []Margin {
	memos := make([]memo[float64], len(f.steps))
	results := make([]float64, len(f.steps))
	for place := range results {
		results[place] = f.result(place, values, memos)
	}
	roles := f.roles(results)

	var margins []Margin
	for place, s := range f.steps {
		if s.operation == nil {
			continue
		}
		for _, h := range s.operation.hazards {
			margin := h.margin(results[s.arguments[0]], results[s.arguments[1]])
			margin.IsCorner = h.isCorner
			if !h.mattersIn(roles[place]) {
				margin.Distance = math.Inf(1)
			}
			margins = append(margins, margin)
		}
	}
	return margins
}

func (h hazard) mattersIn(r role) bool { return r == shown || r == deciding && !h.isCorner }

// roles goes back from the last step. An argument has no greater a role than the step that takes it, and a step that
// is used in several ways takes the greatest role.
func (f *Formula) roles(results []float64) []role {
	roles := make([]role, len(f.steps))
	roles[len(roles)-1] = shown

	for place := len(f.steps) - 1; place >= 0; place-- {
		s := &f.steps[place]
		use := func(argument int, as role) { roles[argument] = max(roles[argument], min(roles[place], as)) }
		switch {
		case s.operation == nil:
		case s.operation == choice:
			condition := s.arguments[0]
			use(condition, deciding)
			use(s.branch(results[condition]), shown)
		case f.isSmoothPowerOfAbsolute(s, results):
			base := &f.steps[s.arguments[0]]
			use(base.arguments[0], shown) // and the abs itself stays unused
			use(s.arguments[1], shown)
		default:
			isExtreme := s.operation == least || s.operation == greatest
			for _, argument := range s.inputs() {
				isPassedOver := isExtreme && results[argument] != results[place]
				if s.operation.isDiscrete || isPassedOver {
					use(argument, deciding)
				} else {
					use(argument, shown)
				}
			}
		}
	}
	return roles
}

// isSmoothPowerOfAbsolute finds |a|² and higher powers, which have no corner although |a| has.
func (f *Formula) isSmoothPowerOfAbsolute(s *step, results []float64) bool {
	base, exponent := s.arguments[0], s.arguments[1]
	return s.operation == power && f.steps[base].operation == absolute && results[exponent] >= 2
}
