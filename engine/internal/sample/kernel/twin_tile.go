package kernel

import (
	"math"
	"math/cmplx"
	"unsafe"
)

// KetBra is a number for a ket and one for its bra. A tile of c sites has 2^c of them as its amplitudes, where bit j
// of the index is set if site j is up. The bra is a row, and so is conjugated already.
type KetBra struct{ Ket, Bra Complex }

// KetBraBytes is the size of one, by which tables refer to amplitudes.
const KetBraBytes = 4 * VecBytes

// Parts returns each ket's number and then its bra's, in the same memory.
func Parts(values []KetBra) []Complex { return unsafe.Slice(&values[0].Ket, 2*len(values)) }

// tileFactors writes the kick of the ket, exp((η/2 + iθ)·Sᶻ), and of the bra, exp((η/2 − iθ)·Sᶻ), as the factors
// that they give an up spin over a down one. The weight takes the rest:
//
//	W ← W·Π exp(−η·(m + ½))
func tileFactors(factors []KetBra, weight *Weight, first, second, means, field, imaginary []Vec, c *PairedCoupling) {
	h := givenField(field, imaginary)
	for lane := range Lanes {
		var log complex128
		for site := range factors {
			noise1, noise2 := complexAt(first, site, lane), complexAt(second, site, lane)
			halfEta := c.halfEta(noise1, noise2)
			theta := c.theta(noise1, noise2, h(site, lane))
			factors[site].Ket.Set(lane, cmplx.Exp(halfEta+1i*theta))
			factors[site].Bra.Set(lane, cmplx.Exp(halfEta-1i*theta))
			log -= 2 * halfEta * (complex128(complexAt(means, site, lane)) + 0.5)
		}
		weight.addLog(lane, log)
	}
}

// phaseTile multiplies each amplitude of the ket by its phase, and that of the bra by the conjugate.
func phaseTile(out, in []KetBra, phases []complex64) {
	for i := range out {
		phase := complex128(phases[i])
		for lane := range Lanes {
			out[i].Ket.Set(lane, in[i].Ket.At(lane)*phase)
			out[i].Bra.Set(lane, in[i].Bra.At(lane)*cmplx.Conj(phase))
		}
	}
}

// turnTile gives each site's up part its factor, and then applies its rotation to the ket and the conjugate to the bra.
func turnTile(together int) TurnTileFunc {
	return func(amplitudes, factors []KetBra, rotations []Matrix, table []int32) {
		for first := 0; first < len(factors); first += together {
			sets := int(table[0])
			table = table[1:]
			for range sets {
				for site := range together {
					for i, offset := range table[:1<<together] {
						if i>>site&1 == 0 {
							down, up := &amplitudes[offset/KetBraBytes], &amplitudes[table[i+1<<site]/KetBraBytes]
							turnSite(down, up, &factors[first+site], &rotations[first+site])
						}
					}
				}
				table = table[1<<together:]
			}
		}
	}
}

func turnSite(down, up, factor *KetBra, rotation *Matrix) {
	for lane := range Lanes {
		newDown, newUp := rotation.apply(down.Ket.At(lane), up.Ket.At(lane)*factor.Ket.At(lane))
		down.Ket.Set(lane, newDown)
		up.Ket.Set(lane, newUp)

		newDown, newUp = rotation.apply(cmplx.Conj(down.Bra.At(lane)), cmplx.Conj(up.Bra.At(lane)*factor.Bra.At(lane)))
		down.Bra.Set(lane, cmplx.Conj(newDown))
		up.Bra.Set(lane, cmplx.Conj(newUp))
	}
}

func (a *KetBra) product(lane int) complex128 { return a.Bra.At(lane) * a.Ket.At(lane) }

func overlapOf(amplitudes []KetBra, lane int) (overlap complex128) {
	for i := range amplitudes {
		overlap += amplitudes[i].product(lane)
	}
	return overlap
}

// tileMeans sets each site's m = ⟨bra|Sᶻ|ket⟩/⟨bra|ket⟩, clipped to MostMean.
func tileMeans(means []Vec, amplitudes []KetBra, _ []Complex, _ []int32) {
	for lane := range Lanes {
		overlap := overlapOf(amplitudes, lane)
		for site := range len(means) / 2 {
			var up complex128
			for i := range amplitudes {
				if i>>site&1 == 1 {
					up += amplitudes[i].product(lane)
				}
			}
			m := up/overlap - 0.5
			m *= complex(min(1, MostMean/cmplx.Abs(m)), 0)
			setComplexAt(means, site, lane, complex64(m))
		}
	}
}

// normalizeTile keeps W·|ket⟩⟨bra|, and makes both ⟨ket|ket⟩ and ⟨bra|ket⟩ one.
func normalizeTile(amplitudes []KetBra, weight *Weight) {
	for lane := range Lanes {
		overlap := overlapOf(amplitudes, lane)
		squares := 0.0
		for i := range amplitudes {
			squares += absSquared(amplitudes[i].Ket.At(lane))
		}
		length := complex(math.Sqrt(squares), 0)

		for i := range amplitudes {
			a := &amplitudes[i]
			a.Ket.Set(lane, a.Ket.At(lane)/length)
			a.Bra.Set(lane, a.Bra.At(lane)*length/overlap)
		}
		weight.set(lane, weight.Mantissa.At(lane)*overlap, float64(weight.Exponent[lane]))
	}
}

// tileBloch sets r = ⟨bra|σ|ket⟩ for one site of a normalized tile.
func tileBloch(spin *Bloch, amplitudes []KetBra, table []int32) {
	for lane := range Lanes {
		var lowering, raising, upShare complex128
		for pair := range int(table[0]) {
			down, up := &amplitudes[table[1+2*pair]/KetBraBytes], &amplitudes[table[2+2*pair]/KetBraBytes]
			lowering += down.Bra.At(lane) * up.Ket.At(lane)
			raising += up.Bra.At(lane) * down.Ket.At(lane)
			upShare += up.product(lane)
		}
		spin[0].Set(lane, lowering+raising)
		spin[1].Set(lane, 1i*(lowering-raising))
		spin[2].Set(lane, 2*upShare-1)
	}
}
