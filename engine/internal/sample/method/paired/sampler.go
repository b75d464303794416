package paired

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

type sampler struct {
	*Method
	evolver     *evolver
	measurer    *measurer
	correlators []*correlator
	measured    []float64 // of the listed operators, in one group
	into        []float64
	visit       visitor
	lastRow     int // that was visited
}

// NewSampler needs a prepared setup.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	var names []string
	for _, i := range m.listed {
		names = append(names, m.operators[i])
	}
	s := &sampler{Method: m, evolver: newEvolver(m.Setup, m.Settings.Gauge, steps), measurer: newMeasurer(m.Setup, names), measured: make([]float64, len(names))}
	for _, c := range m.correlations {
		s.correlators = append(s.correlators, newCorrelator(c, m.spectrum(), m.Tier))
	}
	s.visit, s.evolver.kept = s.add, m.kept[steps]
	return s
}

func (s *sampler) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	s.into, s.lastRow = into, 0
	s.evolver.reset(key, trajectories/trajectoriesPerPair/kernel.Lanes)
	for flushed := 0; ; {
		more, ok := s.evolver.advance(s.visit, proceed)
		for ; flushed < s.lastRow; flushed++ {
			for _, c := range s.correlators {
				c.flush(flushed+1, s.elements.At(into, flushed+1))
			}
		}
		if !more {
			return ok
		}
	}
}

func (s *sampler) add(row int, g *group, observe []kernel.Rotation) {
	m := s.measurer
	m.measure(row, g, observe)
	method.AddLogWeights(s.logWeights.At(s.into, row), m.logW)
	s.norm.At(s.into, row)[0] += weighted(&m.weight, &kernel.One)
	clear(s.measured)
	m.add(s.measured, &m.weight)
	elements := s.elements.At(s.into, row)
	for i, operator := range s.listed {
		elements[operator] += s.measured[i]
	}
	for i, place := range s.watched {
		addTails(s.tails.At(s.into, row)[i*tailSums:], &m.weight, &m.values[place])
	}
	for _, c := range s.correlators {
		c.add(row, m)
	}
	s.lastRow = max(s.lastRow, row)
}
