package quench

import "slices"

// Clone returns settings that share no memory with s.
func (s Settings) Clone() Settings {
	s.Lattice = slices.Clone(s.Lattice)
	s.Edges = slices.Clone(s.Edges)
	s.Positions = slices.Clone(s.Positions)
	s.States = slices.Clone(s.States)
	s.Observe = slices.Clone(s.Observe)
	s.Derived = slices.Clone(s.Derived)
	s.Gauge = slices.Clone(s.Gauge)
	s.Vary = slices.Clone(s.Vary)

	s.Bonds = slices.Clone(s.Bonds)
	s.Fields = slices.Clone(s.Fields)
	s.Formulas.Bonds = slices.Clone(s.Formulas.Bonds)
	s.Formulas.Fields = slices.Clone(s.Formulas.Fields)
	for _, strength := range s.strengths() {
		*strength.schedule = slices.Clone(*strength.schedule)
	}

	for _, list := range s.Values.lists() {
		*list.values = slices.Clone(*list.values)
	}

	s.Power = cloneNumber(s.Power)
	s.Delay = cloneNumber(s.Delay)
	s.Paper.Delay = cloneNumber(s.Paper.Delay)
	return s
}

func cloneNumber(number *float64) *float64 {
	if number == nil {
		return nil
	}
	return new(*number)
}
