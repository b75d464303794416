package main

import "math"

const (
	signBit      = 0x80000000
	exponentBits = 0x7f800000
	// Adding roundingShift rounds a float32 to a whole number, which lands in its low bits.
	roundingShift = 3 << 22
	exponentBias  = 127
)

// Minimax polynomials, lowest power first, each within 1.2e-6 of its function.
var (
	exp2Series = []float64{1, 0.693146978, 0.240222421, 0.0555073374, 0.00967151265, 0.00132647271} // 2^x, |x| ≤ ½
	sinSeries  = []float64{3.14158971, -5.16736788, 2.54360545, -0.558397134}                       // sin(πx)/x in x², |x| ≤ ½
	cosSeries  = []float64{1, -4.93479552, 4.05845134, -1.33209387, 0.220080657}                    // cos(πx) in x², |x| ≤ ½
	// ln(1+x)/x, √½ ≤ 1+x ≤ √2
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

// Log returns scale·ln x for a positive, normal x.
func (p *program) Log(x value, scale float64) value {
	octaves := p.And(p.IntSub(x, p.Const(math.Sqrt2/2)), p.Bits(signBit|exponentBits)) // times 2^23
	rest := p.Sub(p.IntSub(x, octaves), p.Const(1))
	whole := p.Mul(p.Float(octaves), p.Const(scale*math.Ln2*0x1p-23))
	return p.MulAdd(p.Polynomial(rest, logSeries, scale), rest, whole)
}

// Circle returns (cos πx, sin πx) for |x| ≤ ½.
func (p *program) Circle(x value) pair {
	square := p.Mul(x, x)
	sin := p.Mul(p.Polynomial(square, sinSeries, 1), x)
	return pair{p.Polynomial(square, cosSeries, 1), sin}
}

// Polar returns length·exp(iπx).
func (p *program) Polar(x value, length func() value) pair {
	shifted := p.Add(x, p.Const(roundingShift))
	unit := p.Circle(p.Sub(x, p.Sub(shifted, p.Const(roundingShift))))
	return p.Scale(unit, p.Xor(length(), p.ShiftLeft(shifted, 31)))
}

// Exp2 returns 2^x, and 0 or +Inf outside the range of float32.
func (p *program) Exp2(x value) value {
	if p.target.evex {
		whole := p.compute(opRound, x)
		return p.compute(opScale, p.Polynomial(p.Sub(x, whole), exp2Series, 1), whole)
	}
	x = p.Max(p.Min(x, p.Const(exponentBias)), p.Const(-exponentBias-1))
	shifted := p.Add(x, p.Const(roundingShift+exponentBias+1)) // even, so that ties round as above
	fraction := p.Polynomial(p.Sub(x, p.Sub(shifted, p.Const(roundingShift+exponentBias+1))), exp2Series, 0.5)
	return p.Mul(fraction, p.ShiftLeft(shifted, 23))
}

// Halvings returns 2^x for a whole x ≤ 0.
func (p *program) Halvings(x value) value {
	return p.ShiftLeft(p.Add(p.Max(x, p.Const(-exponentBias)), p.Const(roundingShift+exponentBias)), 23)
}

// Normaliser returns the power of two that brings the largest of parts into [1, 2), and adds its
// inverse to the variable exponent. A part that is not finite stays so.
func (p *program) Normaliser(exponent value, parts ...value) value {
	largest := p.And(parts[0], p.Bits(exponentBits))
	for _, part := range parts[1:] {
		largest = p.Max(largest, p.And(part, p.Bits(exponentBits)))
	}
	largest = p.Min(largest, p.Const(0x1p126))
	octaves := p.Float(p.IntSub(p.ShiftRight(largest, 23), p.Bits(exponentBias)))
	p.Set(exponent, p.Add(exponent, octaves))
	return p.IntSub(p.Bits(2*exponentBias<<23), largest)
}
