package main

import "math"

// Fields of kernel.PairedCoupling.
const (
	pairedHalfEta = 0
	pairedTheta   = 2
	pairedField   = 4
)

// mostMean is kernel.MostMean.
const mostMean = 0.7

func pairedKernels() []kernel {
	const kick = "spins []Bloch, weight *Weight, first []Vec, second []Vec, means []Vec, "
	const rotate = "spins []Bloch, means []Vec, rotations []Rotation"
	return append(family("PairedKick", kick+"neighbours []int32, coupling *PairedCoupling", pairedKick, 2, 4, 6), []kernel{
		{"PairedKickInField", kick + "field []Vec, imaginary []Vec, coupling *PairedCoupling", func(p *program) { pairedKick(p, 0) }},
		{"RotateBloch", rotate, func(p *program) { rotateBloch(p, false) }},
		{"RotateBlochAboutX", rotate, func(p *program) { rotateBloch(p, true) }},
		{"ObserveBloch", "values []Complex, totals []Complex, spins []Bloch, rotations []Rotation", observeBloch},
		{"SumProducts", "out []Complex, values []Complex, terms []int32", sumProducts},
	}...)
}

// hyperbolic returns cosh and sinh of x·ln 2, and the cosine and sine of πy. Reducing y may turn
// those two half round; the first two then change sign, so that their products are right.
func (p *program) hyperbolic(x, y value) (cosh, sinh value, circle pair) {
	shifted := p.Add(y, p.Const(roundingShift))
	rising := p.Xor(p.Exp2(p.Sub(x, p.Const(1))), p.ShiftLeft(shifted, 31))
	falling := p.Div(p.Const(0.25), rising)
	circle = p.Circle(p.Sub(y, p.Sub(shifted, p.Const(roundingShift))))
	return p.Add(rising, falling), p.Sub(rising, falling), circle
}

// complexField returns what gives each part of a site's Weiss field, and the pointers that it walks
// with. It sums the means of degree neighbours, or with none takes the field as given.
func (p *program) complexField(degree int) (pointers []pointer, field func(part int) value) {
	if degree == 0 {
		parts := []pointer{p.Vectors("field", 1), p.Vectors("imaginary", 1)}
		return parts, func(part int) value { return p.Load(parts[part], 0) }
	}
	means, neighbours := p.Vectors("means", 0), p.Scalars("neighbours", degree)
	return []pointer{neighbours}, func(part int) value {
		sum := p.Load(means.Plus(p.LoadInt(neighbours, 0)), part)
		for i := 1; i < degree; i++ {
			sum = p.Add(sum, p.Load(means.Plus(p.LoadInt(neighbours, i)), part))
		}
		return sum
	}
}

func pairedKick(p *program, degree int) {
	coupling, spins := p.Scalars("coupling", 0), p.Vectors("spins", 6)
	// Two loops overlap their latencies better than one long one, and need fewer registers.
	eachSite := func(pointers []pointer, body func(first, second pointer), rescale func()) {
		first, second := p.Vectors("first", 2), p.Vectors("second", 2)
		count, site := p.Argument("spins_len"), func() { body(first, second) }
		pointers = append(pointers, first, second)
		if rescale != nil {
			p.While(count, runLength, func() {
				p.Each(p.Int(runLength), pointers, site)
				rescale()
			})
		}
		p.Each(count, pointers, site)
	}

	pointers, field := p.complexField(degree)
	eachSite(append(pointers, spins), func(first, second pointer) {
		theta := func(noise pointer, part int) value {
			drawn := p.Mul(p.Sub(p.Load(noise, 0), p.Load(noise, 1)), p.Uniform(coupling, pairedTheta+part))
			return p.MulAdd(field(part), p.Uniform(coupling, pairedField+part), drawn)
		}
		angle := theta(first, 0)
		cosh, sinh, circle := p.hyperbolic(theta(second, 1), angle)
		x, y := p.LoadPair(spins, 0), p.LoadPair(spins, 2)
		x, y = p.ScaleAdd(y, circle.im, p.Scale(x, circle.re)), p.ScaleSub(x, circle.im, p.Scale(y, circle.re))
		p.StorePair(spins, 0, pair{p.MulSub(y.im, sinh, p.Mul(x.re, cosh)), p.MulAdd(y.re, sinh, p.Mul(x.im, cosh))})
		p.StorePair(spins, 2, pair{p.MulAdd(x.im, sinh, p.Mul(y.re, cosh)), p.MulSub(x.re, sinh, p.Mul(y.im, cosh))})
	}, nil)

	weight, means := p.Vectors("weight", 0), p.Vectors("means", 2)
	mantissa, log := p.LoadPair(weight, weightMantissa), p.PairVariable()
	rescale := func() {
		exponent := p.Load(weight, weightExponent)
		p.Rescale(exponent, mantissa)
		p.Store(weight, weightExponent, exponent)
	}
	spins = p.Vectors("spins", 6)
	eachSite([]pointer{spins, means}, func(first, second pointer) {
		halfEta := func(noise pointer, part int) value {
			return p.Mul(p.Add(p.Load(noise, 0), p.Load(noise, 1)), p.Uniform(coupling, pairedHalfEta+part))
		}
		half := pair{halfEta(first, 0), halfEta(second, 1)}
		p.SetPair(log, p.Plus(log, p.Times(half, p.LoadPair(means, 0))))
		cosh, sinh, circle := p.hyperbolic(p.Mul(half.re, p.Const(math.Log2E)), p.Mul(half.im, p.Const(1/math.Pi)))
		even, odd := pair{p.Mul(cosh, circle.re), p.Mul(sinh, circle.im)}, pair{p.Mul(sinh, circle.re), p.Mul(cosh, circle.im)}
		z := p.LoadPair(spins, 4)
		trace := p.TimesAdd(z, odd, even)
		z = p.TimesAdd(z, even, odd)
		inverse := p.Scale(trace, p.Div(p.Const(1), p.Square(trace))) // its conjugate
		p.SetPair(mantissa, p.Times(mantissa, trace))
		p.StorePair(spins, 4, p.ConjTimes(inverse, z))
		p.StorePair(spins, 0, p.ConjTimes(inverse, p.LoadPair(spins, 0)))
		p.StorePair(spins, 2, p.ConjTimes(inverse, p.LoadPair(spins, 2)))
	}, rescale)
	rescale()
	p.StorePair(weight, weightMantissa, mantissa)
	p.addPending(log, -2)
}

