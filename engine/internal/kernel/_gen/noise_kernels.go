package main

import "fmt"

func noiseKernels() []kernel {
	kernels := []kernel{
		{"Normals", "out []Vec, scales []float32, stream *Stream", normals},
		{"Spread", "out []Vec, values []float32", spread},
		{"Sparse", "out []Vec, in []Vec, rows []int32", sparse},
	}
	for width := 2; width <= 5; width++ {
		kernels = append(kernels, kernel{fmt.Sprint("Fold", width), "work []Vec, tiles []int32, coefficients []float32",
			func(p *program) { fold(p, width) }})
	}
	return kernels
}

func normals(p *program) {
	stream := p.Vectors("stream", 4)
	s := [4]value{p.Load(stream, 0), p.Load(stream, 1), p.Load(stream, 2), p.Load(stream, 3)}
	xoshiro := func() value {
		result := p.IntAdd(p.Rotate(p.IntAdd(s[0], s[3]), 7), s[0])
		shifted := p.ShiftLeft(s[1], 9)
		p.Set(s[2], p.Xor(s[2], s[0]))
		p.Set(s[3], p.Xor(s[3], s[1]))
		p.Set(s[1], p.Xor(s[1], s[2]))
		p.Set(s[0], p.Xor(s[0], s[3]))
		p.Set(s[2], p.Xor(s[2], shifted))
		p.Set(s[3], p.Rotate(s[3], 11))
		return result
	}
	out, scales := p.Vectors("out", 2), p.Scalars("scales", 2)
	p.EachOf(2, p.Argument("out_len"), []pointer{out, scales}, func() {
		first, second := xoshiro(), xoshiro()
		uniform := p.Add(p.Float(p.ShiftRight(first, 1)), p.Const(0.5))
		radius := p.Xor(p.Sqrt(p.Log(uniform, 31, -2)), p.ShiftLeft(first, 31))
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
