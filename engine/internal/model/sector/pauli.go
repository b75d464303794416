package sector

import (
	"math"
	"math/bits"

	"weiss/engine/internal/model/spin"
)

// pauli is a product of Pauli matrices: σˣ on the sites in x alone, σᶻ on those in z alone,
// and σʸ on those in both.
type pauli struct{ x, z uint32 }

func pauliOf(factors []spin.Factor) pauli {
	var p pauli
	for _, factor := range factors {
		if factor.Axis != spin.Z {
			p.x |= 1 << factor.Site
		}
		if factor.Axis != spin.X {
			p.z |= 1 << factor.Site
		}
	}
	return p
}

// under returns g p g† as a product and a sign. The spin flip negates each σʸ and σᶻ.
func (p pauli) under(g element) (pauli, float64) {
	moved := pauli{x: g.move(p.x), z: g.move(p.z)}
	if g.flip {
		return moved, parity(p.z)
	}
	return moved, 1
}

// phase is the constant in ⟨s|p|s XOR x⟩ = phase · parity(z AND NOT s). It has a factor −i for each σʸ = −i σᶻσˣ.
func (p pauli) phase() complex128 {
	return [4]complex128{1, -1i, -1, 1i}[bits.OnesCount32(p.x&p.z)%4]
}

// parity returns −1 to the power of the number of set bits. It writes the sign bit of 1.0, to avoid a branch.
func parity(set uint32) float64 {
	signBit := uint64(bits.OnesCount32(set)) << 63
	return math.Float64frombits(math.Float64bits(1) | signBit)
}
