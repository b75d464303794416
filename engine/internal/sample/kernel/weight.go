package kernel

import (
	"math"
	"math/cmplx"
)

// Scaled is Mantissa·2^Exponent, with a whole Exponent. Weights leave the range of any float.
type Scaled struct {
	Mantissa Complex
	Exponent Vec
}

// EmptyExponent is the exponent of a sum that holds nothing yet. It is below that of any term.
const EmptyExponent = -1e9

// Log returns the natural logarithm of one lane.
func (s *Scaled) Log(lane int) complex128 {
	return cmplx.Log(s.Mantissa.At(lane)) + complex(float64(s.Exponent[lane])*math.Ln2, 0)
}

// set stores mantissa·2^exponent, with the larger part of the mantissa in [1, 2).
func (s *Scaled) set(lane int, mantissa complex128, exponent float64) {
	excess := exponentOf(mantissa)
	s.Mantissa.Set(lane, ldexp(mantissa, -excess))
	s.Exponent[lane] = float32(exponent + float64(excess))
}

// Weight multiplies a product of spinors: Scaled·2^Pending.Re·exp(iπ·Pending.Im).
// Steps add to Pending and Renormalize folds it into Scaled.
type Weight struct {
	Scaled
	// Pending is a logarithm, in the units whose exponential the vector code finds most cheaply.
	Pending Complex
}

// Log returns the natural logarithm of one lane.
func (w *Weight) Log(lane int) complex128 {
	pending := complex(float64(w.Pending.Re[lane])*math.Ln2, float64(w.Pending.Im[lane])*math.Pi)
	return w.Scaled.Log(lane) + pending
}

// addLog multiplies one lane by the exponential of a natural logarithm.
func (w *Weight) addLog(lane int, log complex128) {
	w.Pending.Set(lane, w.Pending.At(lane)+complex(real(log)/math.Ln2, imag(log)/math.Pi))
}

// pendingExp is the exponential in the units of Weight.Pending.
func pendingExp(z complex128) complex128 { return cmplx.Rect(math.Exp2(real(z)), math.Pi*imag(z)) }

// rescalePeriod is the number of sites after which a product over sites has its powers of two moved into an
// exponent. So many factors stay within float32 unless the product is negligible.
const rescalePeriod = 16

// exponentOf returns the n for which the largest part of the numbers lies in [2^n, 2^(n+1)).
func exponentOf(numbers ...complex128) int {
	largest := 0.0
	for _, z := range numbers {
		largest = max(largest, math.Abs(real(z)), math.Abs(imag(z)))
	}
	_, exponent := math.Frexp(largest)
	return exponent - 1
}

// ldexp returns z·2^exponent.
func ldexp(z complex128, exponent int) complex128 {
	return complex(math.Ldexp(real(z), exponent), math.Ldexp(imag(z), exponent))
}
