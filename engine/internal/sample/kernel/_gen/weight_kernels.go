package main

import "math"

func weightKernels() []kernel {
	return []kernel{
		{name: "Renormalize", parameters: "spins []Spinor, weight *Weight", describe: renormalize},
		{
			name:       "Project",
			parameters: "frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix",
			describe:   project,
		},
	}
}

// addPending adds a multiple of a natural logarithm to the weight.
func (p *program) addPending(log complexValue, times float64) {
	weight := p.Vectors("weight", sameForAllSites)
	add := func(field int, part value, scale float64) {
		p.Store(weight, field, p.MulAdd(part, p.Const(scale), p.Load(weight, field)))
	}
	add(weightPending, log.re, times*math.Log2E)
	add(weightPending+1, log.im, times/math.Pi)
}

func renormalize(p *program) {
	weight := p.Vectors("weight", sameForAllSites)
	spins := p.Vectors("spins", spinorSize)
	exponent := p.Load(weight, weightExponent)
	p.Walk(p.Len("spins"), []pointer{spins}, func() {
		spin := p.LoadSpinor(spins)
		scale := p.ExtractExponent(exponent, spin.down, spin.up)
		p.StoreComplex(spins, spinorDown, p.Scale(spin.down, scale))
		p.StoreComplex(spins, spinorUp, p.Scale(spin.up, scale))
	})

	pending := p.LoadComplex(weight, weightPending)
	whole := p.Whole(p.Round(pending.re))
	p.Set(exponent, p.Add(exponent, whole))
	factor := p.Polar(pending.im, func() value { return p.Polynomial(p.Sub(pending.re, whole), exp2Series, 1) })
	mantissa := p.Times(factor, p.LoadComplex(weight, weightMantissa))
	p.Rescale(exponent, mantissa)

	p.StoreComplex(weight, weightMantissa, mantissa)
	p.Store(weight, weightExponent, exponent)
	p.StoreComplex(weight, weightPending, p.ComplexVariable())
}

// The parts of a renormalized spinor are below 2, so its length is from 1 to 4, and a product of this many lengths
// stays within 2^96.
const projectRescalePeriod = 48

func project(p *program) {
	weight := p.Vectors("weight", sameForAllSites)
	mantissa := p.LoadComplex(weight, weightMantissa)
	exponent := p.Load(weight, weightExponent)
	frames := p.Vectors("frames", frameSize)
	spins := p.Vectors("spins", spinorSize)
	rotations := p.Scalars("rotations", matrixSize)

	site := func() {
		spin := p.Transform(rotations, p.LoadSpinor(spins))
		spin.down.re = p.Add(spin.down.re, p.Const(zeroGuard))
		downSquared := p.AbsSquared(spin.down)
		norm := p.Add(downSquared, p.AbsSquared(spin.up))
		scale := p.Div(p.Const(1), p.Sqrt(p.Mul(downSquared, norm)))
		p.Store(frames, frameDown, p.Mul(downSquared, scale))

		inverse := p.Scale(spin.down, scale) // the conjugate of 1/f, for the factor f that the weight takes
		p.StoreComplex(frames, frameUp, p.ConjTimes(inverse, spin.up))
		p.SetComplex(mantissa, p.Times(p.Scale(inverse, norm), mantissa))
	}
	rescale := func() { p.Rescale(exponent, mantissa) }
	p.Periodically(p.Each, p.Len("spins"), projectRescalePeriod, []pointer{frames, spins, rotations}, site, rescale)

	scaled := p.Vectors("scaled", sameForAllSites)
	p.StoreComplex(scaled, weightMantissa, mantissa)
	p.Store(scaled, weightExponent, exponent)

	square := p.AbsSquared(mantissa)
	log := p.MulAdd(exponent, p.Const(math.Ln2), p.Log(square, 0.5))
	logW := p.Vectors("logW", sameForAllSites)
	zeroOrNaN := p.Sub(square, square) // Log reads bits, and would hide an overflow
	p.Store(logW, 0, p.Add(log, zeroOrNaN))
}
