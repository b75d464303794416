package main

import "math"

func guidedKernels() []kernel {
	const (
		kicking  = "noise []Vec, weight *Weight, means []Vec, "
		rotating = "spins []Spinor, factors []Vec, means []Vec, rotations []Matrix, guides []Guide"
		relaxing = "means []Vec, bras []Spinor, kets []Spinor, relaxation *Relaxation"
	)
	return append(
		family("GuidedKick", kicking+"neighbours []int32, coupling *Coupling", guidedKick, 2, 4, 6),
		kernel{
			name:       "GuidedKickInField",
			parameters: kicking + "field []Vec, imaginary []Vec, coupling *Coupling",
			describe:   func(p *program) { guidedKick(p, givenField) },
		},
		kernel{name: "RotateGuided", parameters: rotating, describe: func(p *program) { rotateGuided(p, p.Transform) }},
		kernel{
			name:       "RotateGuidedAboutX",
			parameters: rotating,
			describe:   func(p *program) { rotateGuided(p, p.TransformAboutX) },
		},
		kernel{name: "RelaxMeans", parameters: relaxing, describe: relaxMeans},
	)
}

// guidedKick sums twice what the weight's logarithm loses:
//
//	2κ(m + ½) + ig(m + 1) = (κ + ig) + (2κ + ig)·m
func guidedKick(p *program, degree int) {
	coupling := p.Scalars("coupling", sameForAllSites)
	loss := p.ComplexVariable()
	noise := p.Vectors("noise", complexSize)
	means := p.Vectors("means", complexSize)
	pointers, field := p.complexField(degree)

	p.EachOf(complexSize, p.Len("noise"), append(pointers, noise, means), func() {
		kappa := p.kappa(coupling, noise)
		scale := p.Uniform(coupling, couplingField)
		h := complexValue{re: field(realPart), im: field(imaginaryPart)}
		kick := complexValue{re: p.MulSub(h.im, scale, kappa.re), im: p.MulAdd(h.re, scale, kappa.im)} // κ + ig

		siteLoss := p.TimesAdd(p.Plus(kick, kappa), p.LoadComplex(means, 0), kick)
		p.SetComplex(loss, p.Plus(loss, siteLoss))

		halfTurns := p.Mul(kick.im, p.Const(1/math.Pi))
		factor := p.Polar(halfTurns, func() value { return p.Exp2(p.Mul(kick.re, p.Const(math.Log2E))) })
		p.StoreComplex(noise, 0, factor)
	})

	loss.re = p.MulSub(p.Uniform(coupling, couplingExtra), p.Const(2*math.Ln2), loss.re)
	p.addPending(loss, -0.5)
}

func rotateGuided(p *program, apply transform) {
	spins := p.Vectors("spins", spinorSize)
	factors := p.Vectors("factors", complexSize)
	means := p.Vectors("means", complexSize)
	rotations := p.Scalars("rotations", matrixSize)
	guides := p.Scalars("guides", guideSize)

	p.Each(p.Len("spins"), []pointer{spins, factors, means, rotations, guides}, func() {
		spin := p.rotateSite(spins, factors, rotations, apply)
		down := p.Mul(p.AbsSquared(spin.down), p.Load(guides, guideDown))
		up := p.Mul(p.AbsSquared(spin.up), p.Load(guides, guideUp))
		cross := p.Times(p.LoadComplex(guides, guideCross), p.ConjTimes(spin.down, spin.up))

		scale := p.Div(p.Const(0.5), p.Add(p.Add(down, up), cross.re))
		numerator := complexValue{re: p.Sub(up, down), im: cross.im}
		p.StoreComplex(means, 0, p.Scale(numerator, scale))
	})
}

func relaxMeans(p *program) {
	relaxation := p.Vectors("relaxation", sameForAllSites)
	means := p.Vectors("means", complexSize)
	bras := p.Vectors("bras", spinorSize)
	kets := p.Vectors("kets", spinorSize)
	largest := p.Variable(0)

	p.Each(p.Len("kets"), []pointer{means, bras, kets}, func() {
		numerator, scale := p.guidedMean(bras, kets, relaxation)
		before := p.LoadComplex(means, 0)
		change := p.Minus(p.Scale(numerator, scale), before)
		p.StoreComplex(means, 0, p.ScaleAdd(change, p.Load(relaxation, relaxationShare), before))
		p.Set(largest, p.Max(largest, p.AbsSquared(change)))
	})

	p.Store(relaxation, relaxationChange, p.Max(largest, p.Load(relaxation, relaxationChange)))
}

// guidedMean returns one site's m as numerator·scale.
func (p *program) guidedMean(bras, kets, relaxation pointer) (numerator complexValue, scale value) {
	braDown, ketDown := p.LoadComplex(bras, spinorDown), p.LoadComplex(kets, spinorDown)
	downPart := p.Times(braDown, ketDown)
	braDownSquared, ketDownSquared := p.AbsSquared(braDown), p.AbsSquared(ketDown)

	braUp, ketUp := p.LoadComplex(bras, spinorUp), p.LoadComplex(kets, spinorUp)
	upPart := p.Times(braUp, ketUp)
	ketUpSquared := p.AbsSquared(ketUp)

	braNorm := p.Add(braDownSquared, p.AbsSquared(braUp))
	softness := p.Mul(braNorm, p.Load(relaxation, relaxationSoftness))
	overlap := p.Plus(downPart, upPart)

	numerator = p.ConjTimes(overlap, p.Minus(upPart, downPart))
	numerator.re = p.MulAdd(softness, p.Sub(ketUpSquared, ketDownSquared), numerator.re)
	scale = p.Div(p.Const(0.5), p.MulAdd(softness, p.Add(ketUpSquared, ketDownSquared), p.AbsSquared(overlap)))
	return numerator, scale
}
