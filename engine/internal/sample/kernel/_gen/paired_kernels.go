package main

import "math"

func pairedKernels() []kernel {
	const (
		kicking   = "spins []Bloch, weight *Weight, first []Vec, second []Vec, means []Vec, "
		rotating  = "spins []Bloch, means []Vec, rotations []Rotation"
		observing = "values []Complex, totals []Complex, spins []Bloch, rotations []Rotation"
	)
	return append(
		family("PairedKick", kicking+"neighbours []int32, coupling *PairedCoupling", pairedKick, 2, 4, 6),
		kernel{
			name:       "PairedKickInField",
			parameters: kicking + "field []Vec, imaginary []Vec, coupling *PairedCoupling",
			describe:   func(p *program) { pairedKick(p, givenField) },
		},
		kernel{
			name:       "CentreMeans",
			parameters: "means []Vec, first []Vec, second []Vec, coupling *PairedCoupling",
			describe:   centreMeans,
		},
		kernel{name: "RotateBloch", parameters: rotating, describe: func(p *program) { rotateBloch(p, false) }},
		kernel{name: "RotateBlochAboutX", parameters: rotating, describe: func(p *program) { rotateBloch(p, true) }},
		kernel{name: "ObserveBloch", parameters: observing, describe: observeBloch},
		kernel{
			name:       "SumProducts",
			parameters: "out []Complex, values []Complex, terms []int32",
			describe:   sumProducts,
		},
	)
}

// The parts of a complex number.
const realPart, imaginaryPart = 0, 1

// givenField is the degree of a kick that takes its field as an argument, and sums no neighbours.
const givenField = 0

// complexField returns what gives each part of a site's J·m, and the pointers that a loop must move for it.
func (p *program) complexField(degree int) (pointers []pointer, field func(part int) value) {
	if degree == givenField {
		parts := []pointer{p.Vectors("field", 1), p.Vectors("imaginary", 1)}
		return parts, func(part int) value { return p.Load(parts[part], 0) }
	}
	means := p.Vectors("means", sameForAllSites)
	neighbours := p.Scalars("neighbours", degree)
	return []pointer{neighbours}, func(part int) value { return p.neighbourSum(means, part, neighbours, degree) }
}

// halfEta and thetaPart are the formulas of kernel.PairedCoupling.
func (p *program) halfEta(coupling, first, second pointer) complexValue {
	from := func(noise pointer, part int) value {
		sum := p.Add(p.Load(noise, 0), p.Load(noise, 1))
		return p.Mul(sum, p.Uniform(coupling, pairedHalfEta+part))
	}
	return complexValue{re: from(first, realPart), im: from(second, imaginaryPart)}
}

func (p *program) thetaPart(coupling, noise pointer, field func(part int) value, part int) value {
	difference := p.Sub(p.Load(noise, 0), p.Load(noise, 1))
	random := p.Mul(difference, p.Uniform(coupling, pairedTheta+part))
	return p.MulAdd(field(part), p.Uniform(coupling, pairedField+part), random)
}

func centreMeans(p *program) {
	coupling := p.Scalars("coupling", sameForAllSites)
	means := p.Vectors("means", complexSize)
	first := p.Vectors("first", complexSize)
	second := p.Vectors("second", complexSize)
	p.EachOf(complexSize, p.Len("means"), []pointer{means, first, second}, func() {
		m := p.LoadComplex(means, 0)
		variance := complexValue{
			re: p.MulAdd(m.im, m.im, p.MulSub(m.re, m.re, p.Const(0.25))),
			im: p.Mul(p.Mul(m.re, p.Const(-2)), m.im),
		}
		p.StoreComplex(means, 0, p.TimesAdd(p.halfEta(coupling, first, second), variance, m))
	})
}

