package formula

import "slices"

// Behaviour is what a formula may do within an interval. It errs on the side of true.
type Behaviour struct {
	Switches bool // it may jump or have a corner
	Steep    bool // some part changes so much that a few samples could miss a peak or a pole
}

func (b Behaviour) or(other Behaviour) Behaviour {
	return Behaviour{Switches: b.Switches || other.Switches, Steep: b.Steep || other.Steep}
}

// Between examines a formula in one variable, by interval arithmetic.
func (f *Formula) Between(from, to float64) Behaviour {
	var found Behaviour
	f.bounds(interval{from, to}, &found)
	return found
}

// An enclosure holds a step's values, and the behaviour of the step and of all that they depend on.
type enclosure struct {
	interval
	Behaviour
}

// bounds sets found.
func (f *Formula) bounds(variable interval, found *Behaviour) interval {
	earlier := slices.Grow(make([]enclosure, 0, shortFormula), len(f.steps))
	for i := range f.steps {
		values := f.steps[i].bounds(earlier, variable, found)
		earlier = append(earlier, enclosure{values, *found})
	}
	return earlier[len(earlier)-1].interval
}

// bounds sets found.
func (s *step) bounds(earlier []enclosure, variable interval, found *Behaviour) interval {
	*found = Behaviour{}
	switch {
	case s.variable > 0:
		return variable
	case s.operation == nil:
		return interval{s.value(), s.value()}
	}
	a := earlier[s.arguments[0]]
	if s.operation == choice && (a.isPoint() || !a.holds(0)) {
		taken := earlier[s.branch(a.low)]
		*found = a.or(taken.Behaviour)
		return taken.interval
	}
	for _, argument := range s.inputs() {
		*found = found.or(earlier[argument].Behaviour)
	}
	var b interval
	if s.operation.arity > 1 {
		b = earlier[s.arguments[1]].interval
	}
	switch {
	case s.operation == choice:
		found.Switches = true
		otherwise := earlier[s.arguments[2]]
		return spanning(b.low, b.high, otherwise.low, otherwise.high)
	case a.isPoint() && b.isPoint():
		return spanning(s.operation.at(a.low, b.low))
	}
	return s.operation.bounds(a.interval, b, found)
}
