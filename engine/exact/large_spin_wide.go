package exact

import (
	"math"
	"math/big"
)

// factorBits is the fraction bits of the factors that long integers are multiplied by. They then fit in two words.
const factorBits = 120

// wide is a complex number in fixed point, with as many fraction bits as its user says.
type wide struct{ re, im big.Int }

// newWide returns z·2^bits.
func newWide(z complex128, bits int) *wide {
	w := new(wide)
	new(big.Float).SetMantExp(big.NewFloat(real(z)), bits).Int(&w.re)
	new(big.Float).SetMantExp(big.NewFloat(imag(z)), bits).Int(&w.im)
	return w
}

func (w *wide) clear() {
	w.re.SetInt64(0)
	w.im.SetInt64(0)
}

func (w *wide) set(other *wide) {
	w.re.Set(&other.re)
	w.im.Set(&other.im)
}

func (w *wide) add(other *wide) {
	w.re.Add(&w.re, &other.re)
	w.im.Add(&w.im, &other.im)
}

func (w *wide) subtract(other *wide) {
	w.re.Sub(&w.re, &other.re)
	w.im.Sub(&w.im, &other.im)
}

// addProduct adds a·b. Most factors are real or imaginary, and their other part then costs nothing.
func (w *wide) addProduct(a, b *wide, scratch *big.Int) {
	if a.re.Sign() != 0 {
		w.re.Add(&w.re, scratch.Mul(&a.re, &b.re))
		w.im.Add(&w.im, scratch.Mul(&a.re, &b.im))
	}
	if a.im.Sign() != 0 {
		w.re.Sub(&w.re, scratch.Mul(&a.im, &b.im))
		w.im.Add(&w.im, scratch.Mul(&a.im, &b.re))
	}
}

// setShifted sets w to other·2^bits.
func (w *wide) setShifted(other *wide, bits int) {
	if bits >= 0 {
		w.re.Lsh(&other.re, uint(bits))
		w.im.Lsh(&other.im, uint(bits))
		return
	}
	shiftRight(&w.re, &other.re, uint(-bits))
	shiftRight(&w.im, &other.im, uint(-bits))
}

// shiftRight rounds towards zero, which is quicker than rounding down and lets small numbers vanish.
func shiftRight(dst, src *big.Int, bits uint) {
	isNegative := src.Sign() < 0
	var magnitude big.Int
	dst.Rsh(magnitude.SetBits(src.Bits()), bits)
	if isNegative {
		dst.Neg(dst)
	}
}

// divide takes scratch for the remainders.
func (w *wide) divide(divisor, scratch *big.Int) {
	w.re.QuoRem(&w.re, divisor, scratch)
	w.im.QuoRem(&w.im, divisor, scratch)
}

// logAbs returns ln|w·2^−bits|.
func (w *wide) logAbs(bits int) float64 {
	const kept = 62 // bits, which fit in an int64
	dropped := max(w.re.BitLen(), w.im.BitLen()) - kept
	var leading wide
	leading.setShifted(w, -dropped)
	magnitude := math.Hypot(float64(leading.re.Int64()), float64(leading.im.Int64()))
	return math.Log(magnitude) + float64(dropped-bits)*math.Ln2
}
