package main

// A pair is a complex number in each lane.
type pair struct{ re, im value }

// LoadPair and StorePair use two neighbouring fields.
func (p *program) LoadPair(at pointer, field int) pair {
	return pair{p.Load(at, field), p.Load(at, field+1)}
}

func (p *program) StorePair(at pointer, field int, z pair) {
	p.Store(at, field, z.re)
	p.Store(at, field+1, z.im)
}

func (p *program) PairVariable() pair { return pair{p.Variable(0), p.Variable(0)} }

func (p *program) SetPair(variable, from pair) {
	p.Set(variable.re, from.re)
	p.Set(variable.im, from.im)
}

func (p *program) Plus(a, b pair) pair        { return pair{p.Add(a.re, b.re), p.Add(a.im, b.im)} }
func (p *program) Minus(a, b pair) pair       { return pair{p.Sub(a.re, b.re), p.Sub(a.im, b.im)} }
func (p *program) Scale(z pair, x value) pair { return pair{p.Mul(z.re, x), p.Mul(z.im, x)} }
func (p *program) Square(z pair) value        { return p.MulAdd(z.re, z.re, p.Mul(z.im, z.im)) }

// ScaleAdd returns z·x + sum.
func (p *program) ScaleAdd(z pair, x value, sum pair) pair {
	return pair{p.MulAdd(z.re, x, sum.re), p.MulAdd(z.im, x, sum.im)}
}

// ScaleSub returns sum − z·x.
func (p *program) ScaleSub(z pair, x value, sum pair) pair {
	return pair{p.MulSub(z.re, x, sum.re), p.MulSub(z.im, x, sum.im)}
}

// Times returns a·b.
func (p *program) Times(a, b pair) pair {
	part := p.Scale(b, a.re)
	return pair{p.MulSub(a.im, b.im, part.re), p.MulAdd(a.im, b.re, part.im)}
}

// ConjTimes returns a*·b.
func (p *program) ConjTimes(a, b pair) pair {
	part := p.Scale(b, a.re)
	return pair{p.MulAdd(a.im, b.im, part.re), p.MulSub(a.im, b.re, part.im)}
}

// TimesAdd returns a·b + sum.
func (p *program) TimesAdd(a, b, sum pair) pair {
	part := p.ScaleAdd(b, a.re, sum)
	return pair{p.MulSub(a.im, b.im, part.re), p.MulAdd(a.im, b.re, part.im)}
}

func (p *program) SelectPair(mask value, set, unset pair) pair {
	return pair{p.Select(mask, set.re, unset.re), p.Select(mask, set.im, unset.im)}
}

// Transform applies the kernel.Matrix at the pointer to a spinor.
func (p *program) Transform(matrix pointer, down, up pair) (pair, pair) {
	row := func(field int) pair {
		first := p.Times(p.LoadPair(matrix, field), down)
		return p.TimesAdd(p.LoadPair(matrix, field+2), up, first)
	}
	return row(0), row(4)
}

// Rescale keeps the variables numbers·2^exponent in range.
func (p *program) Rescale(exponent value, numbers ...pair) {
	var parts []value
	for _, z := range numbers {
		parts = append(parts, z.re, z.im)
	}
	scale := p.Normaliser(exponent, parts...)
	for _, z := range numbers {
		p.SetPair(z, p.Scale(z, scale))
	}
}
