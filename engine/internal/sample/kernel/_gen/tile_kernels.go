package main

import "math"

func tileKernels() []kernel {
	const (
		kicking = "factors []KetBra, weight *Weight, first []Vec, second []Vec, means []Vec, " +
			"field []Vec, imaginary []Vec, coupling *PairedCoupling"
		turning   = "amplitudes []KetBra, factors []KetBra, rotations []Matrix, table []int32"
		averaging = "means []Vec, amplitudes []KetBra, scratch []Complex, counts []int32"
	)
	kernels := []kernel{
		{name: "TileFactors", parameters: kicking, describe: tileFactors},
		{name: "PhaseTile", parameters: "out []KetBra, in []KetBra, phases []complex64", describe: phaseTile},
		{name: "TileMeans", parameters: averaging, describe: tileMeans},
		{name: "NormalizeTile", parameters: "amplitudes []KetBra, weight *Weight", describe: normalizeTile},
		{name: "TileBloch", parameters: "spin *Bloch, amplitudes []KetBra, table []int32", describe: tileBloch},
	}
	general := func(p *program, together int) { turnTile(p, together, false) }
	aboutX := func(p *program, together int) { turnTile(p, together, true) }
	kernels = append(kernels, family("TurnTile", turning, general, 1, 2)...)
	return append(kernels, family("TurnTileAboutX", turning, aboutX, 1, 2)...)
}

func tileFactors(p *program) {
	coupling := p.Scalars("coupling", sameForAllSites)
	factors := p.Vectors("factors", ketBraSize)
	means := p.Vectors("means", complexSize)
	first := p.Vectors("first", complexSize)
	second := p.Vectors("second", complexSize)
	pointers, field := p.complexField(givenField)
	log := p.ComplexVariable() // Σ (m + ½)·η/2

	p.Each(p.Len("factors"), append(pointers, factors, means, first, second), func() {
		halfEta := p.halfEta(coupling, first, second)
		mean := p.LoadComplex(means, 0)
		mean.re = p.Add(mean.re, p.Const(0.5))
		p.SetComplex(log, p.Plus(log, p.Times(halfEta, mean)))

		growth, turn := p.Mul(halfEta.re, p.Const(math.Log2E)), p.Mul(halfEta.im, p.Const(1/math.Pi))
		thetaRe := p.thetaPart(coupling, first, field, realPart)
		thetaIm := p.thetaPart(coupling, second, field, imaginaryPart)
		p.StoreComplex(factors, ketPart, p.Polar(p.Add(turn, thetaRe), func() value {
			return p.Exp2(p.Sub(growth, thetaIm))
		}))
		p.StoreComplex(factors, braPart, p.Polar(p.Sub(turn, thetaRe), func() value {
			return p.Exp2(p.Add(growth, thetaIm))
		}))
	})
	p.addPending(log, -2)
}

func phaseTile(p *program) {
	out := p.Vectors("out", ketBraSize)
	in := p.Vectors("in", ketBraSize)
	phases := p.Scalars("phases", complexSize)
	p.Each(p.Len("out"), []pointer{out, in, phases}, func() {
		phase := p.LoadComplex(phases, 0)
		p.StoreComplex(out, ketPart, p.Times(phase, p.LoadComplex(in, ketPart)))
		p.StoreComplex(out, braPart, p.ConjTimes(phase, p.LoadComplex(in, braPart)))
	})
}

// turnTile holds the 2 or 4 amplitudes that its sites mix in registers, those of the ket and then those of the bra.
func turnTile(p *program, together int, aboutX bool) {
	amplitudes := p.Vectors("amplitudes", sameForAllSites)
	factors := p.Vectors("factors", sameForAllSites)
	rotations := p.Scalars("rotations", sameForAllSites)
	table := p.Scalars("table", 1<<together)

	turnSet := func(part int) {
		places := make([]pointer, 1<<together)
		set := make([]complexValue, len(places))
		for i := range set {
			places[i] = p.Lookup(amplitudes, table, i)
			set[i] = p.LoadComplex(places[i], part)
		}
		for site := range together {
			for down := range set {
				if up := down | 1<<site; up != down {
					kicked := p.Times(p.LoadComplex(factors, ketBraSize*site+part), set[up])
					turn := siteTurn{matrices: rotations, site: site, aboutX: aboutX, conjugated: part == braPart}
					set[down], set[up] = turn.apply(p, set[down], kicked)
				}
			}
		}
		for i := range set {
			p.StoreComplex(places[i], part, set[i])
		}
	}

	p.While(p.Len("factors"), together, func() {
		p.Walk(p.TakeCount(table), []pointer{table}, func() {
			turnSet(ketPart)
			turnSet(braPart)
		})
		p.Skip(factors, together*ketBraSize)
		p.Skip(rotations, together*matrixSize)
	})
}

// A siteTurn is one site's kernel.Matrix, or its conjugate.
type siteTurn struct {
	matrices           pointer
	site               int
	aboutX, conjugated bool
}

func (t siteTurn) apply(p *program, down, up complexValue) (newDown, newUp complexValue) {
	first := t.site * matrixSize
	add := p.AddImaginary
	if t.conjugated {
		add = p.SubImaginary
	}
	if t.aboutX {
		tangent := p.Load(t.matrices, first+complexSize+imaginaryPart)
		return add(tangent, up, down), add(tangent, down, up)
	}

	row := func(field int) complexValue {
		sum := p.Scale(down, p.Load(t.matrices, field))
		sum = add(p.Load(t.matrices, field+imaginaryPart), down, sum)
		sum = p.ScaleAdd(up, p.Load(t.matrices, field+complexSize), sum)
		return add(p.Load(t.matrices, field+complexSize+imaginaryPart), up, sum)
	}
	return row(first), row(first + matrixRowSize)
}

