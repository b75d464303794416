package formula

// Split writes the formula as a product. The first factor lacks the first variable, the time. The second holds as
// little else as the formula's own products allow, so that many sites or pairs can share its course in time.
func (f *Formula) Split() (fixed, varying *Formula) {
	s := splitter{builder: newBuilder(), known: map[int]factors{}}
	s.steps = append(s.steps, f.steps...)
	for place, step := range f.steps {
		s.places[step] = place
		isTimed := step.variable == 1
		for _, input := range step.inputs() {
			isTimed = isTimed || s.isTimed[input]
		}
		s.isTimed = append(s.isTimed, isTimed)
	}
	s.draws = f.draws

	found := s.factorsOf(len(f.steps) - 1)
	return s.formula(found.fixed), s.formula(found.varying)
}

// Times returns the formula multiplied by a number.
func (f *Formula) Times(factor float64) *Formula {
	b := newBuilder()
	b.steps = append(b.steps, f.steps...)
	b.draws = f.draws
	return b.formula(b.add(combined("*", b.add(number(factor)), len(f.steps)-1)))
}

// factors are places among the steps.
type factors struct{ fixed, varying int }

type splitter struct {
	*builder
	isTimed []bool // of each of the formula's own steps
	known   map[int]factors
}

func (s *splitter) factorsOf(place int) factors {
	if _, isKnown := s.known[place]; !isKnown {
		s.known[place] = s.findFactors(place)
	}
	return s.known[place]
}

func (s *splitter) findFactors(place int) factors {
	one := s.add(number(1))
	whole := s.steps[place]
	a, b, c := whole.arguments[0], whole.arguments[1], whole.arguments[2]
	isZero := func(place int) bool { return s.steps[place] == number(0) }

	switch {
	case !s.isTimed[place]:
		return factors{fixed: place, varying: one}

	case whole.operation == operators["*"], whole.operation == operators["/"]:
		left, right := s.factorsOf(a), s.factorsOf(b)
		return factors{
			fixed:   s.add(step{operation: whole.operation, arguments: [3]int{left.fixed, right.fixed}}),
			varying: s.add(step{operation: whole.operation, arguments: [3]int{left.varying, right.varying}}),
		}

	case whole.operation == operators["-"] && isZero(a):
		negated := s.factorsOf(b)
		return factors{fixed: s.add(combined("-", a, negated.fixed)), varying: negated.varying}

	case whole.operation == choice && (isZero(b) || isZero(c)):
		branch := 1
		if isZero(b) {
			branch = 2
		}
		found := s.factorsOf(whole.arguments[branch])
		chosen := &found.fixed // the choice goes with the factor that its condition is like
		if s.isTimed[a] {
			chosen = &found.varying
		}
		whole.arguments[branch] = *chosen
		*chosen = s.add(whole)
		return found
	}
	return factors{fixed: one, varying: place}
}
