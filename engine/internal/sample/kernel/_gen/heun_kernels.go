package main

func heunKernels() []kernel {
	const (
		driving = "drives []Drive, weight *Weight, noise []Vec, mean0 []Vec, mean1 []Vec, " +
			"field0 []Vec, field1 []Vec, slots []Slot, coupling *Coupling"
		stepping = "spins []Spinor, weight *Weight, drives []Drive, next []Vec, fields []Field, blend *Blend"
	)
	return []kernel{
		{name: "Drive", parameters: driving, describe: drive},
		{name: "DriveInOrder", parameters: driving, describe: driveInOrder},
		{name: "Heun", parameters: stepping, describe: func(p *program) { heun(p, 3) }},
		{name: "HeunAlongZ", parameters: stepping, describe: func(p *program) { heun(p, 1) }},
	}
}

// A driver is what the two Drive kernels share. It sums twice the change in the weight's logarithm:
//
//	−κ(m₀ + m₁) − i·Field·(h₀m₀ + h₁m₁)/2 + Extra·ν(½ − m₀² − m₁²)
type driver struct {
	*program
	coupling       pointer
	log            complexValue // all but the middle term
	energy         value        // Σ h₀m₀ + h₁m₁
	drives, noise  pointer
	mean0, mean1   pointer
	field0, field1 pointer
}

func newDriver(p *program) driver {
	return driver{
		program:  p,
		coupling: p.Scalars("coupling", sameForAllSites),
		log:      p.ComplexVariable(),
		energy:   p.Variable(0),
		drives:   p.Vectors("drives", driveSize),
		noise:    p.Vectors("noise", complexSize),
		mean0:    p.Vectors("mean0", 1),
		mean1:    p.Vectors("mean1", 1),
		field0:   p.Vectors("field0", 1),
		field1:   p.Vectors("field1", 1),
	}
}

// siteDrive adds one site's first two terms to the sums, and returns the fields of its kernel.Drive.
func (d driver) siteDrive(m0, m1 value) [driveSize]value {
	kappa := d.kappa(d.coupling, d.noise)
	d.SetComplex(d.log, d.ScaleSub(kappa, d.Add(m0, m1), d.log))

	h0, h1 := d.Load(d.field0, 0), d.Load(d.field1, 0)
	scale := d.Uniform(d.coupling, couplingField)
	d.Set(d.energy, d.Add(d.energy, d.MulAdd(h0, m0, d.Mul(h1, m1))))

	return [driveSize]value{kappa.re, d.MulAdd(h0, scale, kappa.im), d.MulAdd(h1, scale, kappa.im)}
}

func (d driver) addToWeight() {
	halfEnergy := d.Mul(d.energy, d.Const(0.5))
	phase := d.MulSub(halfEnergy, d.Uniform(d.coupling, couplingField), d.log.im)
	d.addPending(complexValue{re: d.log.re, im: phase}, 0.5)
}

func drive(p *program) {
	d := newDriver(p)
	slots := p.Scalars("slots", slotSize)
	p.Walk(p.Len("slots"), []pointer{d.noise, d.field0, d.field1, slots}, func() {
		offset := p.LoadInt(slots, slotMean)
		m0, m1 := p.Load(d.mean0.Plus(offset), 0), p.Load(d.mean1.Plus(offset), 0)

		variances := p.Sub(p.Const(0.5), p.MulAdd(m0, m0, p.Mul(m1, m1)))
		extra := p.Mul(variances, p.Load(slots, slotNu))
		p.Set(d.log.re, p.MulAdd(extra, p.Uniform(d.coupling, couplingExtra), d.log.re))

		out := p.Lookup(d.drives, slots, slotDrive)
		keep := p.Load(slots, slotKeep)
		for field, change := range d.siteDrive(m0, m1) {
			kept := p.And(p.Load(out, field), keep)
			p.Store(out, field, p.Add(kept, change))
		}
	})
	d.addToWeight()
}

func driveInOrder(p *program) {
	d := newDriver(p)
	p.Each(p.Len("slots"), []pointer{d.noise, d.field0, d.field1, d.drives, d.mean0, d.mean1}, func() {
		m0, m1 := p.Load(d.mean0, 0), p.Load(d.mean1, 0)
		for field, change := range d.siteDrive(m0, m1) {
			p.Store(d.drives, field, change)
		}
	})
	d.addToWeight()
}

// heun is three short loops, which overlap their latencies better than one long one. The kernel has no scratch, so
// between them a site's state lies in its outputs, under these names.
const (
	patchPole = spinorDown // of spins: the amplitude of the nearer pole
	patchXi   = spinorUp   // of spins: the other amplitude over that one
	patchSign = 0          // of next: the sign bit, set in the patch of the up state
)

// The axes, and the two ends of a step.
const (
	axisX, axisY, axisZ = 0, 1, 2
	atStart, atEnd      = 0, 1
)

// heun is the step in ξ for drives along z alone or along all three axes.
func heun(p *program, axes int) {
	blend := p.Scalars("blend", sameForAllSites)
	log := p.ComplexVariable() // Σ ξᶻ/2
	enterPatches(p, axes)
	stepXi(p, axes, blend, log)
	leavePatches(p, axes)
	p.addPending(log, -1)
}

