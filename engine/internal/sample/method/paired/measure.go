package paired

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
)

// A measurer finds the weights and the operators' values in a group, for one goroutine. In a pair a
// product of spins in different tiles, or on different single sites, is the product of their values.
type measurer struct {
	*method.Setup
	writer termWriter
	blochs []kernel.Bloch // of the sites of tiles

	// What measure finds.
	weight    [kernel.Lanes]complex128
	logW      []kernel.Vec // one vector
	operators *weigher     // holds a value for each
	completed []int        // the members of correlations that the last values belong to
	factors

	shortTerms []int32 // of up to two factors, as Tier.SumProducts takes them
	longTerms  []longTerm
	energy     *varyingEnergy  // nil unless it is measured and H varies
	pairSums   *noise.PairSums // nil unless the energy is measured and has long-range couplings
	rawWeight  *kernel.Scaled
}

// A longTerm has more than the two factors that the kernel takes.
type longTerm struct {
	operator int
	spin.Term
}

// varyingEnergy keeps the energy's terms for the rows of a window, which every group needs in turn.
type varyingEnergy struct {
	first int // place in shortTerms
	rows  [stepsPerWindow]struct {
		row   int
		terms []int32
	}
}

// newMeasurer measures the operators, and after them what each member of a correlation lacks inside the tiles.
func newMeasurer(setup *method.Setup, sys *system, operators []string, correlations ...correlation) *measurer {
	m := &measurer{
		Setup:     setup,
		writer:    termWriter{Model: setup.Model},
		logW:      kernel.Aligned[kernel.Vec](1),
		rawWeight: &kernel.Aligned[kernel.Scaled](1)[0],
	}
	if sys.tiles != nil {
		m.writer.observer = sys.tiles.NewObserver(setup.Tier)
		m.blochs = kernel.Aligned[kernel.Bloch](setup.Model.Sites)
	}

	for i, name := range operators {
		terms := m.writer.termsOf(name, 0)
		if name == model.Energy && !m.Model.IsConstant() {
			m.energy = &varyingEnergy{first: len(m.shortTerms)}
		} else {
			terms = asTotal(m.Model, terms)
		}
		if name == model.Energy && len(m.Model.LongRange) > 0 {
			m.pairSums = m.Channels[0].NewPairSums(m.Tier)
		}
		m.addOperator(i, terms)
	}
	values := len(operators)
	for _, c := range correlations {
		for _, rest := range c.connected(m.writer) {
			m.addOperator(values, rest.terms)
			m.completed = append(m.completed, rest.operator)
			values++
		}
	}

	joints := 0
	if sys.tiles != nil {
		joints = m.writer.observer.Joints()
	}
	m.factors = newFactors(setup.Model, joints)
	m.operators = newWeigher(setup.Tier, values)
	return m
}

func (m *measurer) addOperator(index int, terms []spin.Term) {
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

func (m *measurer) measure(row int, g *group, v *view) {
	m.readWeights(g)

	blochs := g.spins
	if tiles := m.writer.observer; tiles != nil {
		blochs = m.blochs
		tiles.Blochs(blochs, g.amplitudes)
		tiles.SetJoints(m.joints, g.amplitudes, &v.ofTiles)
	}
	m.Tier.ObserveBloch(m.spins, m.totals, blochs, v.rotations)
	if m.pairSums != nil {
		for _, coupling := range m.Model.LongRange {
			m.sumFeltSpins(coupling.Axis)
		}
	}

	if m.energy != nil {
		m.setEnergyTerms(row)
	}
	m.Tier.SumProducts(m.operators.values, m.block, m.shortTerms)
	m.addLongTerms()

	m.spoilOverflows()
}

func (m *measurer) readWeights(g *group) {
	m.Tier.Project(nil, m.rawWeight, &m.logW[0], nil, g.weight, nil)
	mantissa := &m.rawWeight.Mantissa
	for lane, exponent := range &m.rawWeight.Exponent {
		scale := method.PowerOfTwo(exponent)
		m.weight[lane] = complex(scale*float64(mantissa.Re[lane]), scale*float64(mantissa.Im[lane]))
	}
}

// sumFeltSpins takes the real and the imaginary parts in turn.
func (m *measurer) sumFeltSpins(axis spin.Axis) {
	in := m.pairSums.In
	for site := range in {
		in[site] = m.spin(site, axis).Re
	}
	for site, sum := range m.pairSums.Apply() {
		m.felt[3*site+int(axis)].Re = sum
	}
	for site := range in {
		in[site] = m.spin(site, axis).Im
	}
	for site, sum := range m.pairSums.Apply() {
		m.felt[3*site+int(axis)].Im = sum
	}
}

func (m *measurer) setEnergyTerms(row int) {
	kept := &m.energy.rows[row%stepsPerWindow]
	if kept.row != row {
		kept.row = row
		kept.terms = method.AppendTerms(kept.terms[:0], m.writer.termsOf(model.Energy, m.Time(row)))
	}
	copy(m.shortTerms[m.energy.first:], kept.terms)
}

func (m *measurer) addLongTerms() {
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

// spoilOverflows makes the weight of a pair NaN if a spin has overflowed, which it can do a step before the weight.
// The row then counts the pair as not finite.
func (m *measurer) spoilOverflows() {
	x, y, z := &m.totals[spin.X].Re, &m.totals[spin.Y].Re, &m.totals[spin.Z].Re
	for lane := range kernel.Lanes {
		if !kernel.IsFinite(x[lane] + y[lane] + z[lane]) {
			m.logW[0][lane] = float32(math.NaN())
			m.weight[lane] = complex(math.NaN(), 0)
		}
	}
}
