package main

import "math"

const (
	lanes = vecBytes / 4
	// A product of this many sites' factors stays within float32 unless it is negligible.
	runLength = 16
	// nudge keeps an exact zero, which would be divided by, just off zero.
	nudge = 1e-10
)

func measureKernels() []kernel {
	const pairs = "sums []Vec, bra []Frame, braWeight *Scaled, ket []Frame, ketWeight *Scaled, ratios []Complex, terms []int32"
	kernels := []kernel{
		{"Project", "frames []Frame, scaled *Scaled, logW *Vec, spins []Spinor, weight *Weight, rotations []Matrix", project},
		{"Expand", "down []Complex, up []Complex, in []Complex, frames []Frame, stride int", expand},
		{"Outer", "sums []Complex, row0 []Complex, row1 []Complex, column0 []Complex, column1 []Complex", outer},
	}
	for _, k := range []struct {
		name     string
		describe func(*program, pairing)
	}{
		{"Overlap", func(p *program, with pairing) { overlap(p, with, false) }},
		{"Magnetize", func(p *program, with pairing) { overlap(p, with, true) }},
		{"Correlate", correlate},
	} {
		kernels = append(kernels,
			kernel{k.name, pairs, func(p *program) { k.describe(p, p.Vectors) }},
			kernel{k.name + "All", pairs, func(p *program) { eachBra(p, k.describe) }})
	}
	return kernels
}

func project(p *program) {
	weight := p.Vectors("weight", 0)
	mantissa, exponent := p.LoadPair(weight, weightMantissa), p.Load(weight, weightExponent)
	frames, spins, rotations := p.Vectors("frames", 3), p.Vectors("spins", 4), p.Scalars("rotations", 8)
	count, pointers := p.Argument("spins_len"), []pointer{frames, spins, rotations}
	site := func() {
		down, up := p.Transform(rotations, p.LoadPair(spins, 0), p.LoadPair(spins, 2))
		down.re = p.Add(down.re, p.Const(nudge))
		downward := p.Square(down)
		total := p.Add(downward, p.Square(up))
		scale := p.Div(p.Const(1), p.Sqrt(p.Mul(downward, total)))
		p.Store(frames, 0, p.Mul(downward, scale))
		down = p.Scale(down, scale)
		p.StorePair(frames, 1, p.ConjTimes(down, up))
		p.SetPair(mantissa, p.Times(p.Scale(down, total), mantissa))
	}
	p.While(count, 3*runLength, func() { // renormalized spinors are no longer than 4
		p.Each(p.Int(3*runLength), pointers, site)
		p.Rescale(exponent, mantissa)
	})
	p.Each(count, pointers, site)
	p.Rescale(exponent, mantissa)

	scaled := p.Vectors("scaled", 0)
	p.StorePair(scaled, weightMantissa, mantissa)
	p.Store(scaled, weightExponent, exponent)
	square := p.Square(mantissa)
	log := p.MulAdd(exponent, p.Const(math.Ln2), p.Log(square, 0.5))
	p.Store(p.Vectors("logW", 0), 0, p.Add(log, p.Sub(square, square))) // the last term carries a NaN over
}

// A pairing points to a bra's argument: lane by lane, or one bra broadcast to all lanes.
type pairing func(name string, fields int) pointer

func eachBra(p *program, describe func(*program, pairing)) {
	offset := p.Int(0)
	p.While(p.Int(lanes), 1, func() {
		describe(p, func(name string, fields int) pointer {
			base := p.Argument(name)
			p.AddInt(base, offset)
			return pointer{base: base, field: vecBytes, size: fields * vecBytes, load: opBroadcast}
		})
		p.AddImmediate(offset, 4)
	})
}

// pairWeight returns variables that start as the product of the two trajectories' weights.
func (p *program) pairWeight(with pairing) (mantissa pair, exponent value) {
	bra, ket := with("braWeight", 0), p.Vectors("ketWeight", 0)
	return p.ConjTimes(p.LoadPair(bra, weightMantissa), p.LoadPair(ket, weightMantissa)),
		p.Add(p.Load(bra, weightExponent), p.Load(ket, weightExponent))
}

// align raises the exponent of the sums to cover a new one, and returns the factors that the old
// sums and the new numbers then need.
func (p *program) align(sums pointer, exponent value) (old, added value) {
	before := p.Load(sums, 0)
	after := p.Max(before, exponent)
	p.Store(sums, 0, after)
	return p.Halvings(p.Sub(before, after)), p.Halvings(p.Sub(exponent, after))
}

// siteOverlap returns ⟨bra|ket⟩ and its part from the down state.
func (p *program) siteOverlap(braDown, ketDown value, braUp, ketUp pair) (whole pair, downward value) {
	downward = p.Mul(braDown, ketDown)
	re := p.MulAdd(braUp.im, ketUp.im, p.MulAdd(braUp.re, ketUp.re, downward))
	return pair{re, p.MulSub(braUp.im, ketUp.re, p.Mul(braUp.re, ketUp.im))}, downward
}

