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
	f.bounds(interval{from, to}, &found)
	return found
}

func (f *Formula) bounds(variable interval, found *Behaviour) interval {
	memos := slices.Grow(make([]memo[interval], 0, shortFormula), len(f.steps))[:len(f.steps)]
	return f.boundsAt(len(f.steps)-1, variable, memos, found)
}

func (f *Formula) boundsAt(place int, variable interval, memos []memo[interval], found *Behaviour) interval {
	if !memos[place].isKnown {
		memos[place] = memo[interval]{f.boundsOf(&f.steps[place], variable, memos, found), true}
	}
	return memos[place].result
}

func (f *Formula) boundsOf(s *step, variable interval, memos []memo[interval], found *Behaviour) interval {
	switch {
	case s.variable > 0:
		return variable
	case s.operation == nil:
		return interval{s.value(), s.value()}
	}
	a, b := f.boundsAt(s.arguments[0], variable, memos, found), interval{}
	switch {
	case s.operation == choice && (a.isPoint() || !a.holds(0)):
		return f.boundsAt(s.branch(a.low), variable, memos, found)
	case s.operation == choice:
		found.Switches = true
		first := f.boundsAt(s.arguments[1], variable, memos, found)
		second := f.boundsAt(s.arguments[2], variable, memos, found)
		return spanning(first.low, first.high, second.low, second.high)
	case s.operation.arity == 2:
		b = f.boundsAt(s.arguments[1], variable, memos, found)
	}
	if a.isPoint() && b.isPoint() {
		return spanning(s.operation.at(a.low, b.low))
	}
	return s.operation.bounds(a, b, found)
}
