package sector

import "math"

// addSigned adds signs[l]·values[l] to each row l, times i if imaginary.
func addSigned(rows, values *block, signs *[BlockLength]float64, imaginary bool) {
	_, _, _ = rows[0], values[0], signs[0] // so that the loops need not check for nil
	if imaginary {
		for i := range rows {
			rows[i] += scale(signs[i], complex(-imag(values[i]), real(values[i])))
		}
		return
	}
	for i := range rows {
		rows[i] += scale(signs[i], values[i])
	}
}

// hadamard replaces each v[l] by Σ_z v[z]·parity(z AND l), by the fast Walsh–Hadamard transform.
// It takes two bits of l at a time.
func hadamard(v *[BlockLength]float64) {
	for step := 1; step < BlockLength; step *= 4 {
		for base := 0; base < BlockLength; base += 4 * step {
			for i := base; i < base+step; i++ {
				p, q, r, s := uint8(i), uint8(i+step), uint8(i+2*step), uint8(i+3*step)
				lowSum, lowDifference := v[p]+v[q], v[p]-v[q]
				highSum, highDifference := v[r]+v[s], v[r]-v[s]
				v[p], v[r] = lowSum+highSum, lowSum-highSum
				v[q], v[s] = lowDifference+highDifference, lowDifference-highDifference
			}
		}
	}
}

// fetch reads one number from each cache line, in order. That brings a block from memory sooner
// than reading it in the order of a symmetry does. The result and noinline only keep the compiler from
// dropping the reads.
//
//go:noinline
func fetch(values *block) (bits uint64) {
	const perCacheLine = 64 / 16
	for i := 0; i < BlockLength; i += perCacheLine {
		bits |= math.Float64bits(real(values[i]))
	}
	return bits
}
