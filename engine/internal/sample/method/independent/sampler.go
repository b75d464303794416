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
	interactions []model.Interaction // of the energy
	times        []float64

	ensemble     *sde.Ensemble
	plain        *sde.View
	all, changed sde.Sample // the whole ensemble, and the kets seen another way
	measurements []measurement
	state        *stateSum
	echoSum      *echoSum
}

type measurement struct {
	*pass
	view     *sde.View
	ketViews []*sde.View // nil stands for view
	pairing  *pairing
}

// NewSampler needs Prepare.
func (m *Method) NewSampler(steps sums.Steps) method.Sampler {
	system := m.system()
	system.Steps = steps
	s := &sampler{Method: m, interactions: slices.Concat(m.listed.Interactions(), m.listed.Constants), times: m.Times(), ensemble: sde.NewEnsemble(system)}
	s.plain = s.ensemble.NewView(sde.Plain)
	if m.loschmidt {
		s.echoSum = newEchoSum(s, system)
	}
	if m.basis != nil {
		s.state = newStateSum(m, system.Tier)
		return s
	}
	for _, p := range m.passes() {
		s.measurements = append(s.measurements, s.newMeasurement(&p, system.Tier))
	}
	return s
}

func (s *sampler) newMeasurement(p *pass, tier *kernel.Tier) measurement {
	m := measurement{pass: p, view: s.ensemble.NewView(p.unitary(nil, false)), ketViews: []*sde.View{nil}, pairing: newPairing(tier, p, s.Model.Sites)}
	if p.kind == longRangePass {
		m.pairing = s.newLongRangePairing(tier, p)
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
	groups := trajectories / 2 / kernel.Lanes
	if !s.hasNorm && s.echoSum.inTheMiddle() {
		return s.echoSum.meet(key, groups, into, proceed)
	}
	return s.forward(key, groups, into, proceed) && (!s.echoSum.inTheMiddle() || s.echoSum.meet(key, groups, into, proceed))
}

// forward evolves groups of kets and as many of bras.
func (s *sampler) forward(key noise.Key, groups int, into []float64, proceed func() bool) bool {
	s.ensemble.Reset(key, 2*groups)
	for row := s.firstRow; row < s.Rows; row++ {
		if !s.ensemble.Advance(row*s.Stride, proceed) || s.hasNorm && !s.measure(row, groups, into, proceed) {
			return false
		}
		if s.hasNorm {
			method.AddLogWeights(s.logWeights.At(into, row), s.all.LogW)
		}
		if s.loschmidt && !s.echoSum.inTheMiddle() && !s.echoSum.project(2*groups, s.echo.At(into, row), proceed) {
			return false
		}
	}
	return true
}

func (s *sampler) measure(row, groups int, into []float64, proceed func() bool) bool {
	if s.state != nil {
		s.plain.Take(&s.all, 2*groups)
		return s.state.add(&s.all, s.amplitudes.At(into, row), proceed)
	}
	brasPerKet, t := min(s.brasPerKet.forward[row], groups*kernel.Lanes), s.times[row]
	s.pairs.At(into, row)[0] = float64(groups * kernel.Lanes * brasPerKet)
	for i := range s.measurements {
		m := &s.measurements[i]
		m.setTime(s.interactions, s.Model.Sites, t)
		m.view.Take(&s.all, 2*groups)
		if !s.pairUp(m, &s.all, groups, groups, brasPerKet, proceed) {
			return false
		}
		totals, operators := m.pairing.totals, s.elements.At(into, row)
		if i == 0 {
			s.norm.At(into, row)[0] = real(totals[0])
		}
		for j, operator := range m.operators {
			switch m.kind {
			case overlapPass: // the view applied σ = 2S
				operators[operator] += m.coeff * math.Ldexp(real(totals[0]), -len(m.product))
			case magnetizePass:
				operators[operator] = s.Model.Unit * (real(totals[0])/2 - real(totals[1])/float64(s.Model.Sites))
			case correlatePass:
				operators[operator] += real(totals[1+j])
			case longRangePass:
				for c, coupling := range s.Model.LongRange {
					operators[operator] -= coupling.At(t) * real(totals[c]) / float64(s.Model.Sites)
				}
			}
		}
	}
	return true
}

// pairUp sets the measurement's totals from the bras and each of its views of the kets.
// s.all must hold the kets through its first view.
func (s *sampler) pairUp(m *measurement, bras *sde.Sample, firstBra, groups, brasPerKet int, proceed func() bool) bool {
	m.pairing.reset()
	for _, view := range m.ketViews {
		kets := &s.all
		if view != nil {
			kets = &s.changed
			view.Take(kets, groups)
		}
		if !proceed() || !m.pairing.add(bras, firstBra, kets, groups, brasPerKet, proceed) {
			return false
		}
	}
	return true
}
