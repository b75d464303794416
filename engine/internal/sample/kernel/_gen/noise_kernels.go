package main

import (
	"math"
	"slices"
)

func noiseKernels() []kernel {
	kernels := []kernel{
		{"Normals", "out []Vec, scales []float32, stream *Stream", normals},
		{"Spread", "out []Vec, values []float32", spread},
		{"Sparse", "out []Vec, in []Vec, rows []int32", sparse},
	}
	return slices.Concat(kernels,
		family("Gather", "out []Vec, in []Vec, neighbours []int32", gather, 2, 4, 6),
		family("Fold", "work []Vec, tiles []int32, coefficients []float32", fold, 2, 3, 4, 5),
		family("Ring", "work []Vec, lines []int32", ring, 2, 3, 4, 5, 6, 7, 8, 9, 10))
}

func normals(p *program) {
	stream := p.Vectors("stream", 4)
	s := [4]value{p.Load(stream, 0), p.Load(stream, 1), p.Load(stream, 2), p.Load(stream, 3)}
	xoshiro := func() value {
		result, shifted, mixed := p.IntAdd(s[0], s[3]), p.ShiftLeft(s[1], 9), p.Xor(s[1], s[3])
		p.Set(s[1], p.Xor3(s[0], s[2], s[1]))
		p.Set(s[2], p.Xor3(s[0], shifted, s[2]))
		p.Set(s[0], p.Xor(s[0], mixed))
		p.Set(s[3], p.Rotate(mixed, 11))
		return result
	}
	out, scales := p.Vectors("out", 2), p.Scalars("scales", 2)
	p.EachOf(2, p.Argument("out_len"), []pointer{out, scales}, func() {
		first, second := xoshiro(), xoshiro()
		uniform := p.MulAdd(p.Float(p.And(first, p.Bits(signBit-1))), p.Const(0x1p-31), p.Const(0x1p-32))
		radius := p.FlipSign(p.Sqrt(p.Log(uniform, -2)), first)
		normal := p.Scale(p.Circle(p.Mul(p.Float(second), p.Const(0x1p-32))), radius)
		p.Store(out, 0, p.Mul(normal.re, p.Load(scales, 0)))
		p.Store(out, 1, p.Mul(normal.im, p.Load(scales, 1)))
	})
	for field, word := range s {
		p.Store(stream, field, word)
	}
}

func spread(p *program) {
	out, values := p.Vectors("out", 1), p.Scalars("values", 1)
	p.Walk(p.Argument("out_len"), []pointer{out, values}, func() { p.Store(out, 0, p.Load(values, 0)) })
}

func sparse(p *program) {
	out, in, rows := p.Vectors("out", 1), p.Vectors("in", 1), p.Scalars("rows", 2)
	p.Walk(p.Argument("out_len"), []pointer{out}, func() {
		sum, entries := p.Variable(0), p.LoadInt(rows, 0)
		p.Skip(rows, 1)
		p.Walk(entries, []pointer{rows}, func() {
			p.Set(sum, p.MulAdd(p.Load(in.Plus(p.LoadInt(rows, 0)), 0), p.Load(rows, 1), sum))
		})
		p.Store(out, 0, sum)
	})
}

// neighbourSum adds the elements of in whose offsets the pointer's record lists.
func (p *program) neighbourSum(in, neighbours pointer, degree int) value {
	sum := p.Load(in.Plus(p.LoadInt(neighbours, 0)), 0)
	for i := 1; i < degree; i++ {
		sum = p.Add(sum, p.Load(in.Plus(p.LoadInt(neighbours, i)), 0))
	}
	return sum
}

func gather(p *program, degree int) {
	out, in, neighbours := p.Vectors("out", 1), p.Vectors("in", 0), p.Scalars("neighbours", degree)
	p.Each(p.Argument("out_len"), []pointer{out, neighbours}, func() { p.Store(out, 0, p.neighbourSum(in, neighbours, degree)) })
}

func fold(p *program, width int) {
	work, tiles := p.Vectors("work", 1), p.Scalars("tiles", 2)
	count := p.LoadInt(tiles, 0)
	p.Skip(tiles, 1)
	p.While(count, 1, func() {
		inputs, coefficients := p.LoadInt(tiles, 0), p.Scalars("coefficients", 2*width)
		p.AddInt(coefficients.base, p.LoadInt(tiles, 1))
		p.Skip(tiles, 2)
		sums := make([]value, 2*width)
		for i := range sums {
			sums[i] = p.Variable(0)
		}
		p.Walk(inputs, []pointer{tiles, coefficients}, func() {
			for parity := range 2 {
				input := p.Load(work.Plus(p.LoadInt(tiles, parity)), 0)
				for i := parity * width; i < (parity+1)*width; i++ {
					p.Set(sums[i], p.MulAdd(input, p.Load(coefficients, i), sums[i]))
				}
			}
		})
		for i := range width {
			p.Store(work.Plus(p.LoadInt(tiles, 2*i)), 0, p.Add(sums[i], sums[width+i]))
			p.Store(work.Plus(p.LoadInt(tiles, 2*i+1)), 0, p.Sub(sums[i], sums[width+i]))
		}
		p.Skip(tiles, 2*width)
	})
}

func ring(p *program, length int) {
	work, lines := p.Vectors("work", 0), p.Scalars("lines", 2*length)
	p.EachOf(2*length, p.Argument("lines_len"), []pointer{lines}, func() {
		inputs := make([]value, length)
		for i := range inputs {
			inputs[i] = p.Load(work.Plus(p.LoadInt(lines, i)), 0)
		}
		store := func(x int, v value) { p.Store(work.Plus(p.LoadInt(lines, length+x)), 0, v) }
		for x := range length/2 + 1 {
			cosines, sines := inputs[0], none
			for k := 1; 2*k <= length; k++ {
				sin, cos := math.Sincos(2 * math.Pi * float64(k*x) / float64(length))
				cosines = p.accumulate(cosines, inputs[2*k-1], cos)
				if 2*k < length {
					sines = p.accumulate(sines, inputs[2*k], sin)
				}
			}
			if sines == none {
				store(x, cosines)
				continue
			}
			store(x, p.Add(cosines, sines))
			store(length-x, p.Sub(cosines, sines))
		}
	})
}

// accumulate returns sum + factor·x with as little work as the factor allows. sum may be none.
func (p *program) accumulate(sum, x value, factor float64) value {
	switch size := math.Abs(factor); {
	case size < 1e-9:
		return sum
	case sum == none:
		return p.Mul(x, p.Const(factor))
	case size > 1-1e-9 && factor > 0:
		return p.Add(sum, x)
	case size > 1-1e-9:
		return p.Sub(sum, x)
	case factor > 0:
		return p.MulAdd(x, p.Const(size), sum)
	default:
		return p.MulSub(x, p.Const(size), sum)
	}
}
