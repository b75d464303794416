package spin

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// Letters spell product states, with |±⟩ = (↓ ± ↑)/√2.
const Letters = "ud+-"

// SquaredLength returns ⟨ψ|ψ⟩ = Σ_jk a_j* a_k ⟨j|k⟩ for a sum ψ = Σ_k a_k |k⟩ of product states of equal length,
// each spelled in Letters.
func SquaredLength(spellings []string, amplitudes []complex128) float64 {
	states := make([][]letterMasks, len(spellings))
	for i, spelling := range spellings {
		states[i] = masksOf(spelling)
	}

	sum := 0.0
	for j, bra := range states {
		sum += real(cmplx.Conj(amplitudes[j]) * amplitudes[j])
		for k, ket := range states[:j] { // the terms jk and kj are conjugates
			sum += 2 * real(cmplx.Conj(amplitudes[j])*amplitudes[k]) * overlap(bra, ket)
		}
	}
	return sum
}

// letterMasks says which of 64 sites have each letter, so that they are compared at once.
type letterMasks struct{ up, down, plus, minus uint64 }

func masksOf(spelling string) []letterMasks {
	words := make([]letterMasks, (len(spelling)+63)/64)
	for site := range len(spelling) {
		word := &words[site/64]
		bit := uint64(1) << (site % 64)
		switch spelling[site] {
		case 'u':
			word.up |= bit
		case 'd':
			word.down |= bit
		case '+':
			word.plus |= bit
		case '-':
			word.minus |= bit
		}
	}
	return words
}

// overlap returns ⟨bra|ket⟩. A site gives 1 for equal letters and 0 for opposite ones. Where one letter is along z
// and the other along x it gives 1/√2, except that ⟨u|−⟩ = −1/√2.
func overlap(bra, ket []letterMasks) float64 {
	var crossed, negative int
	for word, a := range bra {
		b := ket[word]
		if opposite := a.up&b.down | a.down&b.up | a.plus&b.minus | a.minus&b.plus; opposite != 0 {
			return 0
		}
		crossed += bits.OnesCount64((a.up | a.down) ^ (b.up | b.down))
		negative += bits.OnesCount64(a.up&b.minus | a.minus&b.up)
	}

	oddFactor := 1.0
	if crossed%2 == 1 {
		oddFactor = math.Sqrt2 / 2
	}
	size := math.Ldexp(oddFactor, -crossed/2)
	if negative%2 == 1 {
		return -size
	}
	return size
}