// braTimesKet returns the product of the parts of the kernel.KetBra at a field.
func (p *program) braTimesKet(at pointer, field int) complexValue {
	return p.Times(p.LoadComplex(at, field+braPart), p.LoadComplex(at, field+ketPart))
}

// tileMeans sums the products bra·ket over one site after another, which halves their number each time. The up half
// of each such sum is that site's ⟨bra|Sᶻ + ½|ket⟩, and the last sum is ⟨bra|ket⟩.
func tileMeans(p *program) {
	counts := p.Scalars("counts", 1)
	ups := p.Vectors("means", complexSize)
	sumOverSite := func(in pointer, load func(spin int) complexValue) {
		out := p.Vectors("scratch", complexSize)
		total := p.ComplexVariable()
		p.Walk(p.TakeCount(counts), []pointer{in, out}, func() {
			down, up := load(0), load(1)
			p.StoreComplex(out, 0, p.Plus(down, up))
			p.SetComplex(total, p.Plus(total, up))
		})
		p.StoreComplex(ups, 0, total)
	}

	amplitudes := p.Vectors("amplitudes", 2*ketBraSize)
	sumOverSite(amplitudes, func(spin int) complexValue { return p.braTimesKet(amplitudes, spin*ketBraSize) })
	p.Skip(ups, complexSize)
	p.Walk(p.TakeCount(counts), []pointer{ups}, func() {
		sums := p.Vectors("scratch", 2*complexSize)
		sumOverSite(sums, func(spin int) complexValue { return p.LoadComplex(sums, spin*complexSize) })
	})

	overlap := p.LoadComplex(p.Vectors("scratch", sameForAllSites), 0)
	inverse := p.Scale(overlap, p.Div(p.Const(1), p.AbsSquared(overlap))) // conjugated
	means := p.Vectors("means", complexSize)
	p.EachOf(complexSize, p.Len("means"), []pointer{means}, func() {
		m := p.ConjTimes(inverse, p.LoadComplex(means, 0))
		m.re = p.Sub(m.re, p.Const(0.5))
		size := p.Sqrt(p.Max(p.AbsSquared(m), p.Const(mostMean*mostMean)))
		p.StoreComplex(means, 0, p.Scale(m, p.Div(p.Const(mostMean), size)))
	})
}

func normalizeTile(p *program) {
	overlap := p.ComplexVariable()
	squares := p.Variable(0)
	amplitudes := p.Vectors("amplitudes", ketBraSize)
	p.Walk(p.Len("amplitudes"), []pointer{amplitudes}, func() {
		p.SetComplex(overlap, p.Plus(overlap, p.braTimesKet(amplitudes, 0)))
		p.Set(squares, p.Add(squares, p.AbsSquared(p.LoadComplex(amplitudes, ketPart))))
	})

	length := p.Sqrt(squares)
	ofKet := p.Div(p.Const(1), length)
	ofBra := p.Scale(overlap, p.Div(length, p.AbsSquared(overlap))) // conjugated
	amplitudes = p.Vectors("amplitudes", ketBraSize)
	p.Walk(p.Len("amplitudes"), []pointer{amplitudes}, func() {
		p.StoreComplex(amplitudes, ketPart, p.Scale(p.LoadComplex(amplitudes, ketPart), ofKet))
		p.StoreComplex(amplitudes, braPart, p.ConjTimes(ofBra, p.LoadComplex(amplitudes, braPart)))
	})

	weight := p.Vectors("weight", sameForAllSites)
	mantissa := p.Times(p.LoadComplex(weight, weightMantissa), overlap)
	exponent := p.Load(weight, weightExponent)
	p.Rescale(exponent, mantissa)
	p.StoreComplex(weight, weightMantissa, mantissa)
	p.Store(weight, weightExponent, exponent)
}

func tileBloch(p *program) {
	amplitudes := p.Vectors("amplitudes", sameForAllSites)
	table := p.Scalars("table", 2)
	lowering, raising, upShare := p.ComplexVariable(), p.ComplexVariable(), p.ComplexVariable()
	p.Walk(p.TakeCount(table), []pointer{table}, func() {
		down, up := p.Lookup(amplitudes, table, 0), p.Lookup(amplitudes, table, 1)
		upKet, upBra := p.LoadComplex(up, ketPart), p.LoadComplex(up, braPart)
		p.SetComplex(lowering, p.Plus(lowering, p.Times(p.LoadComplex(down, braPart), upKet)))
		p.SetComplex(raising, p.Plus(raising, p.Times(upBra, p.LoadComplex(down, ketPart))))
		p.SetComplex(upShare, p.Plus(upShare, p.Times(upBra, upKet)))
	})

	spin := p.Vectors("spin", sameForAllSites)
	p.StoreComplex(spin, blochX, p.Plus(lowering, raising))
	p.StoreComplex(spin, blochY, complexValue{re: p.Sub(raising.im, lowering.im), im: p.Sub(lowering.re, raising.re)})
	z := p.Scale(upShare, p.Const(2))
	p.StoreComplex(spin, blochZ, complexValue{re: p.Sub(z.re, p.Const(1)), im: z.im})
}
