package kernel

import (
	"math"
	"math/cmplx"
)

// butterfly is one pass of a fast Fourier transform. With twiddles w, of which the first is 1, each set does
//
//	out_u = Σ_t exp(2πi·t·u/radix)·w_t·in_t
func butterfly(radix int) ButterflyFunc {
	return func(work []Vec, table []int32) {
		at := func(offset int32, lane int) complex128 { return complex128(complexAt(work[offset/VecBytes:], 0, lane)) }
		for set := table[1:]; len(set) > 0; set = set[4*radix-2:] {
			from, to, twiddles := set, set[radix:], set[2*radix:]
			for lane := range Lanes {
				in := [LargestRadix]complex128{at(from[0], lane)}
				for t := 1; t < radix; t++ {
					twiddle := complex(coefficientOf(twiddles[2*t-2]), coefficientOf(twiddles[2*t-1]))
					in[t] = at(from[t], lane) * complex128(twiddle)
				}
				for u := range radix {
					var sum complex128
					for t := range radix {
						sum += in[t] * cmplx.Rect(1, 2*math.Pi*float64(t*u)/float64(radix))
					}
					setComplexAt(work[to[u]/VecBytes:], 0, lane, complex64(sum))
				}
			}
		}
	}
}
