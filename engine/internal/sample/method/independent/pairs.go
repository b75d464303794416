package independent

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/sde"
)

// A pairing adds up one pass's matrix elements between bras and kets.
type pairing struct {
	lanewise, all kernel.PairFunc
	terms         []int32
	ratios        []kernel.Complex
	sums          []kernel.Vec
	pending       int // terms in each lane of sums
	totals        []complex128
}

// Sums move from float32 to float64 after this many terms, before their rounding adds up.
const termsPerFlush = 128

func newPairing(tier *kernel.Tier, p *pass, sites int) *pairing {
	pairs, outputs := &pairing{lanewise: tier.Overlap, all: tier.OverlapAll}, 1
	switch p.kind {
	case magnetizePass:
		pairs.lanewise, pairs.all, outputs = tier.Magnetize, tier.MagnetizeAll, 2
	case correlatePass:
		pairs.lanewise, pairs.all, outputs = tier.Correlate, tier.CorrelateAll, 1+len(p.operators)
		pairs.terms, pairs.ratios = p.terms, kernel.Aligned[kernel.Complex](1+3*sites)
	}
	pairs.sums, pairs.totals = kernel.Aligned[kernel.Vec](1+2*outputs), make([]complex128, outputs)
	return pairs
}

func (p *pairing) reset() {
	clear(p.totals)
	p.clearSums()
}

func (p *pairing) clearSums() {
	clear(p.sums)
	for lane := range kernel.Lanes {
		p.sums[0][lane] = -1e9 // below any exponent
	}
	p.pending = 0
}

// add pairs each of the kets' first groups with brasPerKet bras from those that start at firstBra.
// brasPerKet is 1 or a multiple of the lanes, and divides the kets.
func (p *pairing) add(bras *sde.Sample, firstBra int, kets *sde.Sample, groups, brasPerKet int, proceed func() bool) bool {
	for ket := range groups {
		if brasPerKet == 1 {
			p.meet(p.lanewise, 1, bras, firstBra+ket, kets, ket)
			continue
		}
		span := brasPerKet / kernel.Lanes
		for bra := range span {
			if !proceed() {
				return false
			}
			p.meet(p.all, kernel.Lanes, bras, firstBra+ket/span*span+bra, kets, ket)
		}
	}
	p.flush()
	return true
}

func (p *pairing) meet(pair kernel.PairFunc, terms int, bras *sde.Sample, bra int, kets *sde.Sample, ket int) {
	pair(p.sums, bras.Group(bra), &bras.Weights[bra], kets.Group(ket), &kets.Weights[ket], p.ratios, p.terms)
	p.pending += terms
	if p.pending >= termsPerFlush {
		p.flush()
	}
}

func (p *pairing) flush() {
	if p.pending == 0 {
		return
	}
	for lane, exponent := range &p.sums[0] {
		scale := method.PowerOfTwo(exponent)
		for i := range p.totals {
			p.totals[i] += complex(scale*float64(p.sums[1+2*i][lane]), scale*float64(p.sums[2+2*i][lane]))
		}
	}
	p.clearSums()
}
