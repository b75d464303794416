package independent

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/sde"
)

// Sums move from float32 to float64 after this many pairs in a lane, before their rounding adds up.
const pairsPerFlush = 128

// A pairing adds up one pass's matrix elements between bras and kets.
type pairing struct {
	lanewise kernel.PairFunc // pairs each ket of a group with the bra in its lane
	all      kernel.PairFunc // pairs it with every bra of a group
	table    []int32
	ratios   []kernel.Complex // the kernels' scratch space

	sums    []kernel.Vec // an exponent, and then a real and an imaginary mantissa for each total
	pending int          // pairs in each lane of sums
	totals  []complex128
}

// partners says which bras the kets meet.
type partners struct {
	bras       *sde.Sample
	firstGroup int // of the bras
	perKet     int // 1 or a multiple of the lanes, which divides the number of kets
}

func (m *Method) newPairing(p *pass) *pairing {
	switch p.kind {
	case overlapPass:
		return pairingOf(m.Tier.Overlap, m.Tier.OverlapAll, 1)
	case magnetizePass:
		return pairingOf(m.Tier.Magnetize, m.Tier.MagnetizeAll, 2)
	case correlatePass:
		pairs := pairingOf(m.Tier.Correlate, m.Tier.CorrelateAll, 1+len(p.operators))
		pairs.table = p.table
		pairs.ratios = kernel.Aligned[kernel.Complex](spinRatios(m.Model.Sites))
		return pairs
	default:
		return m.newLongRangePairing(p)
	}
}

func pairingOf(lanewise, all kernel.PairFunc, totals int) *pairing {
	return &pairing{
		lanewise: lanewise,
		all:      all,
		sums:     kernel.Aligned[kernel.Vec](1 + 2*totals),
		totals:   make([]complex128, totals),
	}
}

func (p *pairing) reset() {
	clear(p.totals)
	p.clearSums()
}

func (p *pairing) clearSums() {
	clear(p.sums)
	for lane := range kernel.Lanes {
		p.sums[0][lane] = kernel.EmptyExponent
	}
	p.pending = 0
}

// add pairs the kets' first groups with their partners. With B bras for each ket, the kets and the bras fall into
// blocks of B, and all pairs within a block meet.
func (p *pairing) add(with partners, kets *sde.Sample, ketGroups int, proceed func() bool) bool {
	blockGroups := with.perKet / kernel.Lanes
	for ket := range ketGroups {
		if with.perKet == 1 {
			p.meet(p.lanewise, 1, with.bras, with.firstGroup+ket, kets, ket)
			continue
		}
		firstBra := with.firstGroup + ket/blockGroups*blockGroups
		for bra := range blockGroups {
			if !proceed() {
				return false
			}
			p.meet(p.all, kernel.Lanes, with.bras, firstBra+bra, kets, ket)
		}
	}
	p.flush()
	return true
}

// meet runs a kernel, which adds so many pairs to each lane, on one group of bras and one of kets.
func (p *pairing) meet(pair kernel.PairFunc, pairs int, bras *sde.Sample, bra int, kets *sde.Sample, ket int) {
	pair(p.sums, bras.Group(bra), &bras.Weights[bra], kets.Group(ket), &kets.Weights[ket], p.ratios, p.table)
	p.pending += pairs
	if p.pending >= pairsPerFlush {
		p.flush()
	}
}

// flush moves the sums into the totals.
func (p *pairing) flush() {
	if p.pending == 0 {
		return
	}
	for lane, exponent := range &p.sums[0] {
		scale := method.PowerOfTwo(exponent)
		for i := range p.totals {
			re, im := p.sums[1+2*i][lane], p.sums[2+2*i][lane]
			p.totals[i] += complex(scale*float64(re), scale*float64(im))
		}
	}
	p.clearSums()
}
