package estimate

import (
	"math"

	"weiss/engine/internal/kernel"
	"weiss/engine/internal/model"
	"weiss/engine/internal/noise"
	"weiss/engine/internal/sde"
)

// A Sampler computes the sums of chunks, for one goroutine. After its first chunk of the largest
// size it allocates nothing.
type Sampler struct {
	design *Design
	runs   []*sweep // at the run's step, and at half of it with CheckStep
}

// A sweep takes a chunk through all rows. The first half of its groups are kets, the rest bras.
type sweep struct {
	*Design
	partners     *Partners
	halved       bool
	interactions []model.Interaction

	ensemble     *sde.Ensemble
	plain        *sde.View
	all, changed sde.Sample // the whole ensemble, and the kets seen another way
	measurements []measurement
	state        *stateSum
	echo         *echo
}

type measurement struct {
	*pass
	view     *sde.View
	ketViews []*sde.View // nil stands for view
	pairing  *pairing
}

// NewSampler takes the system that the design's settings describe.
func NewSampler(d *Design, system sde.System, partners *Partners) *Sampler {
	s := &Sampler{design: d, runs: []*sweep{newSweep(d, system, partners)}}
	if d.Settings.CheckStep {
		system.Halved = true
		s.runs = append(s.runs, newSweep(d, system, partners))
	}
	return s
}

func newSweep(d *Design, system sde.System, partners *Partners) *sweep {
	s := &sweep{Design: d, partners: partners, halved: system.Halved, interactions: d.Model.Interactions(), ensemble: sde.NewEnsemble(system)}
	s.plain = s.ensemble.NewView(sde.Plain)
	if d.Loschmidt {
		s.echo = newEcho(s, system)
	}
	if d.basis != nil {
		s.state = newStateSum(d, system.Tier)
		return s
	}
	for _, p := range d.passes() {
		s.measurements = append(s.measurements, s.newMeasurement(&p, system.Tier))
	}
	return s
}

func (s *sweep) newMeasurement(p *pass, tier *kernel.Tier) measurement {
	m := measurement{pass: p, view: s.ensemble.NewView(p.unitary(nil, false)), ketViews: []*sde.View{nil}, pairing: newPairing(tier, p, s.Model.Sites)}
	if p.product != nil {
		m.ketViews[0] = s.ensemble.NewView(p.unitary(p.product, false))
	}
	if s.folded {
		m.ketViews = append(m.ketViews, s.ensemble.NewView(p.unitary(p.product, true)))
	}
	return m
}

// Sample sets sums, of the design's Width, to those of a chunk. It asks proceed every few
// milliseconds, and gives up if that says no.
func (s *Sampler) Sample(chunk int64, sums []float64, proceed func() bool) bool {
	clear(sums)
	size := Chunks{s.design.Settings.Block}.Size(chunk)
	sums[0] = float64(size)
	key, groups := noise.Key{Seed: s.design.Settings.Seed, Chunk: chunk}, int(size/2/kernel.Lanes)
	for _, run := range s.runs {
		if !run.forward(key, groups, sums, proceed) || run.echo.inTheMiddle() && !run.echo.meet(key, groups, sums, proceed) {
			return false
		}
	}
	return true
}

// forward evolves groups of kets and as many of bras.
func (s *sweep) forward(key noise.Key, groups int, sums []float64, proceed func() bool) bool {
	s.ensemble.Reset(key, 2*groups)
	for row := s.firstSampledRow(); row < s.Rows; row++ {
		record := s.record(sums, row, s.halved)
		if !s.ensemble.Advance(row*s.Stride, proceed) || !s.measure(row, groups, record.body, proceed) {
			return false
		}
		addLogWeights(record.weights, s.all.LogW)
		if s.Loschmidt && !s.echo.inTheMiddle() && !s.echo.project(2*groups, record.echo, proceed) {
			return false
		}
	}
	return true
}

func (s *sweep) measure(row, groups int, body []float64, proceed func() bool) bool {
	if s.state != nil {
		s.plain.Take(&s.all, 2*groups)
		return s.state.add(&s.all, body, proceed)
	}
	partners := min(s.partners.forward[row], groups*kernel.Lanes)
	body[countPairs] = float64(groups * kernel.Lanes * partners)
	for i := range s.measurements {
		m := &s.measurements[i]
		m.setTime(s.interactions, s.Model.Sites, float64(row)*s.Settings.Every)
		m.view.Take(&s.all, 2*groups)
		if !s.pairUp(m, &s.all, groups, groups, partners, proceed) {
			return false
		}
		totals, operators := m.pairing.totals, body[sumOperators:]
		if i == 0 {
			body[sumNorm] = real(totals[0])
		}
		for j, operator := range m.operators {
			switch m.kind {
			case overlapPass: // the view applied σ = 2S
				operators[operator] = math.Ldexp(real(totals[0]), -len(m.product))
			case magnetizePass:
				operators[operator] = real(totals[0])/2 - real(totals[1])/float64(s.Model.Sites)
			case correlatePass:
				operators[operator] = real(totals[1+j])
			}
		}
	}
	return true
}

// pairUp sets the measurement's totals from the bras and each of its views of the kets.
// s.all must hold the kets through its first view.
func (s *sweep) pairUp(m *measurement, bras *sde.Sample, firstBra, groups, partners int, proceed func() bool) bool {
	m.pairing.reset()
	for _, view := range m.ketViews {
		kets := &s.all
		if view != nil {
			kets = &s.changed
			view.Take(kets, groups)
		}
		if !proceed() || !m.pairing.add(bras, firstBra, kets, groups, partners, proceed) {
			return false
		}
	}
	return true
}

func addLogWeights(sums []float64, logW []kernel.Vec) {
	var total, squares float64
	for g := range logW {
		for _, gamma := range &logW[g] {
			total += float64(gamma)
			squares += float64(gamma) * float64(gamma)
		}
	}
	sums[sumLogW], sums[sumLogWSquared] = total, squares
	if math.IsNaN(squares) || math.IsInf(squares, 0) {
		for g := range logW {
			for _, gamma := range &logW[g] {
				if !kernel.IsFinite(gamma) {
					sums[countNonFinite]++
				}
			}
		}
	}
}
