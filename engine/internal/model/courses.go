package model

import (
	"fmt"
	"math"

	"weiss/engine/internal/model/formula"
	"weiss/engine/internal/model/spin"
)

// courses gathers the terms of one formula by their course in time. Terms that differ only by a factor then share a
// schedule, which is written out once, and whose couplings can share their noise.
type courses struct {
	*builder
	given          given
	fixed, varying *formula.Formula

	all   []*course
	byKey map[string]*course
}

type course struct {
	shape   *formula.Formula // in t alone
	where   string           // of its first term
	terms   []scaledProduct
	largest float64 // factor
}

type scaledProduct struct {
	factor  float64
	product []spin.Factor
}

func (b *builder) newCourses(g given, f *formula.Formula) *courses {
	c := &courses{builder: b, given: g, byKey: map[string]*course{}}
	c.fixed, c.varying = f.Split()
	return c
}

// add takes the formula's variables on a site or a pair, and a weight on its value.
func (c *courses) add(variables []float64, weight float64, where string, product ...spin.Factor) {
	factor := weight * c.fixed.At(variables...)
	if !c.checkValue(c.given, factor, func() string { return where }) || factor == 0 {
		return
	}

	shape, key := c.varying, ""
	if !shape.UsesOnlyTime() {
		shape = shape.Fix(variables[1:]...)
		key = shape.Key()
	}
	if c.byKey[key] == nil {
		c.byKey[key] = &course{shape: shape, where: where}
		c.all = append(c.all, c.byKey[key])
	}
	own := c.byKey[key]
	own.terms = append(own.terms, scaledProduct{factor: factor, product: product})
	own.largest = max(own.largest, math.Abs(factor))
}

// checkValue refuses one that is out of range.
func (b *builder) checkValue(g given, value float64, where func() string) bool {
	isInRange := math.Abs(value) <= largestStrength
	if !isInRange {
		const format = "comes to %g%s, and must be a number within ±%g"
		b.refuse(g.key, g.formula, fmt.Sprintf(format, value, where(), float64(largestStrength)))
	}
	return isInRange
}

// addTerms writes each course out at its largest factor, for each sign that it has.
func (c *courses) addTerms() {
	for _, own := range c.all {
		for _, peak := range []float64{own.largest, -own.largest} {
			var shared *strength
			for _, term := range own.terms {
				if term.factor/peak < 0 {
					continue
				}
				if shared == nil {
					shared = new(c.tabulate(c.given, own.shape.Times(peak), own.where, largestStrength))
				}
				c.addWeighted(*shared, term.factor/peak, term.product...)
			}
		}
	}
}