func enterPatches(p *program, axes int) {
	spins := p.Vectors("spins", spinorSize)
	next := p.Vectors("next", axes)
	p.Each(p.Len("spins"), []pointer{spins, next}, func() {
		spin := p.LoadSpinor(spins)
		downSquared, upSquared := p.AbsSquared(spin.down), p.AbsSquared(spin.up)
		isUp := p.MaskIfNegative(p.Sub(downSquared, upSquared))
		sign := p.And(isUp, p.Bits(signBit))
		p.Store(next, patchSign, sign)
		p.StoreComplex(spins, patchPole, p.SelectComplex(isUp, spin.up, spin.down))

		// ξ = down*·up/|down|², or in the up state's patch (down*·up)*/|up|².
		product := p.ConjTimes(spin.down, spin.up)
		product.im = p.Xor(product.im, sign)
		inverse := p.Div(p.Const(1), p.Max(downSquared, upSquared))
		p.StoreComplex(spins, patchXi, p.Scale(product, inverse))
	})
}

func stepXi(p *program, axes int, blend pointer, log complexValue) {
	drives := p.Vectors("drives", driveSize*axes)
	fields := p.Scalars("fields", fieldSize)
	spins := p.Vectors("spins", spinorSize)
	next := p.Vectors("next", axes)

	p.Each(p.Len("spins"), []pointer{drives, fields, spins, next}, func() {
		xi := p.LoadComplex(spins, patchXi)
		site := drivenSite{
			program: p,
			axes:    axes,
			drives:  drives,
			fields:  fields,
			sign:    p.Load(next, patchSign),
			blend:   blend,
			log:     log,
		}
		first := site.slope(xi, atStart)
		predicted := p.ScaleAdd(first, p.Const(0.5), xi)
		xi = p.ScaleAdd(first, p.Uniform(blend, atStart), xi)
		second := site.slope(predicted, atEnd)
		xi = p.ScaleAdd(second, p.Uniform(blend, atEnd), xi)
		p.StoreComplex(spins, patchXi, xi)
	})
}

// A drivenSite is what one site's slopes depend on.
type drivenSite struct {
	*program
	axes           int
	drives, fields pointer
	sign           value // of its patch
	blend          pointer
	log            complexValue
}

// slope returns twice the change in ξ at one end of the step, and adds that end's share of ξᶻ/2 to log.
func (s drivenSite) slope(xi complexValue, end int) complexValue {
	raising, lowered := s.transverse(xi, end)
	z := s.inPatch(s.along(axisZ, end))
	changeZ := s.Plus(z, lowered)
	s.SetComplex(s.log, s.ScaleAdd(changeZ, s.Uniform(s.blend, end), s.log))
	return s.TimesAdd(s.Plus(z, changeZ), xi, raising)
}

// transverse returns 2iΔΦ⁺ and −2iΔΦ⁻ξ.
func (s drivenSite) transverse(xi complexValue, end int) (raising, lowered complexValue) {
	if s.axes == 1 { // only the applied field, which is real
		raising.re = s.Xor(s.Load(s.fields, axisY), s.sign)
		raising.im = s.Load(s.fields, axisX)
		return raising, s.ConjTimes(raising, xi)
	}
	x := s.along(axisX, end)
	y := s.inPatch(s.along(axisY, end))
	raising = complexValue{re: s.Add(x.re, y.im), im: s.Sub(x.im, y.re)}             // x − iy
	lowering := complexValue{re: s.Sub(y.im, x.re), im: s.Negate(s.Add(x.im, y.re))} // −(x + iy)
	return raising, s.Times(lowering, xi)
}

// along returns iΔΦ along an axis that has a drive.
func (s drivenSite) along(axis, end int) complexValue {
	drive := driveSize * (axis - (3 - s.axes))
	return complexValue{
		re: s.Load(s.drives, drive+driveRe),
		im: s.Add(s.Load(s.drives, drive+driveIm+end), s.Load(s.fields, axis)),
	}
}

// inPatch negates a component along y or z in the patch of the up state.
func (s drivenSite) inPatch(z complexValue) complexValue {
	return complexValue{re: s.Xor(z.re, s.sign), im: s.Xor(z.im, s.sign)}
}

func leavePatches(p *program, axes int) {
	spins := p.Vectors("spins", spinorSize)
	next := p.Vectors("next", axes)
	p.Each(p.Len("spins"), []pointer{spins, next}, func() {
		pole := p.LoadComplex(spins, patchPole)
		xi := p.LoadComplex(spins, patchXi)
		sign := p.Load(next, patchSign)

		isUp := p.MaskIfNegative(sign)
		other := p.Times(pole, xi)
		p.StoreComplex(spins, spinorDown, p.SelectComplex(isUp, other, pole))
		p.StoreComplex(spins, spinorUp, p.SelectComplex(isUp, pole, other))

		poleShare := p.Div(p.Const(1), p.Add(p.AbsSquared(xi), p.Const(1)))
		p.Store(next, axes-1, p.Xor(p.Sub(p.Const(0.5), poleShare), sign))
		if axes == 3 {
			p.Store(next, axisX, p.Mul(xi.re, poleShare))
			p.Store(next, axisY, p.Negate(p.Xor(p.Mul(xi.im, poleShare), sign)))
		}
	})
}
