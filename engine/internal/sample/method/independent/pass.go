package independent

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
)

type passKind int

const (
	overlapPass   passKind = iota // the norm, or one long product applied to the kets
	magnetizePass                 // the norm and the magnetization along one axis
	correlatePass                 // the norm and any sums of products of one or two spins
	longRangePass                 // the long-range couplings of the energy
)

// A pass is one sweep of a kernel over all pairs.
type pass struct {
	kind      passKind
	axis      spin.Axis     // that the views turn into z
	product   []spin.Factor // applied to the kets
	coeff     float64       // of that product in its operator
	operators []int         // that it measures, or adds to

	terms  []int32 // of a correlatePass
	energy int     // where the energy's terms start in terms, if they vary in time
}

// passes returns the sweeps that measure the operators. The first also gives the norm.
func (m *Method) passes() []pass {
	var passes, products []pass
	var short []int
	for i, name := range m.operators {
		terms := m.terms(name, 0)
		for _, term := range terms {
			if isLong(term) {
				products = append(products, pass{kind: overlapPass, axis: spin.Z, product: term.Factors, coeff: term.Coeff, operators: []int{i}})
			}
		}
		if name == model.Energy && m.listed != m.Model {
			products = append(products, m.longRange(i))
		}
		terms = slices.DeleteFunc(terms, isLong)
		switch {
		case len(terms) == 0:
		case slices.Contains([]string{"mx", "my", "mz"}, name):
			passes = append(passes, pass{kind: magnetizePass, axis: terms[0].Factors[0].Axis, operators: []int{i}})
			fallthrough
		default:
			short = append(short, i)
		}
	}
	switch {
	case len(short) > len(passes):
		passes = []pass{m.correlation(short)}
	case len(short) == 0:
		passes = []pass{{kind: overlapPass, axis: spin.Z}}
	}
	return append(passes, products...)
}

func isLong(term spin.Term) bool { return len(term.Factors) > 2 }

func (m *Method) correlation(operators []int) pass {
	const mostPairsInSum = 1024 // in float32, more would lose their last digits in it
	p := pass{kind: correlatePass, axis: spin.Z, terms: []int32{0}}
	p.addTerms([]spin.Term{{Coeff: 1}})
	for _, i := range operators {
		if m.operators[i] == model.Energy && !m.Model.IsConstant() {
			p.energy = len(p.terms) + 1
		}
		terms := slices.DeleteFunc(m.terms(m.operators[i], 0), isLong)
		length := len(terms)
		if name, _ := observable.Parse(m.operators[i]); name.Kind == observable.Pairs {
			length = mostPairsInSum
		}
		for some := range slices.Chunk(terms, length) {
			p.operators = append(p.operators, i)
			p.addTerms(some)
		}
	}
	p.terms[0] = int32(1 + len(p.operators))
	return p
}

func (p *pass) addTerms(terms []spin.Term) {
	p.terms = append(p.terms, int32(len(terms)))
	for _, term := range terms {
		var offsets [2]int32 // of the identity, unless there is a factor
		for i, factor := range term.Factors {
			offsets[i] = ratioOffset(ratioOf(factor.Site, factor.Axis))
		}
		p.terms = append(p.terms, offsets[0], offsets[1], coefficientBits(term.Coeff))
	}
}

// ratioOf returns the place of a spin among the Correlate kernel's ratios.
func ratioOf(site int, axis spin.Axis) int { return 1 + 3*site + int(axis) }

func ratioOffset(place int) int32 { return int32(place * 2 * kernel.VecBytes) }

func coefficientBits(x float64) int32 { return int32(math.Float32bits(float32(x))) }

// setTime brings the energy's coefficients up to date.
func (p *pass) setTime(interactions []model.Interaction, sites int, t float64) {
	if p.energy == 0 {
		return
	}
	for i, interaction := range interactions {
		p.terms[p.energy+3*i+2] = coefficientBits(-interaction.At(t) / float64(sites))
	}
}

// unitary returns what the pass's views apply to each site: the bras' with no product, and the
// kets' after a spin flip or without one.
func (p *pass) unitary(product []spin.Factor, flipped bool) func(site int) spin.Matrix {
	return func(site int) spin.Matrix {
		matrix := spin.Basis(p.axis)
		for _, factor := range product {
			if factor.Site == site {
				matrix = matrix.Times(spin.Pauli(factor.Axis))
			}
		}
		if flipped {
			matrix = matrix.Times(spin.Pauli(spin.X))
		}
		return matrix
	}
}
