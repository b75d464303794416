package paired

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

type sampler struct {
	*Method
	evolver  *evolver
	measurer *measurer
	visit    visitor // is add, bound once, since sampling must not allocate

	into     []float64 // the chunk's sums
	rowsSeen int       // the last row that a group has reached
}

// NewSampler needs a prepared setup.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	s := &sampler{
		Method:   m,
		evolver:  newEvolver(m.Setup, m.system, m.Settings.Gauge, steps),
		measurer: newMeasurer(m.Setup, m.system, m.plan),
	}
	s.evolver.kept = m.kept[steps]
	s.visit = s.add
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
			s.measurer.Flush(row, s.elements.At(into, row))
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
	s.norm.At(s.into, row)[0] += measure.Weighted(&m.weight, &kernel.One)
	m.Add(row, &m.weight, s.elements.At(s.into, row))
	for i, place := range s.watched {
		addTails(s.tails.At(s.into, row)[i*tailSums:], &m.weight, m.Value(place))
	}
}
