package main

// A complexValue is a complex number in each lane.
type complexValue struct{ re, im value }

// LoadComplex and StoreComplex use two neighbouring fields.
func (p *program) LoadComplex(at pointer, field int) complexValue {
	return complexValue{re: p.Load(at, field), im: p.Load(at, field+1)}
}

func (p *program) StoreComplex(at pointer, field int, z complexValue) {
	p.Store(at, field, z.re)
	p.Store(at, field+1, z.im)
}

// ComplexVariable starts as zero.
func (p *program) ComplexVariable() complexValue {
	return complexValue{re: p.Variable(0), im: p.Variable(0)}
}

func (p *program) SetComplex(variable, from complexValue) {
	p.Set(variable.re, from.re)
	p.Set(variable.im, from.im)
}

func (p *program) SelectComplex(mask value, set, unset complexValue) complexValue {
	return complexValue{re: p.Select(mask, set.re, unset.re), im: p.Select(mask, set.im, unset.im)}
}

func (p *program) Plus(a, b complexValue) complexValue {
	return complexValue{re: p.Add(a.re, b.re), im: p.Add(a.im, b.im)}
}

func (p *program) Minus(a, b complexValue) complexValue {
	return complexValue{re: p.Sub(a.re, b.re), im: p.Sub(a.im, b.im)}
}

// AbsSquared returns |z|².
func (p *program) AbsSquared(z complexValue) value { return p.MulAdd(z.re, z.re, p.Mul(z.im, z.im)) }

// Scale returns z·x.
func (p *program) Scale(z complexValue, x value) complexValue {
	return complexValue{re: p.Mul(z.re, x), im: p.Mul(z.im, x)}
}

// ScaleAdd returns sum + z·x.
func (p *program) ScaleAdd(z complexValue, x value, sum complexValue) complexValue {
	return complexValue{re: p.MulAdd(z.re, x, sum.re), im: p.MulAdd(z.im, x, sum.im)}
}

// ScaleSub returns sum − z·x.
func (p *program) ScaleSub(z complexValue, x value, sum complexValue) complexValue {
	return complexValue{re: p.MulSub(z.re, x, sum.re), im: p.MulSub(z.im, x, sum.im)}
}

// AddImaginary returns sum + i·x·z.
func (p *program) AddImaginary(x value, z, sum complexValue) complexValue {
	return complexValue{re: p.MulSub(x, z.im, sum.re), im: p.MulAdd(x, z.re, sum.im)}
}

// SubImaginary returns sum − i·x·z.
func (p *program) SubImaginary(x value, z, sum complexValue) complexValue {
	return complexValue{re: p.MulAdd(x, z.im, sum.re), im: p.MulSub(x, z.re, sum.im)}
}

// Times returns a·b.
func (p *program) Times(a, b complexValue) complexValue {
	return p.AddImaginary(a.im, b, p.Scale(b, a.re))
}

// TimesAdd returns sum + a·b.
func (p *program) TimesAdd(a, b, sum complexValue) complexValue {
	return p.AddImaginary(a.im, b, p.ScaleAdd(b, a.re, sum))
}

// ConjTimes returns a*·b.
func (p *program) ConjTimes(a, b complexValue) complexValue {
	part := p.Scale(b, a.re)
	return complexValue{re: p.MulAdd(a.im, b.im, part.re), im: p.MulSub(a.im, b.re, part.im)}
}

// A spinor is a kernel.Spinor in registers.
type spinor struct{ down, up complexValue }

func (p *program) LoadSpinor(at pointer) spinor {
	return spinor{down: p.LoadComplex(at, spinorDown), up: p.LoadComplex(at, spinorUp)}
}

func (p *program) StoreSpinor(at pointer, s spinor) {
	p.StoreComplex(at, spinorDown, s.down)
	p.StoreComplex(at, spinorUp, s.up)
}

// Transform applies the kernel.Matrix at the pointer.
func (p *program) Transform(matrix pointer, s spinor) spinor {
	row := func(field int) complexValue {
		first := p.Times(p.LoadComplex(matrix, field), s.down)
		return p.TimesAdd(p.LoadComplex(matrix, field+complexSize), s.up, first)
	}
	return spinor{down: row(0), up: row(matrixRowSize)}
}

// TransformAboutX is Transform for a matrix 1 + iτσˣ.
func (p *program) TransformAboutX(matrix pointer, s spinor) spinor {
	tangent := p.Load(matrix, complexSize+1) // τ, the imaginary part of the second element
	return spinor{
		down: p.AddImaginary(tangent, s.up, s.down),
		up:   p.AddImaginary(tangent, s.down, s.up),
	}
}
