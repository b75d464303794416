package sector

import "math"

func addSigned(rows, values *block, signs *[BlockLength]float64, imaginary bool) {
	_, _, _ = rows[0], values[0], signs[0]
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

// hadamard replaces each v[l] by Σ_z v[z]·parity(z AND l), two bits of l at a time.
func hadamard(v *[BlockLength]float64) {
	for step := 1; step < BlockLength; step *= 4 {
		for base := 0; base < BlockLength; base += 4 * step {
			for i := base; i < base+step; i++ {
				p, q, r, s := uint8(i), uint8(i+step), uint8(i+2*step), uint8(i+3*step)
				a, b, c, d := v[p]+v[q], v[p]-v[q], v[r]+v[s], v[r]-v[s]
				v[p], v[q], v[r], v[s] = a+c, b+d, a-c, b-d
			}
		}
	}
}

// fetch reads one number from each cache line, in order. That brings a block from memory sooner
// than reading it in the order of a symmetry does.
//
//go:noinline
func fetch(values *block) (bits uint64) {
	for i := 0; i < BlockLength; i += 4 {
		bits |= math.Float64bits(real(values[i]))
	}
	return bits
}