// rotated returns one row of the kernel.Rotation at the pointer times a vector.
func (p *program) rotated(matrix pointer, row int, r [3]pair) pair {
	sum := p.Scale(r[0], p.Load(matrix, 3*row))
	return p.ScaleAdd(r[2], p.Load(matrix, 3*row+2), p.ScaleAdd(r[1], p.Load(matrix, 3*row+1), sum))
}

func rotateBloch(p *program, aboutX bool) {
	spins, means, rotations := p.Vectors("spins", 6), p.Vectors("means", 2), p.Scalars("rotations", 9)
	p.Each(p.Argument("spins_len"), []pointer{spins, means, rotations}, func() {
		y, z := p.LoadPair(spins, 2), p.LoadPair(spins, 4)
		if aboutX {
			cos, sin := p.Load(rotations, 4), p.Load(rotations, 5)
			p.StorePair(spins, 2, p.ScaleAdd(z, sin, p.Scale(y, cos)))
			z = p.ScaleSub(y, sin, p.Scale(z, cos))
		} else {
			r := [3]pair{p.LoadPair(spins, 0), y, z}
			p.StorePair(spins, 0, p.rotated(rotations, 0, r))
			p.StorePair(spins, 2, p.rotated(rotations, 1, r))
			z = p.rotated(rotations, 2, r)
		}
		p.StorePair(spins, 4, z)
		size := p.Sqrt(p.Max(p.Square(z), p.Const(4*mostMean*mostMean)))
		p.StorePair(means, 0, p.Scale(z, p.Div(p.Const(mostMean), size)))
	})
}

func observeBloch(p *program) {
	values, spins, rotations := p.Vectors("values", 6), p.Vectors("spins", 6), p.Scalars("rotations", 9)
	totals := []pair{p.PairVariable(), p.PairVariable(), p.PairVariable()}
	p.Walk(p.Argument("spins_len"), []pointer{values, spins, rotations}, func() {
		r := [3]pair{p.LoadPair(spins, 0), p.LoadPair(spins, 2), p.LoadPair(spins, 4)}
		for axis, total := range totals {
			component := p.rotated(rotations, axis, r)
			p.StorePair(values, 2*axis, component)
			p.SetPair(total, p.Plus(total, component))
		}
	})
	out := p.Vectors("totals", 0)
	for axis, total := range totals {
		p.StorePair(out, 2*axis, total)
	}
}

func sumProducts(p *program) {
	out, values, terms := p.Vectors("out", 2), p.Vectors("values", 0), p.Scalars("terms", 3)
	p.Walk(p.Argument("out_len"), []pointer{out}, func() { p.StorePair(out, 0, p.sumOfProducts(values, terms)) })
}
