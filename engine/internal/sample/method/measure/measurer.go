package measure

import (
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/paired/tiles"
	"weiss/engine/internal/sample/noise"
)

// A Measurer finds the operators' values in a group, for one goroutine. A product of spins in different tiles, or on
// different single sites, is the product of their values.
type Measurer struct {
	*method.Setup
	writer termWriter

	factors
	operators *weigher  // holds a value for each listed operator, and then for each remainder
	measured  []int     // the operator that each of those values belongs to
	ofGroup   []float64 // one group's sum of each

	correlators []*correlator
	shortTerms  []int32 // of up to two factors, as Tier.SumProducts takes them
	longTerms   []longTerm
	energy      *varyingEnergy    // nil unless it is measured and H varies
	pairSums    []*noise.PairSums // of each long-range coupling, if the energy is measured
}

// A longTerm has more than the two factors that the kernel takes.
type longTerm struct {
	operator int
	spin.Term
}

// varyingEnergy keeps the energy's terms for the last few rows, which every group needs in turn.
type varyingEnergy struct {
	first int // place in shortTerms
	rows  [RowsAtOnce]struct {
		row   int
		terms []int32
	}
}

// NewMeasurer needs a prepared setup. The observer is nil for single spins.
func (p *Plan) NewMeasurer(setup *method.Setup, observer *tiles.Observer) *Measurer {
	m := &Measurer{
		Setup:    setup,
		writer:   termWriter{Model: setup.Model, observer: observer, isClassical: p.IsClassical},
		measured: slices.Clone(p.Listed),
	}
	for i, place := range p.Listed {
		name := p.operators[place]
		terms := m.writer.termsOf(name, 0)
		if name == model.Energy && !m.Model.IsConstant() {
			m.energy = &varyingEnergy{first: len(m.shortTerms)}
		} else {
			terms = asTotal(m.Model, terms)
		}
		if name == model.Energy {
			m.pairSums = noise.NewPairSumsOf(m.Channels[:len(m.Model.LongRange)], m.Tier)
		}
		m.addOperator(i, terms)
	}
	for _, c := range p.correlations {
		m.correlators = append(m.correlators, newCorrelator(c, p.spectrum(), m.Tier))
		for _, rest := range c.connected(m.writer) {
			m.addOperator(len(m.measured), rest.terms)
			m.measured = append(m.measured, rest.operator)
		}
	}

	joints := 0
	if observer != nil {
		joints = observer.Joints()
	}
	m.factors = newFactors(setup.Model, joints)
	m.operators = newWeigher(setup.Tier, len(m.measured))
	m.ofGroup = make([]float64, len(m.measured))
	return m
}

func (m *Measurer) addOperator(index int, terms []spin.Term) {
	var short []spin.Term
	for _, term := range terms {
		if len(term.Factors) > 2 {
			m.longTerms = append(m.longTerms, longTerm{operator: index, Term: term})
		} else {
			short = append(short, term)
		}
	}
	m.shortTerms = method.AppendTerms(m.shortTerms, short)
}

// Joints returns where the values of the observer's joints must be put, before Measure.
func (m *Measurer) Joints() []kernel.Complex { return m.joints }

// Measure takes a group at a row, as Bloch vectors and the rotations that turn each into ⟨S⟩.
func (m *Measurer) Measure(row int, blochs []kernel.Bloch, rotations []kernel.Rotation) {
	m.Tier.ObserveBloch(m.spins, m.totals, blochs, rotations)
	for coupling := range m.pairSums {
		m.sumFeltSpins(coupling)
	}

	if m.energy != nil {
		m.setEnergyTerms(row)
	}
	m.Tier.SumProducts(m.operators.values, m.block, m.shortTerms)
	m.addLongTerms()
}

// Value returns that of an operator in the measured group, by its place in [Plan.Listed].
func (m *Measurer) Value(place int) *kernel.Complex { return &m.operators.values[place] }

// Total returns Σ_j Sᵃ_j in the measured group.
func (m *Measurer) Total(axis spin.Axis) *kernel.Complex { return &m.totals[axis] }

// Add adds Σ Re(W·value) over the measured group to each operator's sum in a row. Correlators wait for Flush.
func (m *Measurer) Add(row int, weight *Weight, sums []float64) {
	clear(m.ofGroup)
	m.operators.add(m.ofGroup, weight)
	for i, operator := range m.measured {
		sums[operator] += m.ofGroup[i]
	}
	for _, c := range m.correlators {
		c.add(row, &m.factors, weight)
	}
}

// Flush completes the sums of a row, once all groups are added.
func (m *Measurer) Flush(row int, sums []float64) {
	for _, c := range m.correlators {
		c.flush(row, sums)
	}
}

// sumFeltSpins takes the real and the imaginary parts in turn.
func (m *Measurer) sumFeltSpins(coupling int) {
	axis := m.Model.LongRange[coupling].Axis
	sums := m.pairSums[coupling]
	felt := m.felt[coupling*m.Model.Sites:]
	in := sums.In
	for site := range in {
		in[site] = m.Spin(site, axis).Re
	}
	for site, sum := range sums.Apply() {
		felt[site].Re = sum
	}
	for site := range in {
		in[site] = m.Spin(site, axis).Im
	}
	for site, sum := range sums.Apply() {
		felt[site].Im = sum
	}
}

func (m *Measurer) setEnergyTerms(row int) {
	kept := &m.energy.rows[row%RowsAtOnce]
	if kept.row != row {
		kept.row = row
		kept.terms = method.AppendTerms(kept.terms[:0], m.writer.termsOf(model.Energy, m.Time(row)))
	}
	copy(m.shortTerms[m.energy.first:], kept.terms)
}

func (m *Measurer) addLongTerms() {
	for _, term := range m.longTerms {
		value := &m.operators.values[term.operator]
		for lane := range kernel.Lanes {
			product := complex(term.Coeff, 0)
			for _, factor := range term.Factors {
				product *= m.block[method.FactorIndex(factor.Site, factor.Axis)].At(lane)
			}
			value.Set(lane, value.At(lane)+product)
		}
	}
}
