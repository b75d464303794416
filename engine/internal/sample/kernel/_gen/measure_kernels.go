package main

import "slices"

func measureKernels() []kernel {
	const (
		expanding   = "down []Complex, up []Complex, in []Complex, frames []Frame, stride int"
		multiplying = "sums []Complex, row0 []Complex, row1 []Complex, column0 []Complex, column1 []Complex"
	)
	return slices.Concat(
		[]kernel{
			{name: "Expand", parameters: expanding, describe: expand},
			{name: "Outer", parameters: multiplying, describe: outer},
		},
		pairKernels("Overlap", func(p *program, bras braSource) { overlap(p, bras, false) }),
		pairKernels("Magnetize", func(p *program, bras braSource) { overlap(p, bras, true) }),
		pairKernels("Correlate", correlate),
	)
}

// A braSource points to one of the bra's arguments: lane by lane, or one bra broadcast to all lanes.
type braSource func(name string, fields int) pointer

// pairKernels returns the kernel in which a ket meets the bra of its lane, and the one in which it meets all.
func pairKernels(name string, describe func(*program, braSource)) []kernel {
	const parameters = "sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, " +
		"ratios []Complex, terms []int32"
	ownBra := func(p *program) { describe(p, p.Vectors) }
	everyBra := func(p *program) {
		offset := p.Int(0)
		p.While(p.Int(lanes), 1, func() {
			describe(p, func(name string, fields int) pointer { return p.OneLane(name, fields, offset) })
			p.AddImmediate(offset, scalarBytes)
		})
	}
	return []kernel{
		{name: name, parameters: parameters, describe: ownBra},
		{name: name + "All", parameters: parameters, describe: everyBra},
	}
}

// pairWeight returns variables that start as the product of the two trajectories' weights.
func (p *program) pairWeight(bras braSource) (mantissa complexValue, exponent value) {
	bra := bras("braWeight", sameForAllSites)
	ket := p.Vectors("ketWeight", sameForAllSites)
	mantissa = p.ConjTimes(p.LoadComplex(bra, weightMantissa), p.LoadComplex(ket, weightMantissa))
	exponent = p.Add(p.Load(bra, weightExponent), p.Load(ket, weightExponent))
	return mantissa, exponent
}

// align raises the exponent of the sums to cover a new one, and returns the factors that the old
// sums and the new numbers then need.
func (p *program) align(sums pointer, exponent value) (oldScale, newScale value) {
	before := p.Load(sums, sumsExponent)
	after := p.Max(before, exponent)
	p.Store(sums, sumsExponent, after)
	oldScale = p.PowerOfTwo(p.Sub(before, after))
	newScale = p.PowerOfTwo(p.Sub(exponent, after))
	return oldScale, newScale
}

// A sitePair is the frames of a bra and a ket on one site. The bra is not yet conjugated.
type sitePair struct {
	braDown, ketDown value
	braUp, ketUp     complexValue
}

func (p *program) loadSitePair(bra, ket pointer) sitePair {
	return sitePair{
		braDown: p.Load(bra, frameDown),
		ketDown: p.Load(ket, frameDown),
		braUp:   p.LoadComplex(bra, frameUp),
		ketUp:   p.LoadComplex(ket, frameUp),
	}
}

// siteOverlap returns ⟨bra|ket⟩ and its part from the down state.
func (p *program) siteOverlap(s sitePair) (whole complexValue, downPart value) {
	downPart = p.Mul(s.braDown, s.ketDown)
	whole.re = p.MulAdd(s.braUp.im, s.ketUp.im, p.MulAdd(s.braUp.re, s.ketUp.re, downPart))
	whole.im = p.MulSub(s.braUp.im, s.ketUp.re, p.Mul(s.braUp.re, s.ketUp.im))
	return whole, downPart
}

// overlap is Overlap, or with countDown, Magnetize.
func overlap(p *program, bras braSource, countDown bool) {
	product, exponent := p.pairWeight(bras)
	elements := []complexValue{product}
	var downs complexValue
	if countDown {
		downs = p.ComplexVariable()
		elements = append(elements, downs)
	}

	bra := bras("bra", frameSize)
	ket := p.Vectors("ket", frameSize)
	site := func() {
		whole, downPart := p.siteOverlap(p.loadSitePair(bra, ket))
		if countDown {
			p.SetComplex(downs, p.TimesAdd(whole, downs, p.Scale(product, downPart)))
		}
		p.SetComplex(product, p.Times(product, whole))
	}
	rescale := func() { p.Rescale(exponent, elements...) }
	p.Periodically(p.Walk, p.Len("ket"), rescalePeriod, []pointer{bra, ket}, site, rescale)

	sums := p.Vectors("sums", sameForAllSites)
	oldScale, newScale := p.align(sums, exponent)
	for i, element := range elements {
		field := sumsMantissas + complexSize*i
		old := p.Scale(p.LoadComplex(sums, field), oldScale)
		p.StoreComplex(sums, field, p.ScaleAdd(element, newScale, old))
	}
}

