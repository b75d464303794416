package independent

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/observable"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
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
	axis      spin.Axis // that the views turn into z
	operators []int     // that it measures, or adds to

	product []spin.Factor // that an overlapPass applies to the kets
	coeff   float64       // of that product in its operator

	table       []int32 // of terms, for the Correlate kernel
	energyStart int     // where the energy's terms start in the table if they vary in time, or else 0
}

// passes returns the sweeps that measure the operators. The first also gives the norm.
func (m *Method) passes() []pass {
	return append(m.shortTermPasses(), m.longTermPasses()...)
}

// isLong reports whether a term has more factors than the kernels' tables take.
func isLong(term spin.Term) bool { return len(term.Factors) > 2 }

func (m *Method) shortTerms(operator string) []spin.Term {
	return slices.DeleteFunc(m.terms(operator, 0), isLong)
}

// shortTermPasses takes the cheaper kernels where those can measure all short terms.
func (m *Method) shortTermPasses() []pass {
	var operators []int // with short terms
	var magnetizations []pass
	for i, name := range m.operators {
		terms := m.shortTerms(name)
		if len(terms) == 0 {
			continue
		}
		operators = append(operators, i)
		if name == "mx" || name == "my" || name == "mz" {
			axis := terms[0].Factors[0].Axis
			magnetizations = append(magnetizations, pass{kind: magnetizePass, axis: axis, operators: []int{i}})
		}
	}

	switch len(operators) {
	case 0:
		return []pass{{kind: overlapPass, axis: spin.Z}}
	case len(magnetizations):
		return magnetizations
	default:
		return []pass{m.correlation(operators)}
	}
}

// longTermPasses has one for each long term, and one for the energy's couplings that are not listed.
func (m *Method) longTermPasses() (passes []pass) {
	for i, name := range m.operators {
		for _, term := range m.terms(name, 0) {
			if isLong(term) {
				passes = append(passes, pass{
					kind:      overlapPass,
					axis:      spin.Z,
					operators: []int{i},
					product:   term.Factors,
					coeff:     term.Coeff,
				})
			}
		}
		if name == model.Energy && m.listed != m.Model {
			passes = append(passes, m.longRange(i))
		}
	}
	return passes
}

// correlation returns one pass for the norm and the short terms of some operators.
func (m *Method) correlation(operators []int) pass {
	const mostPairsInSum = 1024 // in float32, more would lose their last digits in it
	p := pass{kind: correlatePass, axis: spin.Z, table: []int32{0}}
	p.table = method.AppendTerms(p.table, []spin.Term{{Coeff: 1}})

	for _, i := range operators {
		name := m.operators[i]
		if m.variesInTime(name) {
			p.energyStart = len(p.table) + 1 // past their count
		}
		terms := m.shortTerms(name)
		termsInSum := len(terms)
		if parsed, _ := observable.Parse(name); parsed.Kind == observable.Pairs {
			termsInSum = mostPairsInSum
		}
		for some := range slices.Chunk(terms, termsInSum) {
			p.operators = append(p.operators, i)
			p.table = method.AppendTerms(p.table, some)
		}
	}
	p.table[0] = int32(1 + len(p.operators)) // the number of sums
	return p
}

// setTime brings the energy's coefficients up to date.
func (p *pass) setTime(energyTerms []model.Interaction, sites int, t float64) {
	const wordsInTerm, coefficientWord = 3, 2
	if p.energyStart == 0 {
		return
	}
	for i, term := range energyTerms {
		p.table[p.energyStart+i*wordsInTerm+coefficientWord] = coefficientBits(-term.At(t) / float64(sites))
	}
}

// The Correlate kernel works from ratios ⟨bra|S|ket⟩/⟨bra|ket⟩: that of the identity, and then three for each site.

func spinRatios(sites int) int { return 1 + 3*sites }

func ratioOf(site int, axis spin.Axis) int { return spinRatios(site) + int(axis) }

func ratioOffset(ratio int) int32 { return int32(ratio * 2 * kernel.VecBytes) }

func coefficientBits(x float64) int32 { return int32(math.Float32bits(float32(x))) }

// unitary returns what a view applies to each site: the spin flip if asked, then a product of Pauli matrices, and
// then the turn of the pass's axis into z.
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
