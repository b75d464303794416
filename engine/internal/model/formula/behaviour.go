package formula

import "slices"

// Behaviour is what a formula may do within an interval. It errs on the side of true.
type Behaviour struct {
	Switches bool // it may jump or have a corner
	Steep    bool // some part changes so much that a few samples could miss a peak or a pole
}

// Between examines a formula in one variable, by interval arithmetic.
func (f *Formula) Between(from, to float64) Behaviour {
	var found Behaviour
	f.bounds(interval{low: from, high: to}, &found)
	return found
}

// bounds encloses the formula's values while its variable is within an interval.
func (f *Formula) bounds(variable interval, found *Behaviour) interval {
	onStack := make([]memo[interval], 0, shortFormula)
	memos := slices.Grow(onStack, len(f.steps))[:len(f.steps)]
	return f.boundsAt(len(f.steps)-1, variable, memos, found)
}

// boundsAt is boundsOf the step at a place, worked out once.
func (f *Formula) boundsAt(place int, variable interval, memos []memo[interval], found *Behaviour) interval {
	if !memos[place].isKnown {
		result := f.boundsOf(&f.steps[place], variable, memos, found)
		memos[place] = memo[interval]{result: result, isKnown: true}
	}
	return memos[place].result
}

func (f *Formula) boundsOf(s *step, variable interval, memos []memo[interval], found *Behaviour) interval {
	switch {
	case s.variable > 0:
		return variable
	case s.operation == nil:
		return point(s.value())
	case s.operation == choice:
		return f.boundsOfChoice(s, variable, memos, found)
	}

	a := f.boundsAt(s.arguments[0], variable, memos, found)
	b := point(0)
	if s.operation.arity == 2 {
		b = f.boundsAt(s.arguments[1], variable, memos, found)
	}
	if a.isPoint() && b.isPoint() {
		return spanning(s.operation.at(a.low, b.low))
	}
	return s.operation.bounds(a, b, found)
}

func (f *Formula) boundsOfChoice(s *step, variable interval, memos []memo[interval], found *Behaviour) interval {
	condition := f.boundsAt(s.arguments[0], variable, memos, found)
	if isDecided := condition.isPoint() || !condition.holds(0); isDecided {
		return f.boundsAt(s.branch(condition.low), variable, memos, found)
	}

	found.Switches = true
	first := f.boundsAt(s.arguments[1], variable, memos, found)
	second := f.boundsAt(s.arguments[2], variable, memos, found)
	return spanning(first.low, first.high, second.low, second.high)
}
