// Package spectrum sums products of two values over all pairs of a lattice's sites, distance by
// distance, at a cost for each site that grows as the sum of the sides.
//
// Along each axis it takes the Hartley transform A(q) = Σ a(x)·(cos qx + sin qx), with an open axis
// padded by zeros to twice its length P. Then
//
//	Σ_y a(y + δ)·b(y) = Σ_q [A(q)·B(q)·cos qδ + A(q)·B(−q)·sin qδ]/P.
//
// The products of A and B are what samples add up, so the sum over q is taken once for many. On a
// square lattice δ and −δ are equally long, and the sines cancel.
package spectrum

import (
	"math"
	"unsafe"

	"weiss/engine/internal/model/geometry"
	"weiss/engine/internal/sample/kernel"
)

// Plan holds the tables for one lattice. It is read-only.
type Plan struct {
	geometry.Geometry
	shells *geometry.Shells
	axes   []axis
	passes []pass
	size   int // of one transform's work, in complex vectors: the sites, and what each pass writes
	modes  int // the last of those
}

type axis struct {
	side, period int
	cosines      []float64 // of quarters of 2π/period
	waves        int       // the q from 0 to π; without mirror symmetry, those for the sines follow
	products     int
}

// NewPlan takes a geometry that is a lattice.
func NewPlan(g geometry.Geometry, shells *geometry.Shells) *Plan {
	p := &Plan{Geometry: g, shells: shells, size: g.Sites, modes: g.Sites}
	for i, side := range g.Sides {
		a := axis{side: side, period: side}
		if g.Open[i] && side > 1 {
			a.period *= 2
		}
		a.waves = a.period/2 + 1
		if g.IsSquare() {
			a.products = a.waves
		} else {
			a.products = 2 * a.waves
		}
		for quarter := range 4 * a.period {
			a.cosines = append(a.cosines, math.Cos(math.Pi/2*float64(quarter)/float64(a.period)))
		}
		p.axes = append(p.axes, a)
		p.addPass(a, g.Stride(i))
	}
	return p
}

// cos and sin take 2π·n/period.
func (a *axis) cos(n int) float64 { return a.cosines[4*a.wrap(n)] }
func (a *axis) sin(n int) float64 { return a.cosines[(4*a.wrap(n)+3*a.period)%len(a.cosines)] }
func (a *axis) wrap(n int) int    { return (n%a.period + a.period) % a.period }

// Products returns how many a [Correlator] gives.
func (p *Plan) Products() int {
	count := p.CellSites() * p.CellSites()
	for _, a := range p.axes {
		count *= a.products
	}
	return count
}

// A Correlator multiplies the transforms of two values on each site, for one goroutine.
type Correlator struct {
	// A and B take the values, and are the same slice for a value with itself. Apply leaves them alone.
	A, B []kernel.Complex

	*Plan
	tier  *kernel.Tier
	work  []kernel.Complex // for each transform a zero, an unused output and the Plan's size
	terms []int32
}

const spares = 2

// NewCorrelator takes whether A and B differ.
func (p *Plan) NewCorrelator(tier *kernel.Tier, differ bool) *Correlator {
	second := 0
	if differ {
		second = spares + p.size
	}
	c := &Correlator{Plan: p, tier: tier, work: kernel.Aligned[kernel.Complex](second + spares + p.size)}
	c.A, c.B = c.work[spares:][:p.Sites], c.work[second+spares:][:p.Sites]
	first, cell := spares+p.size-p.modes, p.CellSites()
	for pair := range cell * cell {
		c.addProducts(0, []term{{coeff: 1}}, first+pair/cell, second+first+pair%cell)
	}
	return c
}

// A term is a multiple of the product of two cells of the transforms.
type term struct {
	a, b  int
	coeff float32
}

// addProducts joins q and −q along each axis from the given one on. a and b are where the two sites of the first cell lie.
func (c *Correlator) addProducts(from int, terms []term, a, b int) {
	if from == len(c.axes) {
		c.terms = append(c.terms, int32(len(terms)))
		for _, t := range terms {
			c.terms = append(c.terms, offset(a+t.a*c.CellSites(), 0), offset(b+t.b*c.CellSites(), 0), int32(math.Float32bits(t.coeff)))
		}
		return
	}
	axis := &c.axes[from]
	for product := range axis.products {
		q, parity := product%axis.waves, 1-2*(product/axis.waves)
		var longer []term
		for _, t := range terms {
			t.a, t.b = t.a*axis.period, t.b*axis.period
			longer = append(longer, term{t.a + q, t.b + axis.wrap(parity*q), t.coeff})
			if axis.wrap(-q) != q {
				longer = append(longer, term{t.a + axis.wrap(-q), t.b + axis.wrap(-parity*q), t.coeff * float32(parity)})
			}
		}
		c.addProducts(from+1, longer, a, b)
	}
}

func offset(element, part int) int32 { return int32((2*element + part) * kernel.VecBytes) }

// Apply sets the Products of A and B.
func (c *Correlator) Apply(products []kernel.Complex) {
	for start := 0; start < len(c.work); start += spares + c.size {
		vectors := unsafe.Slice(&c.work[start].Re, 2*(spares+c.size))
		for _, pass := range c.passes {
			c.tier.Fold[pass.width](vectors, pass.tiles, pass.coefficients)
		}
	}
	c.tier.SumProducts(products, c.work, c.terms)
}
