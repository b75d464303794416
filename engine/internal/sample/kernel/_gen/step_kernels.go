package main

import "math"

// Fields of kernel.Weight and kernel.Coupling.
const (
	weightMantissa = 0
	weightExponent = 2
	weightPending  = 3

	couplingReal      = 0
	couplingImaginary = 1
	couplingField     = 2
	couplingExtra     = 3
)

func stepKernels() []kernel {
	const turnParameters = "spins []Spinor, factors []Vec, next []Vec, rotations []Matrix"
	const driveParameters = "drives []Drive, weight *Weight, noise []Vec, mean0 []Vec, mean1 []Vec, field0 []Vec, field1 []Vec, slots []Slot, coupling *Coupling"
	const heunParameters = "spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend"
	kicks := family("Kick", "noise []Vec, weight *Weight, mean []Vec, field []Vec, neighbours []int32, coupling *Coupling", kick, 1, 2, 4, 6)
	return append(kicks, []kernel{
		{"RotateSpins", turnParameters, func(p *program) { rotate(p, p.Transform) }},
		{"RotateSpinsAboutX", turnParameters, func(p *program) { rotate(p, p.rotateAboutX) }},
		{"Drive", driveParameters, func(p *program) { drive(p, true) }},
		{"DriveInOrder", driveParameters, func(p *program) { drive(p, false) }},
		{"Heun", heunParameters, func(p *program) { heun(p, 3) }},
		{"HeunAlongZ", heunParameters, func(p *program) { heun(p, 1) }},
		{"Renormalize", "spins []Spinor, weight *Weight", renormalize},
	}...)
}

func (p *program) rotateAboutX(matrix pointer, down, up pair) (pair, pair) {
	tangent := p.Load(matrix, 3)
	rotate := func(own, other pair) pair {
		return pair{p.MulSub(tangent, other.im, own.re), p.MulAdd(tangent, other.re, own.im)}
	}
	return rotate(down, up), rotate(up, down)
}

// rootTimes returns one site's κ.
func (p *program) rootTimes(coupling, noise pointer) pair {
	drawn := p.LoadPair(noise, 0)
	return pair{
		p.Mul(p.Sub(drawn.re, drawn.im), p.Uniform(coupling, couplingReal)),
		p.Mul(p.Add(drawn.re, drawn.im), p.Uniform(coupling, couplingImaginary)),
	}
}

// addPending adds a multiple of a natural logarithm to the weight.
func (p *program) addPending(log pair, times float64) {
	weight := p.Vectors("weight", 0)
	p.Store(weight, weightPending, p.MulAdd(log.re, p.Const(times*math.Log2E), p.Load(weight, weightPending)))
	p.Store(weight, weightPending+1, p.MulAdd(log.im, p.Const(times/math.Pi), p.Load(weight, weightPending+1)))
}

func kick(p *program, degree int) {
	coupling, log := p.Scalars("coupling", 0), p.PairVariable()
	noise, mean, field, neighbours := p.Vectors("noise", 2), p.Vectors("mean", 1), p.Vectors("field", 0), p.Scalars("neighbours", degree)
	drifts := p.Variable(0)
	p.EachOf(2, p.Argument("noise_len"), []pointer{noise, mean, neighbours}, func() {
		sum := p.neighbourSum(field, neighbours, degree)
		drawn, m := p.rootTimes(coupling, noise), p.Load(mean, 0)
		upward := p.Add(m, p.Const(0.5))
		angle := p.MulAdd(sum, p.Uniform(coupling, couplingField), drawn.im)
		// κ(m + ½) + ig(m + 1)/2 = (κ + ig)(m + ½) − igm/2
		p.Set(log.re, p.MulSub(drawn.re, upward, log.re))
		p.Set(log.im, p.MulSub(angle, upward, log.im))
		p.Set(drifts, p.MulAdd(sum, m, drifts))
		p.StorePair(noise, 0, p.Polar(angle, func() value { return p.Exp2(drawn.re) }))
	})
	weight := p.Vectors("weight", 0)
	log.re = p.Add(log.re, p.Uniform(coupling, couplingExtra))
	log.im = p.MulAdd(p.Mul(drifts, p.Const(0.5)), p.Uniform(coupling, couplingField), log.im)
	p.StorePair(weight, weightPending, p.Plus(log, p.LoadPair(weight, weightPending)))
}

