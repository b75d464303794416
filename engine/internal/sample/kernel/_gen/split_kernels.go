package main

func splitKernels() []kernel {
	const (
		kicking  = "noise []Vec, weight *Weight, mean []Vec, field []Vec, neighbours []int32, coupling *Coupling"
		rotating = "spins []Spinor, factors []Vec, next []Vec, rotations []Matrix"
	)
	return append(
		family("Kick", kicking, kick, 1, 2, 4, 6),
		kernel{name: "RotateSpins", parameters: rotating, describe: func(p *program) { rotate(p, p.Transform) }},
		kernel{
			name:       "RotateSpinsAboutX",
			parameters: rotating,
			describe:   func(p *program) { rotate(p, p.TransformAboutX) },
		},
	)
}

// kappa returns one site's κ = Real·(p − q) + i·Imaginary·(p + q), from its noise p + iq.
func (p *program) kappa(coupling, noise pointer) complexValue {
	drawn := p.LoadComplex(noise, 0)
	return complexValue{
		re: p.Mul(p.Sub(drawn.re, drawn.im), p.Uniform(coupling, couplingReal)),
		im: p.Mul(p.Add(drawn.re, drawn.im), p.Uniform(coupling, couplingImaginary)),
	}
}

// kick takes the weight's share in a form that needs one multiplication by Field for all sites:
//
//	−κ(m + ½) − ig(m + 1)/2 = −(κ + ig)(m + ½) + i·Field·hm/2
func kick(p *program, degree int) {
	coupling := p.Scalars("coupling", sameForAllSites)
	log := p.ComplexVariable()
	noise := p.Vectors("noise", complexSize)
	mean := p.Vectors("mean", 1)
	field := p.Vectors("field", sameForAllSites)
	neighbours := p.Scalars("neighbours", degree)
	energy := p.Variable(0) // Σ hm

	p.EachOf(complexSize, p.Len("noise"), []pointer{noise, mean, neighbours}, func() {
		h := p.neighbourSum(field, 0, neighbours, degree)
		kappa := p.kappa(coupling, noise)
		m := p.Load(mean, 0)
		upShare := p.Add(m, p.Const(0.5))
		angle := p.MulAdd(h, p.Uniform(coupling, couplingField), kappa.im) // Im(κ + ig)

		p.Set(log.re, p.MulSub(kappa.re, upShare, log.re))
		p.Set(log.im, p.MulSub(angle, upShare, log.im))
		p.Set(energy, p.MulAdd(h, m, energy))

		factor := p.Polar(angle, func() value { return p.Exp2(kappa.re) })
		p.StoreComplex(noise, 0, factor)
	})

	weight := p.Vectors("weight", sameForAllSites)
	log.re = p.Add(log.re, p.Uniform(coupling, couplingExtra))
	log.im = p.MulAdd(p.Mul(energy, p.Const(0.5)), p.Uniform(coupling, couplingField), log.im)
	p.StoreComplex(weight, weightPending, p.Plus(log, p.LoadComplex(weight, weightPending)))
}

// A transform is the program's Transform or TransformAboutX.
type transform func(matrix pointer, s spinor) spinor

// rotateSite applies a kick's factor and then a rotation to one spinor, and returns what it stored.
func (p *program) rotateSite(spins, factors, rotations pointer, apply transform) spinor {
	up := p.Times(p.LoadComplex(factors, 0), p.LoadComplex(spins, spinorUp))
	down := p.LoadComplex(spins, spinorDown)
	rotated := apply(rotations, spinor{down: down, up: up})
	p.StoreSpinor(spins, rotated)
	return rotated
}

func rotate(p *program, apply transform) {
	spins := p.Vectors("spins", spinorSize)
	factors := p.Vectors("factors", complexSize)
	rotations := p.Scalars("rotations", matrixSize)
	next := p.Vectors("next", 1)

	p.Each(p.Len("spins"), []pointer{spins, factors, rotations, next}, func() {
		spin := p.rotateSite(spins, factors, rotations, apply)
		upSquared := p.AbsSquared(spin.up)
		norm := p.Add(upSquared, p.AbsSquared(spin.down))
		p.Store(next, 0, p.Sub(p.Div(upSquared, norm), p.Const(0.5)))
	})
}
