package formula

import "math"

// A builder collects steps, and keeps each once.
type builder struct {
	steps  []step
	places map[step]int
}

func newBuilder() *builder { return &builder{places: map[step]int{}} }

// add returns the step's place.
func (b *builder) add(s step) int {
	place, isKnown := b.places[s]
	if !isKnown {
		place = len(b.steps)
		b.places[s] = place
		b.steps = append(b.steps, s)
	}
	return place
}

// formula keeps the steps that the one at last needs, in an order that depends on them alone.
func (b *builder) formula(last int) *Formula {
	kept := &Formula{}
	places := map[int]int{}
	var keep func(old int) int
	keep = func(old int) int {
		place, isKept := places[old]
		if isKept {
			return place
		}
		s := b.steps[old]
		for i, argument := range s.inputs() {
			s.arguments[i] = keep(argument)
		}
		places[old] = len(kept.steps)
		kept.steps = append(kept.steps, s)
		return places[old]
	}
	keep(last)
	return kept
}

// Fix gives values to all variables but the first, and works out the parts that are then numbers.
func (f *Formula) Fix(others ...float64) *Formula {
	b := newBuilder()
	places := make([]int, len(f.steps))
	for place, s := range f.steps {
		if s.variable > 1 {
			s = number(others[s.variable-2])
		}
		for i, argument := range s.inputs() {
			s.arguments[i] = places[argument]
		}
		places[place] = b.add(b.simplified(s))
	}
	return b.formula(places[len(places)-1])
}

// simplified works out an operation on numbers, and a choice whose condition is one.
func (b *builder) simplified(s step) step {
	if s.operation == nil {
		return s
	}
	var values [3]float64
	allNumbers := true
	for i, argument := range s.inputs() {
		values[i] = b.steps[argument].value()
		allNumbers = allNumbers && b.steps[argument].isNumber()
	}
	switch {
	case allNumbers && s.operation != choice:
		return number(s.operation.at(values[0], values[1]))
	case allNumbers && math.IsNaN(values[0]):
		return number(values[0])
	case s.operation == choice && b.steps[s.arguments[0]].isNumber() && !math.IsNaN(values[0]):
		return b.steps[s.branch(values[0])]
	}
	return s
}