func correlate(p *program, bras braSource) {
	product, exponent := p.pairWeight(bras)
	bra := bras("bra", frameSize)
	ket := p.Vectors("ket", frameSize)
	ratios := p.Vectors("ratios", blochSize)
	p.StoreComplex(ratios, 0, complexValue{re: p.Const(1), im: p.Const(0)})
	p.Skip(ratios, complexSize)

	site := func() {
		pair := p.loadSitePair(bra, ket)
		whole, downPart := p.siteOverlap(pair)
		whole.re = p.Add(whole.re, p.Const(zeroGuard))
		p.SetComplex(product, p.Times(product, whole))
		p.storeRatios(ratios, pair, whole, downPart)
	}
	rescale := func() { p.Rescale(exponent, product) }
	p.Periodically(p.Walk, p.Len("ket"), rescalePeriod, []pointer{bra, ket, ratios}, site, rescale)

	p.addOperators(product, exponent)
}

// storeRatios stores one site's ⟨bra|S|ket⟩/⟨bra|ket⟩ along each axis.
func (p *program) storeRatios(ratios pointer, s sitePair, whole complexValue, downPart value) {
	half := p.Scale(whole, p.Div(p.Const(0.5), p.AbsSquared(whole))) // the conjugate of 1/(2⟨bra|ket⟩)
	lowering := p.Scale(s.ketUp, s.braDown)                          // ⟨bra|S⁻|ket⟩

	sigmaX := complexValue{
		re: p.MulAdd(s.braUp.re, s.ketDown, lowering.re),
		im: p.MulSub(s.braUp.im, s.ketDown, lowering.im),
	}
	p.StoreComplex(ratios, blochX, p.ConjTimes(half, sigmaX))

	sigmaY := complexValue{
		re: p.Negate(p.MulAdd(s.braUp.im, s.ketDown, lowering.im)),
		im: p.MulSub(s.braUp.re, s.ketDown, lowering.re),
	}
	p.StoreComplex(ratios, blochY, p.ConjTimes(half, sigmaY))

	twice := p.Add(downPart, downPart)
	p.StoreComplex(ratios, blochZ, complexValue{re: p.MulSub(half.re, twice, p.Const(0.5)), im: p.Mul(half.im, twice)})
}

// addOperators adds to each of the sums its operator's ratio, times the weighted overlap product·2^exponent.
func (p *program) addOperators(product complexValue, exponent value) {
	sums := p.Vectors("sums", complexSize)
	terms := p.Scalars("terms", termSize)
	oldScale, newScale := p.align(sums, exponent)
	product = p.Scale(product, newScale)

	ratios := p.Vectors("ratios", sameForAllSites)
	p.Walk(p.TakeCount(terms), []pointer{sums}, func() {
		ratio := p.sumOfProducts(ratios, terms)
		old := p.Scale(p.LoadComplex(sums, sumsMantissas), oldScale)
		p.StoreComplex(sums, sumsMantissas, p.TimesAdd(product, ratio, old))
	})
}

// sumOfProducts reads a count and that many terms, and moves the pointer past them.
func (p *program) sumOfProducts(values, terms pointer) complexValue {
	total := p.ComplexVariable()
	p.Walk(p.TakeCount(terms), []pointer{terms}, func() {
		first := p.LoadComplex(p.Lookup(values, terms, termFirst), 0)
		second := p.LoadComplex(p.Lookup(values, terms, termSecond), 0)
		p.SetComplex(total, p.ScaleAdd(p.Times(first, second), p.Load(terms, termCoefficient), total))
	})
	return total
}

func expand(p *program) {
	down := p.Vectors("down", complexSize)
	up := p.Vectors("up", complexSize)
	in := p.Vectors("in", complexSize)
	frames := p.Vectors("frames", frameSize)
	stride := p.Argument("stride")

	p.Walk(p.Len("in"), []pointer{down, up, in}, func() {
		amplitude := p.LoadComplex(in, 0)
		p.StoreComplex(up, 0, p.Times(amplitude, p.LoadComplex(frames, frameUp)))
		p.StoreComplex(down, 0, p.Scale(amplitude, p.Load(frames, frameDown)))
		p.AddInt(frames.base, stride)
	})
}

func outer(p *program) {
	rows := []pointer{p.Vectors("row0", complexSize), p.Vectors("row1", complexSize)}
	columns := []pointer{p.Vectors("column0", complexSize), p.Vectors("column1", complexSize)}
	var totals [4]complexValue
	for i := range totals {
		totals[i] = p.ComplexVariable()
	}

	p.Walk(p.Len("row0"), slices.Concat(rows, columns), func() {
		loadedRows := []complexValue{p.LoadComplex(rows[0], 0), p.LoadComplex(rows[1], 0)}
		for c := range columns {
			column := p.LoadComplex(columns[c], 0)
			for r, row := range loadedRows {
				// TimesAdd in two steps, each in place.
				total := totals[2*r+c]
				p.SetComplex(total, p.ScaleAdd(column, row.re, total))
				p.SetComplex(total, p.AddImaginary(row.im, column, total))
			}
		}
	})

	sums := p.Vectors("sums", sameForAllSites)
	for i, total := range totals {
		p.StoreComplex(sums, complexSize*i, total)
	}
}