// hyperbolic returns cosh and sinh of x·ln 2, and exp(iπy). Reducing y may negate the last;
// the first two then change sign too, so that their products with it are right.
func (p *program) hyperbolic(x, y value) (cosh, sinh value, circle complexValue) {
	halfTurns := p.Round(y)
	rising := p.NegateIfOdd(p.Exp2(p.Sub(x, p.Const(1))), halfTurns) // 2^x/2
	falling := p.Div(p.Const(0.25), rising)                          // 2^−x/2
	circle = p.Circle(p.Fraction(halfTurns))
	return p.Add(rising, falling), p.Sub(rising, falling), circle
}

// pairedKick is two loops, which overlap their latencies better than one long one, and need fewer registers.
func pairedKick(p *program, degree int) {
	coupling := p.Scalars("coupling", sameForAllSites)
	applyTheta(p, coupling, degree)
	applyEta(p, coupling)
}

// applyTheta turns (x, y) by the complex angle θ: first by its real part, and then by its imaginary part b, as
//
//	(x, y) ← (x·cosh b + i·y·sinh b, y·cosh b − i·x·sinh b).
func applyTheta(p *program, coupling pointer, degree int) {
	spins := p.Vectors("spins", blochSize)
	pointers, field := p.complexField(degree)
	first := p.Vectors("first", complexSize)
	second := p.Vectors("second", complexSize)

	p.Each(p.Len("spins"), append(pointers, spins, first, second), func() {
		thetaRe := p.thetaPart(coupling, first, field, realPart)
		thetaIm := p.thetaPart(coupling, second, field, imaginaryPart)
		cosh, sinh, circle := p.hyperbolic(thetaIm, thetaRe)
		cos, sin := circle.re, circle.im

		oldX, oldY := p.LoadComplex(spins, blochX), p.LoadComplex(spins, blochY)
		x := p.ScaleAdd(oldY, sin, p.Scale(oldX, cos))
		y := p.ScaleSub(oldX, sin, p.Scale(oldY, cos))

		p.StoreComplex(spins, blochX, complexValue{
			re: p.MulSub(y.im, sinh, p.Mul(x.re, cosh)),
			im: p.MulAdd(y.re, sinh, p.Mul(x.im, cosh)),
		})
		p.StoreComplex(spins, blochY, complexValue{
			re: p.MulAdd(x.im, sinh, p.Mul(y.re, cosh)),
			im: p.MulSub(x.re, sinh, p.Mul(y.im, cosh)),
		})
	})
}

// applyEta does the rest of the kick: the change in z, the division by the trace T, and the weight.
func applyEta(p *program, coupling pointer) {
	weight := p.Vectors("weight", sameForAllSites)
	means := p.Vectors("means", complexSize)
	mantissa := p.LoadComplex(weight, weightMantissa)
	log := p.ComplexVariable() // Σ mη/2
	spins := p.Vectors("spins", blochSize)
	first := p.Vectors("first", complexSize)
	second := p.Vectors("second", complexSize)

	site := func() {
		halfEta := p.halfEta(coupling, first, second)
		p.SetComplex(log, p.Plus(log, p.Times(halfEta, p.LoadComplex(means, 0))))
		cosh, sinh := p.coshAndSinh(halfEta)

		z := p.LoadComplex(spins, blochZ)
		trace := p.TimesAdd(z, sinh, cosh)
		z = p.TimesAdd(z, cosh, sinh)
		inverse := p.Scale(trace, p.Div(p.Const(1), p.AbsSquared(trace))) // the conjugate of 1/T
		p.SetComplex(mantissa, p.Times(mantissa, trace))

		p.StoreComplex(spins, blochZ, p.ConjTimes(inverse, z))
		p.StoreComplex(spins, blochX, p.ConjTimes(inverse, p.LoadComplex(spins, blochX)))
		p.StoreComplex(spins, blochY, p.ConjTimes(inverse, p.LoadComplex(spins, blochY)))
	}
	rescale := func() {
		exponent := p.Load(weight, weightExponent)
		p.Rescale(exponent, mantissa)
		p.Store(weight, weightExponent, exponent)
	}
	p.Periodically(p.Each, p.Len("spins"), rescalePeriod, []pointer{spins, means, first, second}, site, rescale)

	p.StoreComplex(weight, weightMantissa, mantissa)
	p.addPending(log, -2)
}