func rotate(p *program, apply func(pointer, pair, pair) (pair, pair)) {
	spins, factors, rotations, next := p.Vectors("spins", 4), p.Vectors("factors", 2), p.Scalars("rotations", 8), p.Vectors("next", 1)
	p.Each(p.Argument("spins_len"), []pointer{spins, factors, rotations, next}, func() {
		up := p.Times(p.LoadPair(factors, 0), p.LoadPair(spins, 2))
		down, up := apply(rotations, p.LoadPair(spins, 0), up)
		p.StorePair(spins, 0, down)
		p.StorePair(spins, 2, up)
		upward := p.Square(up)
		p.Store(next, 0, p.Sub(p.Div(upward, p.Add(upward, p.Square(down))), p.Const(0.5)))
	})
}

func drive(p *program, useSlots bool) {
	coupling, log, drifts := p.Scalars("coupling", 0), p.PairVariable(), p.Variable(0)
	drives, noise := p.Vectors("drives", 3), p.Vectors("noise", 2)
	mean0, mean1, field0, field1 := p.Vectors("mean0", 1), p.Vectors("mean1", 1), p.Vectors("field0", 1), p.Vectors("field1", 1)
	// The sums are twice the change: −κ(m₀ + m₁) − i(g₀m₀ + g₁m₁)/2 + ν(½ − m₀² − m₁²).
	site := func(m0, m1 value) []value {
		drawn, both := p.rootTimes(coupling, noise), p.Add(m0, m1)
		p.SetPair(log, pair{p.MulSub(drawn.re, both, log.re), p.MulSub(drawn.im, both, log.im)})
		h0, h1, scale := p.Load(field0, 0), p.Load(field1, 0), p.Uniform(coupling, couplingField)
		p.Set(drifts, p.Add(drifts, p.MulAdd(h0, m0, p.Mul(h1, m1))))
		return []value{drawn.re, p.MulAdd(h0, scale, drawn.im), p.MulAdd(h1, scale, drawn.im)}
	}
	if useSlots {
		slots := p.Scalars("slots", 4)
		p.Walk(p.Argument("slots_len"), []pointer{noise, field0, field1, slots}, func() {
			slot := p.LoadInt(slots, 0)
			m0, m1 := p.Load(mean0.Plus(slot), 0), p.Load(mean1.Plus(slot), 0)
			spread := p.Mul(p.Sub(p.Const(0.5), p.Square(pair{m0, m1})), p.Load(slots, 3))
			p.Set(log.re, p.MulAdd(spread, p.Uniform(coupling, couplingExtra), log.re))
			out, keep := drives.Plus(p.LoadInt(slots, 1)), p.Load(slots, 2)
			for field, change := range site(m0, m1) {
				p.Store(out, field, p.Add(p.And(p.Load(out, field), keep), change))
			}
		})
	} else {
		p.Each(p.Argument("slots_len"), []pointer{noise, field0, field1, drives, mean0, mean1}, func() {
			for field, change := range site(p.Load(mean0, 0), p.Load(mean1, 0)) {
				p.Store(drives, field, change)
			}
		})
	}
	log.im = p.MulSub(p.Mul(drifts, p.Const(0.5)), p.Uniform(coupling, couplingField), log.im)
	p.addPending(log, 0.5)
}

