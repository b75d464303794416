package guided

import "weiss/engine/internal/sample/kernel"

// A downOverlap finds weight·Π_j ⟨↓|R_j|ket_j⟩ in each lane, for one goroutine.
type downOverlap struct {
	bra, ket             []kernel.Frame
	braWeight, ketWeight *kernel.Scaled
	unusedLogWeight      *kernel.Vec
	sums                 []kernel.Vec // as a kernel.PairFunc adds to them
	result               *kernel.Scaled
}

func newDownOverlap(sites int) downOverlap {
	o := downOverlap{
		bra:             kernel.Aligned[kernel.Frame](sites),
		ket:             kernel.Aligned[kernel.Frame](sites),
		braWeight:       &kernel.Aligned[kernel.Scaled](1)[0],
		ketWeight:       &kernel.Aligned[kernel.Scaled](1)[0],
		unusedLogWeight: &kernel.Aligned[kernel.Vec](1)[0],
		sums:            kernel.Aligned[kernel.Vec](3),
		result:          &kernel.Aligned[kernel.Scaled](1)[0],
	}
	for site := range o.bra {
		o.bra[site].Down = kernel.One.Re
	}
	o.braWeight.Mantissa = kernel.One
	return o
}

// of takes renormalized kets and the R_j. Its result is valid until the next call.
func (o *downOverlap) of(tier *kernel.Tier, kets *ketGroup, rotations []kernel.Matrix) *kernel.Scaled {
	tier.Project(o.ket, o.ketWeight, o.unusedLogWeight, kets.spins, kets.weight, rotations)

	exponent, re, im := &o.sums[0], &o.sums[1], &o.sums[2]
	clear(o.sums)
	for lane := range exponent {
		exponent[lane] = kernel.EmptyExponent
	}
	tier.Overlap(o.sums, o.bra, o.braWeight, o.ket, o.ketWeight, nil, nil)

	*o.result = kernel.Scaled{Mantissa: kernel.Complex{Re: *re, Im: *im}, Exponent: *exponent}
	return o.result
}
