package main

import (
	"math"
	"slices"
)

func noiseKernels() []kernel {
	return slices.Concat(
		[]kernel{
			{name: "Normals", parameters: "out []Vec, scales []float32, stream *Stream", describe: normals},
			{name: "Spread", parameters: "out []Vec, values []float32", describe: spread},
			{name: "Sparse", parameters: "out []Vec, in []Vec, rows []int32", describe: sparse},
		},
		family("Gather", "out []Vec, in []Vec, neighbours []int32", gather, 2, 4, 6),
		family("Fold", "work []Vec, tiles []int32, coefficients []float32", fold, 2, 3, 4, 5),
		family("Ring", "work []Vec, lines []int32", ring, 2, 3, 4, 5, 6, 7, 8, 9, 10),
	)
}

// xoshiro advances the variables of a xoshiro128+ generator, and returns its 32 bits.
func (p *program) xoshiro(state [4]value) value {
	result := p.IntAdd(state[0], state[3])
	shifted := p.ShiftLeft(state[1], 9)
	mixed := p.Xor(state[1], state[3])
	p.Set(state[1], p.Xor3(state[0], state[2], state[1]))
	p.Set(state[2], p.Xor3(state[0], shifted, state[2]))
	p.Set(state[0], p.Xor(state[0], mixed))
	p.Set(state[3], p.Rotate(mixed, 11))
	return result
}

func normals(p *program) {
	stream := p.Vectors("stream", sameForAllSites)
	var state [4]value
	for word := range state {
		state[word] = p.Load(stream, word)
	}

	out := p.Vectors("out", 2)
	scales := p.Scalars("scales", 2)
	p.EachOf(2, p.Len("out"), []pointer{out, scales}, func() {
		radiusBits := p.xoshiro(state)
		angleBits := p.xoshiro(state)

		low := p.Float(p.And(radiusBits, p.Bits(signBit-1)))
		uniform := p.MulAdd(low, p.Const(0x1p-31), p.Const(0x1p-32))
		radius := p.FlipSign(p.Sqrt(p.Log(uniform, -2)), radiusBits)
		angle := p.Mul(p.Float(angleBits), p.Const(0x1p-32))

		normal := p.Scale(p.Circle(angle), radius)
		p.Store(out, 0, p.Mul(normal.re, p.Load(scales, 0)))
		p.Store(out, 1, p.Mul(normal.im, p.Load(scales, 1)))
	})

	for word := range state {
		p.Store(stream, word, state[word])
	}
}

func spread(p *program) {
	out := p.Vectors("out", 1)
	values := p.Scalars("values", 1)
	p.Walk(p.Len("out"), []pointer{out, values}, func() {
		p.Store(out, 0, p.Load(values, 0))
	})
}

func sparse(p *program) {
	out := p.Vectors("out", 1)
	in := p.Vectors("in", sameForAllSites)
	rows := p.Scalars("rows", entrySize)
	p.Walk(p.Len("out"), []pointer{out}, func() {
		sum := p.Variable(0)
		p.Walk(p.TakeCount(rows), []pointer{rows}, func() {
			element := p.Load(p.Lookup(in, rows, entryOffset), 0)
			p.Set(sum, p.MulAdd(element, p.Load(rows, entryCoefficient), sum))
		})
		p.Store(out, 0, sum)
	})
}

// neighbourSum adds a field of the elements of in whose offsets the record of neighbours lists.
func (p *program) neighbourSum(in pointer, field int, neighbours pointer, degree int) value {
	sum := p.Load(p.Lookup(in, neighbours, 0), field)
	for i := 1; i < degree; i++ {
		sum = p.Add(sum, p.Load(p.Lookup(in, neighbours, i), field))
	}
	return sum
}

func gather(p *program, degree int) {
	out := p.Vectors("out", 1)
	in := p.Vectors("in", sameForAllSites)
	neighbours := p.Scalars("neighbours", degree)
	p.Each(p.Len("out"), []pointer{out, neighbours}, func() {
		p.Store(out, 0, p.neighbourSum(in, 0, neighbours, degree))
	})
}

func fold(p *program, width int) {
	work := p.Vectors("work", sameForAllSites)
	tiles := p.Scalars("tiles", 2) // the offsets of an even and an odd input
	p.While(p.TakeCount(tiles), 1, func() {
		inputs := p.LoadInt(tiles, 0)
		coefficients := p.Scalars("coefficients", 2*width)
		p.AddInt(coefficients.base, p.LoadInt(tiles, 1))
		p.Skip(tiles, 2)

		var sums [2][]value // E and O
		for parity := range sums {
			for range width {
				sums[parity] = append(sums[parity], p.Variable(0))
			}
		}
		p.Walk(inputs, []pointer{tiles, coefficients}, func() {
			for parity := range sums {
				input := p.Load(p.Lookup(work, tiles, parity), 0)
				for i, sum := range sums[parity] {
					p.Set(sum, p.MulAdd(input, p.Load(coefficients, parity*width+i), sum))
				}
			}
		})

		for i := range width {
			even, odd := sums[0][i], sums[1][i]
			p.Store(p.Lookup(work, tiles, 2*i), 0, p.Add(even, odd))
			p.Store(p.Lookup(work, tiles, 2*i+1), 0, p.Sub(even, odd))
		}
		p.Skip(tiles, 2*width)
	})
}

// ring halves its work by finding sites x and −x together: their cosines are equal and their sines opposite.
func ring(p *program, length int) {
	work := p.Vectors("work", sameForAllSites)
	lines := p.Scalars("lines", 2*length)
	store := func(x int, sum value) { p.Store(p.Lookup(work, lines, length+x), 0, sum) }

	p.EachOf(2*length, p.Len("lines"), []pointer{lines}, func() {
		amplitudes := make([]value, length)
		for i := range amplitudes {
			amplitudes[i] = p.Load(p.Lookup(work, lines, i), 0)
		}
		for x := range length/2 + 1 {
			cosines, sines := p.fourierSums(amplitudes, x)
			if sines == none {
				store(x, cosines)
			} else {
				store(x, p.Add(cosines, sines))
				store(length-x, p.Sub(cosines, sines))
			}
		}
	})
}

// fourierSums returns the two parts of a ring's series at site x. sines is none where all of them vanish.
func (p *program) fourierSums(amplitudes []value, x int) (cosines, sines value) {
	length := len(amplitudes)
	cosines = amplitudes[0]
	for k := 1; 2*k <= length; k++ {
		sin, cos := math.Sincos(2 * math.Pi * float64(k*x) / float64(length))
		cosines = p.accumulate(cosines, amplitudes[2*k-1], cos)
		if 2*k < length {
			sines = p.accumulate(sines, amplitudes[2*k], sin)
		}
	}
	return cosines, sines
}

// accumulate returns sum + factor·x with as little work as the factor allows. sum may be none.
func (p *program) accumulate(sum, x value, factor float64) value {
	const rounding = 1e-9 // far above that of a float64 sine, and below what a float32 can tell from 1
	size := math.Abs(factor)
	switch {
	case size < rounding:
		return sum
	case sum == none:
		return p.Mul(x, p.Const(factor))
	case factor > 1-rounding:
		return p.Add(sum, x)
	case factor < rounding-1:
		return p.Sub(sum, x)
	case factor > 0:
		return p.MulAdd(x, p.Const(size), sum)
	default: // ±factor share a constant, and so a register
		return p.MulSub(x, p.Const(size), sum)
	}
}
