package main

import "math"

func fourierKernels() []kernel {
	return family("Butterfly", "work []Vec, table []int32", butterfly, 2, 3, 4, 5)
}

func butterfly(p *program, radix int) {
	work := p.Vectors("work", sameForAllSites)
	table := p.Scalars("table", 4*radix-2)
	p.Walk(p.TakeCount(table), []pointer{table}, func() {
		in := make([]complexValue, radix)
		for t := range in {
			in[t] = p.LoadComplex(p.Lookup(work, table, t), 0)
			if t > 0 {
				in[t] = p.Times(p.LoadComplex(table, 2*radix+2*(t-1)), in[t])
			}
		}
		store := func(u int, z complexValue) { p.StoreComplex(p.Lookup(work, table, radix+u), 0, z) }
		switch radix {
		case 2:
			store(0, p.Plus(in[0], in[1]))
			store(1, p.Minus(in[0], in[1]))
		case 4:
			p.transformFour(in, store)
		default:
			p.transformOdd(in, store)
		}
	})
}

// plusAndMinusI returns a + ib and a − ib.
func (p *program) plusAndMinusI(a, b complexValue) (plus, minus complexValue) {
	return complexValue{re: p.Sub(a.re, b.im), im: p.Add(a.im, b.re)},
		complexValue{re: p.Add(a.re, b.im), im: p.Sub(a.im, b.re)}
}

func (p *program) transformFour(in []complexValue, store func(int, complexValue)) {
	evenSum, evenDifference := p.Plus(in[0], in[2]), p.Minus(in[0], in[2])
	oddSum, oddDifference := p.Plus(in[1], in[3]), p.Minus(in[1], in[3])
	store(0, p.Plus(evenSum, oddSum))
	store(2, p.Minus(evenSum, oddSum))
	plus, minus := p.plusAndMinusI(evenDifference, oddDifference)
	store(1, plus)
	store(3, minus)
}

// transformOdd takes the inputs t and −t together. Their sums meet cosines, and their differences sines.
func (p *program) transformOdd(in []complexValue, store func(int, complexValue)) {
	radix := len(in)
	var sums, differences []complexValue
	total := in[0]
	for t := 1; 2*t < radix; t++ {
		sums = append(sums, p.Plus(in[t], in[radix-t]))
		differences = append(differences, p.Minus(in[t], in[radix-t]))
	}
	for _, sum := range sums {
		total = p.Plus(total, sum)
	}
	store(0, total)

	for u := 1; 2*u < radix; u++ {
		angle := 2 * math.Pi * float64(u) / float64(radix)
		even := p.ScaleAdd(sums[0], p.Const(math.Cos(angle)), in[0])
		odd := p.Scale(differences[0], p.Const(math.Sin(angle)))
		for i := 1; i < len(sums); i++ {
			sin, cos := math.Sincos(angle * float64(i+1))
			even = p.ScaleAdd(sums[i], p.Const(cos), even)
			odd = p.ScaleAdd(differences[i], p.Const(sin), odd)
		}
		plus, minus := p.plusAndMinusI(even, odd)
		store(u, plus)
		store(radix-u, minus)
	}
}
