package formula

import "math"

// A builder collects steps, and keeps each once.
type builder struct {
	steps  []step
	places map[step]int
	draws  []Distribution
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
	kept := &Formula{draws: b.draws}
	newPlaces := map[int]int{}

	var keep func(old int) int
	keep = func(old int) int {
		if place, isKept := newPlaces[old]; isKept {
			return place
		}
		s := b.steps[old]
		for i, argument := range s.inputs() {
			s.arguments[i] = keep(argument)
		}
		newPlaces[old] = len(kept.steps)
		kept.steps = append(kept.steps, s)
		return newPlaces[old]
	}

	keep(last)
	return kept
}

// Fix gives values to all variables but the first, and works out the parts that are then numbers.
func (f *Formula) Fix(others ...float64) *Formula {
	b := newBuilder()
	newPlaces := make([]int, len(f.steps))
	for place, s := range f.steps {
		if s.variable > 1 {
			s = number(others[s.variable-2])
		}
		for i, argument := range s.inputs() {
			s.arguments[i] = newPlaces[argument]
		}
		newPlaces[place] = b.add(b.simplified(s))
	}
	return b.formula(newPlaces[len(newPlaces)-1])
}

// simplified works out an operation on numbers, and a choice whose condition is a number.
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
	if s.operation != choice {
		if allNumbers {
			return number(s.operation.at(values[0], values[1]))
		}
		return s
	}

	condition := values[0]
	switch {
	case b.steps[s.arguments[0]].isNumber() && !math.IsNaN(condition):
		return b.steps[s.branch(condition)]
	case allNumbers:
		return number(condition) // NaN takes neither branch
	}
	return s
}