// coshAndSinh takes a + ib to cosh a·cos b + i·sinh a·sin b and sinh a·cos b + i·cosh a·sin b.
func (p *program) coshAndSinh(z complexValue) (cosh, sinh complexValue) {
	coshA, sinhA, circle := p.hyperbolic(p.Mul(z.re, p.Const(math.Log2E)), p.Mul(z.im, p.Const(1/math.Pi)))
	cosh = complexValue{re: p.Mul(coshA, circle.re), im: p.Mul(sinhA, circle.im)}
	sinh = complexValue{re: p.Mul(sinhA, circle.re), im: p.Mul(coshA, circle.im)}
	return cosh, sinh
}

// rotated returns one row of the kernel.Rotation at the pointer times a vector.
func (p *program) rotated(matrix pointer, row int, r [3]complexValue) complexValue {
	element := func(column int) value { return p.Load(matrix, rotationRowSize*row+column) }
	sum := p.Scale(r[axisX], element(axisX))
	alongZ := element(axisZ)
	sum = p.ScaleAdd(r[axisY], element(axisY), sum)
	return p.ScaleAdd(r[axisZ], alongZ, sum)
}

func rotateBloch(p *program, aboutX bool) {
	spins := p.Vectors("spins", blochSize)
	means := p.Vectors("means", complexSize)
	rotations := p.Scalars("rotations", rotationSize)

	p.Each(p.Len("spins"), []pointer{spins, means, rotations}, func() {
		y, z := p.LoadComplex(spins, blochY), p.LoadComplex(spins, blochZ)
		if aboutX {
			cos := p.Load(rotations, rotationRowSize*axisY+axisY)
			sin := p.Load(rotations, rotationRowSize*axisY+axisZ)
			p.StoreComplex(spins, blochY, p.ScaleAdd(z, sin, p.Scale(y, cos)))
			z = p.ScaleSub(y, sin, p.Scale(z, cos))
		} else {
			r := [3]complexValue{p.LoadComplex(spins, blochX), y, z}
			p.StoreComplex(spins, blochX, p.rotated(rotations, axisX, r))
			p.StoreComplex(spins, blochY, p.rotated(rotations, axisY, r))
			z = p.rotated(rotations, axisZ, r)
		}
		p.StoreComplex(spins, blochZ, z)

		// m = z·mostMean/max(|z|, 2·mostMean)
		size := p.Sqrt(p.Max(p.AbsSquared(z), p.Const(4*mostMean*mostMean)))
		p.StoreComplex(means, 0, p.Scale(z, p.Div(p.Const(mostMean), size)))
	})
}

func observeBloch(p *program) {
	values := p.Vectors("values", blochSize)
	spins := p.Vectors("spins", blochSize)
	rotations := p.Scalars("rotations", rotationSize)
	totals := []complexValue{p.ComplexVariable(), p.ComplexVariable(), p.ComplexVariable()}

	p.Walk(p.Len("spins"), []pointer{values, spins, rotations}, func() {
		r := [3]complexValue{p.LoadComplex(spins, blochX), p.LoadComplex(spins, blochY), p.LoadComplex(spins, blochZ)}
		for axis, total := range totals {
			component := p.rotated(rotations, axis, r)
			p.StoreComplex(values, complexSize*axis, component)
			p.SetComplex(total, p.Plus(total, component))
		}
	})

	out := p.Vectors("totals", sameForAllSites)
	for axis, total := range totals {
		p.StoreComplex(out, complexSize*axis, total)
	}
}

func sumProducts(p *program) {
	out := p.Vectors("out", complexSize)
	values := p.Vectors("values", sameForAllSites)
	terms := p.Scalars("terms", termSize)
	p.Walk(p.Len("out"), []pointer{out}, func() {
		p.StoreComplex(out, 0, p.sumOfProducts(values, terms))
	})
}
