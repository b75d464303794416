package independent

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/sde"
	"weiss/engine/internal/sums"
)

// A sampler takes a chunk through all rows. The first half of its groups are kets, the rest bras.
type sampler struct {
	*Method
	energyTerms []model.Interaction
	times       []float64

	ensemble    *sde.Ensemble
	plain       *sde.View
	present     sde.Sample // the ensemble in the present row, through the present measurement's view
	changedKets sde.Sample // the kets through one of that measurement's ketViews

	// The norm and the operators come from one of these,
	measurements []measurement
	state        *stateSum
	// and λ, if it is observed, from one of these.
	middleEcho  *middleEcho
	forwardEcho *forwardEcho
}

// A measurement is a pass with what one goroutine needs to carry it out.
type measurement struct {
	*pass
	view *sde.View // of the bras
	// ketViews has the kets, and then their mirror images if the start is flip-symmetric. Nil stands for view.
	ketViews []*sde.View
	pairing  *pairing
}

// NewSampler needs Prepare.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	system := m.system()
	system.Steps = steps
	ensemble := sde.NewEnsemble(system)
	s := &sampler{
		Method:      m,
		energyTerms: slices.Concat(m.listed.Interactions(), m.listed.Constants),
		times:       m.Times(),
		ensemble:    ensemble,
		plain:       ensemble.NewView(sde.Plain),
	}

	if m.meetsInTheMiddle() {
		s.middleEcho = s.newMiddleEcho(system)
	} else if m.hasEcho {
		s.forwardEcho = s.newForwardEcho(system)
	}

	if m.basis != nil {
		s.state = newStateSum(m)
		return s
	}
	for _, p := range m.passes() {
		s.measurements = append(s.measurements, s.newMeasurement(&p))
	}
	return s
}

func (s *sampler) newMeasurement(p *pass) measurement {
	m := measurement{
		pass:     p,
		view:     s.ensemble.NewView(p.unitary(nil, false)),
		ketViews: []*sde.View{nil},
		pairing:  s.newPairing(p),
	}
	if p.product != nil {
		m.ketViews[0] = s.ensemble.NewView(p.unitary(p.product, false))
	}
	if s.flipSymmetric {
		m.ketViews = append(m.ketViews, s.ensemble.NewView(p.unitary(p.product, true)))
	}
	return m
}

func (s *sampler) Sample(key noise.Key, trajectories int, into []float64, proceed func() bool) bool {
	ketGroups := trajectories / 2 / kernel.Lanes
	goesForward := s.hasNorm || s.forwardEcho != nil
	if goesForward && !s.sampleForward(key, ketGroups, into, proceed) {
		return false
	}
	return s.middleEcho == nil || s.middleEcho.sampleAllRows(key, ketGroups, into, proceed)
}

// sampleForward evolves groups of kets and as many of bras, and measures them in each row.
func (s *sampler) sampleForward(key noise.Key, ketGroups int, into []float64, proceed func() bool) bool {
	s.ensemble.Reset(key, 2*ketGroups)
	for row := s.firstRow; row < s.Rows; row++ {
		if !s.ensemble.Advance(row*s.Stride, proceed) {
			return false
		}
		if s.hasNorm {
			if !s.measure(row, ketGroups, into, proceed) {
				return false
			}
			method.AddLogWeights(s.logWeights.At(into, row), s.present.LogW)
		}
		if s.forwardEcho != nil && !s.forwardEcho.measureRow(row, 2*ketGroups, into, proceed) {
			return false
		}
	}
	return true
}

// measure sets a row's sums for the norm and the operators.
func (s *sampler) measure(row, ketGroups int, into []float64, proceed func() bool) bool {
	if s.state != nil {
		s.plain.Take(&s.present, 2*ketGroups)
		return s.state.add(&s.present, s.amplitudes.At(into, row), proceed)
	}

	kets := ketGroups * kernel.Lanes
	partners := partners{bras: &s.present, firstGroup: ketGroups, perKet: min(s.brasPerKet.forward[row], kets)}
	s.pairs.At(into, row)[0] = float64(kets * partners.perKet)

	t := s.times[row]
	for i := range s.measurements {
		m := &s.measurements[i]
		m.setTime(s.energyTerms, s.Model.Sites, t)
		m.view.Take(&s.present, 2*ketGroups)
		if !s.pairUp(m, partners, ketGroups, proceed) {
			return false
		}
		if i == 0 {
			s.norm.At(into, row)[0] = real(m.pairing.totals[0])
		}
		s.addElements(s.elements.At(into, row), m, t)
	}
	return true
}

// pairUp sets the measurement's totals from the bras and each of its views of the kets.
// s.present must hold the kets through its own view.
func (s *sampler) pairUp(m *measurement, partners partners, ketGroups int, proceed func() bool) bool {
	m.pairing.reset()
	for _, view := range m.ketViews {
		kets := &s.present
		if view != nil {
			kets = &s.changedKets
			view.Take(kets, ketGroups)
		}
		if !proceed() || !m.pairing.add(partners, kets, ketGroups, proceed) {
			return false
		}
	}
	return true
}

// addElements turns a measurement's totals into Σ ⟨bra|O|ket⟩ for each of its operators.
func (s *sampler) addElements(elements []float64, m *measurement, t float64) {
	totals := m.pairing.totals
	sites := float64(s.Model.Sites)
	for i, operator := range m.operators {
		switch m.kind {
		case overlapPass: // the view applied σ = 2S for each factor
			elements[operator] += m.coeff * math.Ldexp(real(totals[0]), -len(m.product))
		case magnetizePass: // ΣS/N = ½ − downs/N
			norm, downs := real(totals[0]), real(totals[1])
			elements[operator] = s.Model.Unit * (norm/2 - downs/sites)
		case correlatePass: // the norm comes first
			elements[operator] += real(totals[1+i])
		case longRangePass:
			for c, coupling := range s.Model.LongRange {
				elements[operator] -= coupling.At(t) * real(totals[c]) / sites
			}
		}
	}
}