// heun is the step in ξ for drives along z alone or along all three axes.
func heun(p *program, axes int) {
	blend, log := p.Scalars("blend", 0), p.PairVariable()
	// Three short loops overlap their latencies better than one long one. In between, a spinor holds
	// its pole's amplitude and ξ, and next the patch's sign.
	eachSpin := func(more []pointer, body func(spins, next pointer)) {
		spins, next := p.Vectors("spins", 4), p.Vectors("next", axes)
		p.Each(p.Argument("spins_len"), append(more, spins, next), func() { body(spins, next) })
	}
	eachSpin(nil, func(spins, next pointer) {
		down, up := p.LoadPair(spins, 0), p.LoadPair(spins, 2)
		downward, upward := p.Square(down), p.Square(up)
		flipped := p.MaskIfNegative(p.Sub(downward, upward)) // in the up state's patch, where ξ = down/up
		sign := p.And(flipped, p.Bits(signBit))
		p.Store(next, 0, sign)
		p.StorePair(spins, 0, p.SelectPair(flipped, up, down))
		ratio := p.ConjTimes(down, up)
		p.StorePair(spins, 2, p.Scale(pair{ratio.re, p.Xor(ratio.im, sign)}, p.Div(p.Const(1), p.Max(downward, upward))))
	})
	drives, fields := p.Vectors("drives", 3*axes), p.Scalars("fields", 3)
	eachSpin([]pointer{drives, fields}, func(spins, next pointer) {
		xi, sign := p.LoadPair(spins, 2), p.Load(next, 0)
		signed := func(x value) value { return p.Xor(x, sign) }
		// slope returns twice the change in ξ at the start or the end, and adds its share of ξᶻ/2 to log.
		slope := func(at pair, end int) pair {
			along := func(axis int) pair { // iΔΦ
				first := 3 * (axis - 3 + axes)
				return pair{p.Load(drives, first), p.Add(p.Load(drives, first+1+end), p.Load(fields, axis))}
			}
			var raising, lowered pair // 2iΔΦ⁺ and −2iΔΦ⁻ξ
			if axes == 1 {
				raising = pair{signed(p.Load(fields, 1)), p.Load(fields, 0)}
				lowered = p.ConjTimes(raising, at)
			} else {
				x, y := along(0), along(1)
				y = pair{signed(y.re), signed(y.im)}
				raising = pair{p.Add(x.re, y.im), p.Sub(x.im, y.re)}
				lowered = p.Times(pair{p.Sub(y.im, x.re), p.Xor(p.Add(x.im, y.re), p.Bits(signBit))}, at)
			}
			z := along(2)
			z = pair{signed(z.re), signed(z.im)}
			rise := p.Plus(z, lowered) // of ξᶻ
			p.SetPair(log, p.ScaleAdd(rise, p.Uniform(blend, end), log))
			return p.TimesAdd(p.Plus(z, rise), at, raising)
		}
		first := slope(xi, 0)
		guess := p.ScaleAdd(first, p.Const(0.5), xi)
		xi = p.ScaleAdd(first, p.Uniform(blend, 0), xi)
		p.StorePair(spins, 2, p.ScaleAdd(slope(guess, 1), p.Uniform(blend, 1), xi))
	})
	eachSpin(nil, func(spins, next pointer) {
		pole, xi, sign := p.LoadPair(spins, 0), p.LoadPair(spins, 2), p.Load(next, 0)
		signed := func(x value) value { return p.Xor(x, sign) }
		flipped := p.MaskIfNegative(sign)
		other := p.Times(pole, xi)
		p.StorePair(spins, 0, p.SelectPair(flipped, other, pole))
		p.StorePair(spins, 2, p.SelectPair(flipped, pole, other))
		poleward := p.Div(p.Const(1), p.Add(p.Square(xi), p.Const(1)))
		p.Store(next, axes-1, signed(p.Sub(p.Const(0.5), poleward)))
		if axes == 3 {
			p.Store(next, 0, p.Mul(xi.re, poleward))
			p.Store(next, 1, p.Xor(signed(p.Mul(xi.im, poleward)), p.Bits(signBit)))
		}
	})
	p.addPending(log, -1)
}

func renormalize(p *program) {
	weight, spins := p.Vectors("weight", 0), p.Vectors("spins", 4)
	exponent := p.Load(weight, weightExponent)
	p.Walk(p.Argument("spins_len"), []pointer{spins}, func() {
		down, up := p.LoadPair(spins, 0), p.LoadPair(spins, 2)
		scale := p.Normaliser(exponent, down.re, down.im, up.re, up.im)
		p.StorePair(spins, 0, p.Scale(down, scale))
		p.StorePair(spins, 2, p.Scale(up, scale))
	})
	log := p.LoadPair(weight, weightPending)
	whole := p.Sub(p.Add(log.re, p.Const(roundingShift)), p.Const(roundingShift))
	p.Set(exponent, p.Add(exponent, whole))
	factor := p.Polar(log.im, func() value { return p.Polynomial(p.Sub(log.re, whole), exp2Series, 1) })
	mantissa := p.Times(factor, p.LoadPair(weight, weightMantissa))
	p.Rescale(exponent, mantissa)
	p.StorePair(weight, weightMantissa, mantissa)
	p.Store(weight, weightExponent, exponent)
	p.StorePair(weight, weightPending, p.PairVariable())
}
