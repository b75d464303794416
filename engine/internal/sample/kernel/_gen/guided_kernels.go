package main

import "math"

func guidedKernels() []kernel {
	const kick = "noise []Vec, weight *Weight, means []Vec, "
	const rotate = "spins []Spinor, factors []Vec, means []Vec, rotations []Matrix, guides []Guide"
	return append(family("GuidedKick", kick+"neighbours []int32, coupling *Coupling", guidedKick, 2, 4, 6), []kernel{
		{"GuidedKickInField", kick + "field []Vec, imaginary []Vec, coupling *Coupling", func(p *program) { guidedKick(p, 0) }},
		{"RotateGuided", rotate, func(p *program) { rotateGuided(p, p.Transform) }},
		{"RotateGuidedAboutX", rotate, func(p *program) { rotateGuided(p, p.rotateAboutX) }},
		{"RelaxMeans", "means []Vec, bras []Spinor, kets []Spinor, relaxation *Relaxation", relaxMeans},
	}...)
}

func guidedKick(p *program, degree int) {
	coupling, log := p.Scalars("coupling", 0), p.PairVariable()
	noise, means := p.Vectors("noise", 2), p.Vectors("means", 2)
	pointers, field := p.complexField(degree)
	p.EachOf(2, p.Argument("noise_len"), append(pointers, noise, means), func() {
		drawn, scale := p.rootTimes(coupling, noise), p.Uniform(coupling, couplingField)
		drift := pair{field(0), field(1)}
		whole := pair{p.MulSub(drift.im, scale, drawn.re), p.MulAdd(drift.re, scale, drawn.im)}
		// The sum is twice what the weight loses: κ + ig + (2κ + ig)·m.
		p.SetPair(log, p.Plus(log, p.TimesAdd(p.Plus(whole, drawn), p.LoadPair(means, 0), whole)))
		p.StorePair(noise, 0, p.Polar(p.Mul(whole.im, p.Const(1/math.Pi)), func() value { return p.Exp2(p.Mul(whole.re, p.Const(math.Log2E))) }))
	})
	log.re = p.MulSub(p.Uniform(coupling, couplingExtra), p.Const(2*math.Ln2), log.re)
	p.addPending(log, -0.5)
}

func rotateGuided(p *program, apply func(pointer, pair, pair) (pair, pair)) {
	spins, factors, means := p.Vectors("spins", 4), p.Vectors("factors", 2), p.Vectors("means", 2)
	rotations, guides := p.Scalars("rotations", 8), p.Scalars("guides", 4)
	p.Each(p.Argument("spins_len"), []pointer{spins, factors, means, rotations, guides}, func() {
		up := p.Times(p.LoadPair(factors, 0), p.LoadPair(spins, 2))
		down, up := apply(rotations, p.LoadPair(spins, 0), up)
		p.StorePair(spins, 0, down)
		p.StorePair(spins, 2, up)
		downward, upward := p.Mul(p.Square(down), p.Load(guides, 0)), p.Mul(p.Square(up), p.Load(guides, 1))
		cross := p.Times(p.LoadPair(guides, 2), p.ConjTimes(down, up))
		scale := p.Div(p.Const(0.5), p.Add(p.Add(downward, upward), cross.re))
		p.StorePair(means, 0, p.Scale(pair{p.Sub(upward, downward), cross.im}, scale))
	})
}

// Fields of kernel.Relaxation.
const (
	relaxationSoftness = 0
	relaxationShare    = 1
	relaxationChange   = 2
)

func relaxMeans(p *program) {
	relaxation := p.Vectors("relaxation", 0)
	means, bras, kets := p.Vectors("means", 2), p.Vectors("bras", 4), p.Vectors("kets", 4)
	largest := p.Variable(0)
	p.Each(p.Argument("kets_len"), []pointer{means, bras, kets}, func() {
		braDown, ketDown := p.LoadPair(bras, 0), p.LoadPair(kets, 0)
		down, braLength, downward := p.Times(braDown, ketDown), p.Square(braDown), p.Square(ketDown)
		braUp, ketUp := p.LoadPair(bras, 2), p.LoadPair(kets, 2)
		up, upward := p.Times(braUp, ketUp), p.Square(ketUp)
		softness := p.Mul(p.Add(braLength, p.Square(braUp)), p.Load(relaxation, relaxationSoftness))
		overlap := p.Plus(down, up)
		mean := p.ConjTimes(overlap, p.Minus(up, down))
		mean.re = p.MulAdd(softness, p.Sub(upward, downward), mean.re)
		scale := p.Div(p.Const(0.5), p.MulAdd(softness, p.Add(upward, downward), p.Square(overlap)))
		before := p.LoadPair(means, 0)
		change := p.Minus(p.Scale(mean, scale), before)
		p.StorePair(means, 0, p.ScaleAdd(change, p.Load(relaxation, relaxationShare), before))
		p.Set(largest, p.Max(largest, p.Square(change)))
	})
	p.Store(relaxation, relaxationChange, p.Max(largest, p.Load(relaxation, relaxationChange)))
}
