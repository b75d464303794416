package main

import "math"

// The bits of a float32.
const (
	signPosition = 31
	signBit      = 1 << signPosition
	fractionBits = 23
	exponentMask = 0xff << fractionBits
	exponentBias = 127

	// Adding roundingShift rounds a float32 to a whole number, which lands in its low bits.
	roundingShift = 3 << (fractionBits - 1)
)

// Minimax polynomials, lowest power first, each within 1.2e-6 of its function.
var (
	// 2^x, for |x| ≤ ½
	exp2Series = []float64{1, 0.693146978, 0.240222421, 0.0555073374, 0.00967151265, 0.00132647271}
	// sin(πx)/x in x², for |x| ≤ ½
	sinSeries = []float64{3.14158971, -5.16736788, 2.54360545, -0.558397134}
	// cos(πx) in x², for |x| ≤ ½
	cosSeries = []float64{1, -4.93479552, 4.05845134, -1.33209387, 0.220080657}
	// ln(1 + x)/x, for √½ ≤ 1 + x ≤ √2
	logSeries = []float64{1.00000097, -0.500011129, 0.333145089, -0.249097444, 0.204963297, -0.186678526, 0.11896102}
)

// Polynomial evaluates scale times the series at x by Horner's rule.
func (p *program) Polynomial(x value, series []float64, scale float64) value {
	sum := p.Const(scale * series[len(series)-1])
	for power := len(series) - 2; power >= 0; power-- {
		sum = p.MulAdd(sum, x, p.Const(scale*series[power]))
	}
	return sum
}

// Log returns scale·ln x for a positive, normal x. With x = 2^n·(1 + r) and √½ ≤ 1 + r < √2,
//
//	ln x = n·ln 2 + ln(1 + r).
func (p *program) Log(x value, scale float64) value {
	n := p.And(p.IntSub(x, p.Const(math.Sqrt2/2)), p.Bits(signBit|exponentMask)) // in the exponent's place
	r := p.Sub(p.IntSub(x, n), p.Const(1))
	whole := p.Mul(p.Float(n), p.Const(scale*math.Ln2/(1<<fractionBits)))
	return p.MulAdd(p.Polynomial(r, logSeries, scale), r, whole)
}

// Circle returns exp(iπx) for |x| ≤ ½.
func (p *program) Circle(x value) complexValue {
	square := p.Mul(x, x)
	sin := p.Mul(p.Polynomial(square, sinSeries, 1), x)
	cos := p.Polynomial(square, cosSeries, 1)
	return complexValue{re: cos, im: sin}
}

// A rounded is the whole number n nearest to x, kept as n + roundingShift.
type rounded struct{ x, shifted value }

func (p *program) Round(x value) rounded {
	return rounded{x: x, shifted: p.Add(x, p.Const(roundingShift))}
}

// Whole returns n.
func (p *program) Whole(r rounded) value { return p.Sub(r.shifted, p.Const(roundingShift)) }

// Fraction returns x − n.
func (p *program) Fraction(r rounded) value { return p.Sub(r.x, p.Whole(r)) }

// NegateIfOdd returns (−1)^n·y.
func (p *program) NegateIfOdd(y value, r rounded) value {
	return p.Xor(y, p.ShiftLeft(r.shifted, signPosition))
}

// Polar returns length·exp(iπx). The length is worked out last, so that it holds no register meanwhile.
func (p *program) Polar(x value, length func() value) complexValue {
	halfTurns := p.Round(x)
	unit := p.Circle(p.Fraction(halfTurns))
	return p.Scale(unit, p.NegateIfOdd(length(), halfTurns))
}

// Exp2 returns 2^x as 2^n·2^(x − n), with n the nearest whole number. Outside the range of float32 it is 0 or +Inf.
func (p *program) Exp2(x value) value {
	if p.target.evex {
		n := p.compute(opRound, x)
		return p.compute(opScale, p.Polynomial(p.Sub(x, n), exp2Series, 1), n)
	}

	// The low bits of shifted are the exponent of 2^(n + 1). That keeps the shift even, so that ties round as above.
	const shift = roundingShift + exponentBias + 1
	x = p.Min(x, p.Const(exponentBias))
	x = p.Max(x, p.Const(-exponentBias-1))
	shifted := p.Add(x, p.Const(shift))
	n := p.Sub(shifted, p.Const(shift))
	halved := p.Polynomial(p.Sub(x, n), exp2Series, 0.5)
	return p.Mul(halved, p.ShiftLeft(shifted, fractionBits))
}

// PowerOfTwo returns 2^n for a whole n ≤ 0, and 0 below the range of float32.
func (p *program) PowerOfTwo(n value) value {
	n = p.Max(n, p.Const(-exponentBias))
	return p.ShiftLeft(p.Add(n, p.Const(roundingShift+exponentBias)), fractionBits)
}

// ExtractExponent returns the 2^−n that brings the largest part of the numbers into [1, 2), and adds n to the
// variable exponent. A part that is not finite stays so.
func (p *program) ExtractExponent(exponent value, numbers ...complexValue) value {
	var parts []value
	for _, z := range numbers {
		parts = append(parts, z.re, z.im)
	}

	power := p.And(parts[0], p.Bits(exponentMask)) // 2^n
	for _, part := range parts[1:] {
		power = p.Max(power, p.And(part, p.Bits(exponentMask)))
	}
	power = p.Min(power, p.Const(0x1p126)) // the largest whose inverse is normal

	n := p.Float(p.IntSub(p.ShiftRight(power, fractionBits), p.Bits(exponentBias)))
	p.Set(exponent, p.Add(exponent, n))
	return p.IntSub(p.Bits(2*exponentBias<<fractionBits), power)
}

// Rescale keeps the variables numbers·2^exponent in range.
func (p *program) Rescale(exponent value, numbers ...complexValue) {
	scale := p.ExtractExponent(exponent, numbers...)
	for _, z := range numbers {
		p.SetComplex(z, p.Scale(z, scale))
	}
}
