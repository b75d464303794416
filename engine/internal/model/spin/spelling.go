package spin

import (
	"math"
	"math/bits"
	"math/cmplx"
	"strings"
)

// Letters spell product states, with |±⟩ = (↓ ± ↑)/√2.
const Letters = "ud+-"

// SquaredLength returns ⟨ψ|ψ⟩ for a sum of product states of equal length, each spelled in Letters.
// It compares 64 sites at a time.
func SquaredLength(spellings []string, amplitudes []complex128) float64 {
	type sites struct{ up, down, plus, minus uint64 }
	states := make([][]sites, len(spellings))
	for i, spelling := range spellings {
		states[i] = make([]sites, (len(spelling)+63)/64)
		for site := range len(spelling) {
			s := &states[i][site/64]
			*[...]*uint64{&s.up, &s.down, &s.plus, &s.minus}[strings.IndexByte(Letters, spelling[site])] |= 1 << (site % 64)
		}
	}
	sum := 0.0
	for i, bra := range states {
		for k, ket := range states {
			var opposite uint64
			var tilted, negative int // sites that give ±1/√2, and those that give the minus
			for word, a := range bra {
				b := ket[word]
				opposite |= a.up&b.down | a.down&b.up | a.plus&b.minus | a.minus&b.plus
				tilted += bits.OnesCount64((a.up | a.down) ^ (b.up | b.down))
				negative += bits.OnesCount64(a.up&b.minus | a.minus&b.up)
			}
			if opposite == 0 {
				size := math.Ldexp([2]float64{1, math.Sqrt2 / 2}[tilted%2], -tilted/2)
				sum += real(cmplx.Conj(amplitudes[i])*amplitudes[k]) * size * float64(1-2*(negative%2))
			}
		}
	}
	return sum
}
