package paired

import (
	"math"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
)

// A measurer finds the weights and the operators' values in a group, for one goroutine. In a pair a
// product of spins on different sites is the product of their values.
type measurer struct {
	*method.Setup
	// spins is the number 1, then Sˣ, Sʸ and Sᶻ of each site, then their totals over the sites as
	// if of one more, and then as further sites the sums Σ_k w_jk S_k that long-range couplings need.
	spins  []kernel.Complex
	terms  []int32 // for Tier.SumProducts
	long   []longTerm
	energy int // the operator whose coefficients vary in time, or −1
	// energyTerms is where those start in terms, and energyRows holds them for the rows last seen.
	energyTerms int
	energyRows  [stepsPerWindow]energyRow

	pairSums *noise.PairSums // nil unless the energy has long-range couplings

	*weigher // with a value for each operator
	scaled   *kernel.Scaled
	logW     []kernel.Vec
	weight   [kernel.Lanes]complex128
}

// A longTerm has more than the two factors that the kernel takes.
type longTerm struct {
	operator int
	spin.Term
}

type energyRow struct {
	row   int
	terms []int32
}

func newMeasurer(setup *method.Setup, operators []string) *measurer {
	m := &measurer{
		Setup: setup, spins: kernel.Aligned[kernel.Complex](1 + 3*(2*setup.Model.Sites+1)), weigher: newWeigher(setup.Tier, len(operators)),
		scaled: &kernel.Aligned[kernel.Scaled](1)[0], logW: kernel.Aligned[kernel.Vec](1), energy: -1,
	}
	m.spins[0] = kernel.One
	for i, name := range operators {
		if name == model.Energy && !m.Model.IsConstant() {
			m.energy, m.energyTerms = i, len(m.terms)
		}
		if name == model.Energy && len(m.Model.LongRange) > 0 {
			m.pairSums = m.Channels[0].NewPairSums(m.Tier)
		}
		var short []spin.Term
		for _, term := range m.asTotal(m.termsOf(name, 0), i) {
			if len(term.Factors) > 2 {
				m.long = append(m.long, longTerm{i, term})
			} else {
				short = append(short, term)
			}
		}
		m.terms = method.AppendTerms(m.terms, short)
	}
	return m
}

// termsOf writes each long-range coupling in the energy as ½ Σ_j S_j·(w S)_j.
func (m *measurer) termsOf(name string, t float64) []spin.Term {
	if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs && parsed.Shell == 0 {
		return m.allPairs(parsed.Axes)
	}
	terms, sites := m.Model.WithoutLongRange().Observable(name, t), m.Model.Sites
	for _, coupling := range m.Model.LongRange {
		for site := 0; name == model.Energy && site < sites; site++ {
			factors := []spin.Factor{{Site: site, Axis: coupling.Axis}, {Site: sites + 1 + site, Axis: coupling.Axis}}
			terms = append(terms, spin.Term{Coeff: -coupling.At(t) / float64(2*sites), Factors: factors})
		}
	}
	return terms
}

// allPairs writes Σ_{j≠k} SᵃSᵇ/N as the product of the totals, less that on each site.
func (m *measurer) allPairs(axes [2]spin.Axis) []spin.Term {
	terms := make([]spin.Term, m.Model.Sites+1)
	for site := range terms {
		terms[site] = spin.Term{Coeff: -m.Model.Unit * m.Model.Unit / float64(m.Model.Sites), Factors: []spin.Factor{{Site: site, Axis: axes[0]}, {Site: site, Axis: axes[1]}}}
	}
	terms[m.Model.Sites].Coeff *= -1
	return terms
}

func (m *measurer) sumOverPairs(axis spin.Axis) {
	in := m.pairSums.In
	for site := range in {
		in[site] = m.spin(site, axis).Re
	}
	for site, sum := range m.pairSums.Apply() {
		m.spin(len(in)+1+site, axis).Re = sum
	}
	for site := range in {
		in[site] = m.spin(site, axis).Im
	}
	for site, sum := range m.pairSums.Apply() {
		m.spin(len(in)+1+site, axis).Im = sum
	}
}

// asTotal writes a uniform sum over all sites as one term, on the site past the last.
func (m *measurer) asTotal(terms []spin.Term, operator int) []spin.Term {
	if len(terms) != m.Model.Sites || operator == m.energy {
		return terms
	}
	for site, term := range terms {
		if len(term.Factors) != 1 || term.Factors[0].Site != site || term.Factors[0].Axis != terms[0].Factors[0].Axis || term.Coeff != terms[0].Coeff {
			return terms
		}
	}
	return []spin.Term{{Coeff: terms[0].Coeff, Factors: []spin.Factor{{Site: m.Model.Sites, Axis: terms[0].Factors[0].Axis}}}}
}

func (m *measurer) measure(row int, g *group, observe []kernel.Rotation) {
	m.Tier.Project(nil, m.scaled, &m.logW[0], nil, g.weight, nil)
	for lane, exponent := range &m.scaled.Exponent {
		scale := method.PowerOfTwo(exponent)
		m.weight[lane] = complex(scale*float64(m.scaled.Mantissa.Re[lane]), scale*float64(m.scaled.Mantissa.Im[lane]))
	}
	m.Tier.ObserveBloch(m.spins[1:], m.spins[1+3*len(g.spins):], g.spins, observe)
	for i := 0; m.pairSums != nil && i < len(m.Model.LongRange); i++ {
		m.sumOverPairs(m.Model.LongRange[i].Axis)
	}
	if m.energy >= 0 {
		cached := &m.energyRows[row%stepsPerWindow]
		if cached.row != row {
			cached.row, cached.terms = row, method.AppendTerms(cached.terms[:0], m.termsOf(model.Energy, m.Time(row)))
		}
		copy(m.terms[m.energyTerms:], cached.terms)
	}
	m.Tier.SumProducts(m.values, m.spins, m.terms)
	for _, term := range m.long {
		for lane := range kernel.Lanes {
			product := complex(term.Coeff, 0)
			for _, factor := range term.Factors {
				product *= m.spin(factor.Site, factor.Axis).At(lane)
			}
			m.values[term.operator].Set(lane, m.values[term.operator].At(lane)+product)
		}
	}
	// A spin can overflow a step before the weight does.
	totals := m.spins[1+3*m.Model.Sites:]
	for lane := range kernel.Lanes {
		if !kernel.IsFinite(totals[0].Re[lane] + totals[1].Re[lane] + totals[2].Re[lane]) {
			m.logW[0][lane], m.weight[lane] = float32(math.NaN()), complex(math.NaN(), 0)
		}
	}
}

func (m *measurer) spin(site int, axis spin.Axis) *kernel.Complex {
	return &m.spins[1+3*site+int(axis)]
}
