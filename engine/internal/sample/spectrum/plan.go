package spectrum

import (
	"math"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
)

// Plan holds the tables for one lattice. It is read-only.
type Plan struct {
	geometry.Geometry
	shells *geometry.Shells
	axes   []axis
	passes []pass // one for each axis

	// One transform works in an array of complex vectors: the spare ones, the values, and what each pass writes.
	size   int // of that array
	output int // where the last pass's results start; they reach to its end
}

// The first elements of a transform's array.
const (
	zeroInput    = 0 // pads an axis
	unusedOutput = 1 // takes what a last tile writes past its line's end
	firstValue   = 2
)

// offset returns how a kernel's table refers to the real or imaginary part of an element of the array.
func offset(element, part int) int32 { return kernel.Offset(2*element + part) }

// NewPlan takes a geometry that is a lattice.
func NewPlan(g geometry.Geometry, shells *geometry.Shells) *Plan {
	p := &Plan{Geometry: g, shells: shells, size: firstValue + g.Sites, output: firstValue}
	for i, side := range g.Sides {
		a := newAxis(side, g.Open[i], g.IsSquare())
		p.axes = append(p.axes, a)
		p.addPass(a, g.Stride(i))
	}
	return p
}

// Products returns how many a [Correlator] gives.
func (p *Plan) Products() int {
	count := p.cellPairs()
	for _, a := range p.axes {
		count *= a.products
	}
	return count
}

// cellPairs returns the number of ways to pick a site of a cell for a, and one for b.
func (p *Plan) cellPairs() int { return p.CellSites() * p.CellSites() }

// An axis has the wave numbers 2πq/period, for whole q.
type axis struct {
	side, period int
	waves        int       // the q from 0 to period/2
	products     int       // one for each wave's cosine and then, unless they cancel, one for each sine
	cosines      []float64 // of multiples of a quarter of 2π/period
}

func newAxis(side int, isOpen, isSquare bool) axis {
	a := axis{side: side, period: side}
	if isOpen && side > 1 {
		a.period *= 2
	}
	a.waves = a.period/2 + 1
	a.products = 2 * a.waves
	if isSquare {
		a.products = a.waves
	}
	for quarter := range 4 * a.period {
		a.cosines = append(a.cosines, math.Cos(math.Pi/2*float64(quarter)/float64(a.period)))
	}
	return a
}

func (a *axis) isPadded() bool { return a.period > a.side }

// wrap returns n modulo the period, from 0.
func (a *axis) wrap(n int) int { return (n%a.period + a.period) % a.period }

// sineShift is the distance in cosines from an angle's cosine to its sine: three quarters of a turn.
func (a *axis) sineShift() int { return 3 * a.period }

// cos and sin take 2π·n/period.
func (a *axis) cos(n int) float64 { return a.cosines[4*a.wrap(n)] }
func (a *axis) sin(n int) float64 { return a.cosines[(4*a.wrap(n)+a.sineShift())%len(a.cosines)] }
