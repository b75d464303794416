package spectrum

import (
	"unsafe"

	"weiss/engine/internal/sample/kernel"
)

// A Correlator multiplies the transforms of two values on each site, for one goroutine.
type Correlator struct {
	// A and B take the values, and are the same slice for a value with itself. Apply leaves them alone.
	A, B []kernel.Complex

	*Plan
	tier  *kernel.Tier
	work  []kernel.Complex // the array of A's transform, and then that of B's if it differs
	terms []int32          // for kernel.Tier.SumProducts
}

// NewCorrelator takes whether A and B differ.
func (p *Plan) NewCorrelator(tier *kernel.Tier, differ bool) *Correlator {
	startOfB := 0
	if differ {
		startOfB = p.size
	}
	work := kernel.Aligned[kernel.Complex](startOfB + p.size)
	c := &Correlator{
		A:    work[firstValue:][:p.Sites],
		B:    work[startOfB+firstValue:][:p.Sites],
		Plan: p,
		tier: tier,
		work: work,
	}
	for siteOfA := range p.CellSites() {
		for siteOfB := range p.CellSites() {
			c.addProducts(p.axes, []term{{sign: 1}}, p.output+siteOfA, startOfB+p.output+siteOfB)
		}
	}
	return c
}

// Apply sets the Products of A and B.
func (c *Correlator) Apply(products []kernel.Complex) {
	for start := 0; start < len(c.work); start += c.size {
		// The transform is real, so it takes the two parts of each value as separate vectors.
		vectors := unsafe.Slice(&c.work[start].Re, 2*c.size)
		for _, pass := range c.passes {
			c.tier.Fold[pass.width](vectors, pass.tiles, pass.coefficients)
		}
	}
	c.tier.SumProducts(products, c.work, c.terms)
}

// A term is ± the product of two cells of the transforms, numbered over the axes so far.
type term struct {
	a, b int
	sign float32
}

// addProducts extends a sum of terms along the remaining axes, once for each of their products. The two transforms'
// first cells lie at firstA and firstB. Along each axis q and −q are joined, as
//
//	for a cosine:  A(q)·B(q) + A(−q)·B(−q)
//	for a sine:    A(q)·B(−q) − A(−q)·B(q)
func (c *Correlator) addProducts(remaining []axis, terms []term, firstA, firstB int) {
	if len(remaining) == 0 {
		c.addSum(terms, firstA, firstB)
		return
	}
	axis := &remaining[0]
	for product := range axis.products {
		q := product % axis.waves
		sign := 1
		if product >= axis.waves {
			sign = -1
		}

		var longer []term
		for _, t := range terms {
			a, b := t.a*axis.period, t.b*axis.period
			longer = append(longer, term{a: a + q, b: b + axis.wrap(sign*q), sign: t.sign})
			if opposite := axis.wrap(-q); opposite != q {
				longer = append(longer, term{a: a + opposite, b: b + axis.wrap(-sign*q), sign: t.sign * float32(sign)})
			}
		}
		c.addProducts(remaining[1:], longer, firstA, firstB)
	}
}

func (c *Correlator) addSum(terms []term, firstA, firstB int) {
	c.terms = append(c.terms, int32(len(terms)))
	for _, t := range terms {
		a := firstA + t.a*c.CellSites()
		b := firstB + t.b*c.CellSites()
		c.terms = append(c.terms, offset(a, 0), offset(b, 0), kernel.Coefficient(t.sign))
	}
}