func overlap(p *program, with pairing, countDown bool) {
	product, exponent := p.pairWeight(with)
	numbers := []pair{product}
	if countDown {
		numbers = append(numbers, p.PairVariable())
	}
	bra, ket := with("bra", 3), p.Vectors("ket", 3)
	p.Runs(p.Argument("ket_len"), runLength, []pointer{bra, ket}, func() {
		site, downward := p.siteOverlap(p.Load(bra, 0), p.Load(ket, 0), p.LoadPair(bra, 1), p.LoadPair(ket, 1))
		if countDown { // the product rule
			p.SetPair(numbers[1], p.TimesAdd(site, numbers[1], p.Scale(product, downward)))
		}
		p.SetPair(product, p.Times(product, site))
	}, func() { p.Rescale(exponent, numbers...) })
	sums := p.Vectors("sums", 0)
	old, added := p.align(sums, exponent)
	for i, z := range numbers {
		p.StorePair(sums, 1+2*i, p.ScaleAdd(z, added, p.Scale(p.LoadPair(sums, 1+2*i), old)))
	}
}

func correlate(p *program, with pairing) {
	product, exponent := p.pairWeight(with)
	bra, ket, ratios := with("bra", 3), p.Vectors("ket", 3), p.Vectors("ratios", 6)
	p.StorePair(ratios, 0, pair{p.Const(1), p.Const(0)})
	p.Skip(ratios, 2)
	p.Runs(p.Argument("ket_len"), runLength, []pointer{bra, ket, ratios}, func() {
		braDown, ketDown, braUp, ketUp := p.Load(bra, 0), p.Load(ket, 0), p.LoadPair(bra, 1), p.LoadPair(ket, 1)
		site, downward := p.siteOverlap(braDown, ketDown, braUp, ketUp)
		site.re = p.Add(site.re, p.Const(nudge))
		p.SetPair(product, p.Times(product, site))
		half := p.Scale(site, p.Div(p.Const(0.5), p.Square(site))) // conjugate of 1/(2⟨bra|ket⟩)
		lowering := p.Scale(ketUp, braDown)
		p.StorePair(ratios, 0, p.ConjTimes(half, pair{p.MulAdd(braUp.re, ketDown, lowering.re), p.MulSub(braUp.im, ketDown, lowering.im)}))
		sigmaY := pair{p.Xor(p.MulAdd(braUp.im, ketDown, lowering.im), p.Bits(signBit)), p.MulSub(braUp.re, ketDown, lowering.re)}
		p.StorePair(ratios, 2, p.ConjTimes(half, sigmaY))
		twice := p.Add(downward, downward)
		p.StorePair(ratios, 4, pair{p.MulSub(half.re, twice, p.Const(0.5)), p.Mul(half.im, twice)})
	}, func() { p.Rescale(exponent, product) })

	sums, terms := p.Vectors("sums", 2), p.Scalars("terms", 3)
	old, added := p.align(sums, exponent)
	product, ratios = p.Scale(product, added), p.Vectors("ratios", 0)
	operators := p.LoadInt(terms, 0)
	p.Skip(terms, 1)
	p.Walk(operators, []pointer{sums}, func() {
		total := p.sumOfProducts(ratios, terms)
		p.StorePair(sums, 1, p.TimesAdd(product, total, p.Scale(p.LoadPair(sums, 1), old)))
	})
}

// sumOfProducts reads a count and that many terms, and moves the pointer past them.
func (p *program) sumOfProducts(values, terms pointer) pair {
	total, count := p.PairVariable(), p.LoadInt(terms, 0)
	p.Skip(terms, 1)
	p.Walk(count, []pointer{terms}, func() {
		both := p.Times(p.LoadPair(values.Plus(p.LoadInt(terms, 0)), 0), p.LoadPair(values.Plus(p.LoadInt(terms, 1)), 0))
		p.SetPair(total, p.ScaleAdd(both, p.Load(terms, 2), total))
	})
	return total
}

func expand(p *program) {
	down, up, in := p.Vectors("down", 2), p.Vectors("up", 2), p.Vectors("in", 2)
	frames, stride := p.Vectors("frames", 3), p.Argument("stride")
	p.Walk(p.Argument("in_len"), []pointer{down, up, in}, func() {
		amplitude := p.LoadPair(in, 0)
		p.StorePair(up, 0, p.Times(amplitude, p.LoadPair(frames, 1)))
		p.StorePair(down, 0, p.Scale(amplitude, p.Load(frames, 0)))
		p.AddInt(frames.base, stride)
	})
}

func outer(p *program) {
	pointers := []pointer{p.Vectors("row0", 2), p.Vectors("row1", 2), p.Vectors("column0", 2), p.Vectors("column1", 2)}
	totals := []pair{p.PairVariable(), p.PairVariable(), p.PairVariable(), p.PairVariable()}
	p.Walk(p.Argument("row0_len"), pointers, func() {
		rows := []pair{p.LoadPair(pointers[0], 0), p.LoadPair(pointers[1], 0)}
		for c, at := range pointers[2:] {
			column := p.LoadPair(at, 0)
			for r, row := range rows {
				total := totals[2*r+c]
				p.SetPair(total, p.ScaleAdd(column, row.re, total))
				p.SetPair(total, pair{p.MulSub(row.im, column.im, total.re), p.MulAdd(row.im, column.re, total.im)})
			}
		}
	})
	sums := p.Vectors("sums", 0)
	for i, total := range totals {
		p.StorePair(sums, 2*i, total)
	}
}
