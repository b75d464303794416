package paired

import (
	"slices"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

type sampler struct {
	*Method
	evolver     *evolver
	measurer    *measurer // of the listed operators
	correlators []*correlator
	visit       visitor // is add, bound once, since sampling must not allocate

	into     []float64 // the chunk's sums
	ofGroup  []float64 // one group's sums for each of the measurer's values
	measured []int     // the operator that each of those belongs to
	rowsSeen int       // the last row that a group has reached
}

// NewSampler needs a prepared setup.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	var names []string
	for _, i := range m.listed {
		names = append(names, m.operators[i])
	}
	s := &sampler{
		Method:   m,
		evolver:  newEvolver(m.Setup, m.system, m.Settings.Gauge, steps),
		measurer: newMeasurer(m.Setup, m.system, names, m.correlations...),
	}
	s.measured = slices.Concat(m.listed, s.measurer.completed)
	s.ofGroup = make([]float64, len(s.measured))
	s.evolver.kept = m.kept[steps]
	s.visit = s.add
	for _, c := range m.correlations {
		s.correlators = append(s.correlators, newCorrelator(c, m.spectrum(), m.Tier))
	}
	return s
}

func (s *sampler) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	s.into = into
	s.rowsSeen = 0
	s.evolver.reset(key, trajectories/trajectoriesPerPair/kernel.Lanes)

	for !s.evolver.isDone() {
		firstRow := s.rowsSeen + 1
		ok := s.evolver.advance(s.visit, proceed)
		// Even if the window was given up, so that the correlators are empty for the next chunk.
		for row := firstRow; row <= s.rowsSeen; row++ {
			for _, c := range s.correlators {
				c.flush(row, s.elements.At(into, row))
			}
		}
		if !ok {
			return false
		}
	}
	return true
}

// add adds a group that has reached a row to the sums.
func (s *sampler) add(row int, g *group, v *view) {
	m := s.measurer
	m.measure(row, g, v)
	s.rowsSeen = max(s.rowsSeen, row)

	method.AddLogWeights(s.logWeights.At(s.into, row), m.logW)
	s.norm.At(s.into, row)[0] += weighted(&m.weight, &kernel.One)

	clear(s.ofGroup)
	m.operators.add(s.ofGroup, &m.weight)
	elements := s.elements.At(s.into, row)
	for i, operator := range s.measured {
		elements[operator] += s.ofGroup[i]
	}

	for i, place := range s.watched {
		addTails(s.tails.At(s.into, row)[i*tailSums:], &m.weight, &m.operators.values[place])
	}
	for _, c := range s.correlators {
		c.add(row, m)
	}
}
