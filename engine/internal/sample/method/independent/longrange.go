package independent

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// listedModel returns the model whose terms are measured one by one. Many long-range pairs are left to
// a longRangePass: their list would be long, and in float32 its small terms would be lost in the sum.
func listedModel(m *model.Model) *model.Model {
	const mostPairsPerSite = 16
	if len(m.LongRange) > 0 && m.Pairs.Count > mostPairsPerSite*m.Sites {
		return m.WithoutLongRange()
	}
	return m
}

// longRange returns the pass that gives Σ_{j<k} w_jk S_j S_k for each long-range coupling. With r the
// ratios of the Correlate kernel, that is ½ Σ_j r_j (w r)_j, and each w r follows the kernel's own ratios.
func (m *Method) longRange(energy int) pass {
	sites := m.Model.Sites
	p := pass{kind: longRangePass, axis: spin.Z, operators: []int{energy}, terms: []int32{int32(len(m.Model.LongRange))}}
	for c, coupling := range m.Model.LongRange {
		p.terms = append(p.terms, int32(sites))
		for site := range sites {
			p.terms = append(p.terms, ratioOffset(ratioOf(site, coupling.Axis)), ratioOffset(1+(3+c)*sites+site), coefficientBits(0.5))
		}
	}
	return p
}

// A longRangeMeter stands in for the Correlate kernels in a longRangePass.
type longRangeMeter struct {
	tier      *kernel.Tier
	couplings []model.LongRange
	sums      *noise.PairSums

	unused    []kernel.Vec
	bra       []kernel.Frame // with their lanes turned
	braWeight *kernel.Scaled
}

// normAlone is the terms of one operator, the identity.
var normAlone = []int32{1, 1, 0, 0, coefficientBits(1)}

func (m *Method) newLongRangePairing(tier *kernel.Tier, p *pass) *pairing {
	sites, couplings := m.Model.Sites, m.Model.LongRange
	meter := &longRangeMeter{
		tier: tier, couplings: couplings, sums: m.Channels[0].NewPairSums(tier),
		unused: kernel.Aligned[kernel.Vec](3), bra: kernel.Aligned[kernel.Frame](sites), braWeight: &kernel.Aligned[kernel.Scaled](1)[0],
	}
	return &pairing{
		lanewise: meter.lanewise, all: meter.all, terms: p.terms, ratios: kernel.Aligned[kernel.Complex](1 + (3+len(couplings))*sites),
		sums: kernel.Aligned[kernel.Vec](1 + 2*len(couplings)), totals: make([]complex128, len(couplings)),
	}
}

func (l *longRangeMeter) lanewise(sums []kernel.Vec, bra []kernel.Frame, braWeight *kernel.Scaled, ket []kernel.Frame, ketWeight *kernel.Scaled, ratios []kernel.Complex, terms []int32) {
	clear(l.unused)
	l.tier.Correlate(l.unused, bra, braWeight, ket, ketWeight, ratios, normAlone)
	for c, coupling := range l.couplings {
		l.weigh(ratios[1+(3+c)*len(ket):][:len(ket)], ratios, coupling.Axis)
	}
	l.tier.Correlate(sums, bra, braWeight, ket, ketWeight, ratios, terms)
}

// weigh sets out to w r. A ratio is huge where bra and ket are orthogonal, and the transforms' rounding
// would pair it with itself. So the largest in each lane is left out of r, and its own element of w r
// counts twice, which gives the same r·w r.
func (l *longRangeMeter) weigh(out, ratios []kernel.Complex, axis spin.Axis) {
	var largest kernel.Vec
	var largestAt [kernel.Lanes]int
	for site := range out {
		r := &ratios[ratioOf(site, axis)]
		for lane := range kernel.Lanes {
			if size := r.Re[lane]*r.Re[lane] + r.Im[lane]*r.Im[lane]; size > largest[lane] {
				largest[lane], largestAt[lane] = size, site
			}
		}
	}
	for _, part := range [...]func(*kernel.Complex) *kernel.Vec{realPart, imaginaryPart} {
		for site := range out {
			l.sums.In[site] = *part(&ratios[ratioOf(site, axis)])
		}
		for lane, site := range largestAt {
			l.sums.In[site][lane] = 0
		}
		weighed := l.sums.Apply()
		for lane, site := range largestAt {
			weighed[site][lane] *= 2
		}
		for site := range out {
			*part(&out[site]) = weighed[site]
		}
	}
}

func realPart(c *kernel.Complex) *kernel.Vec      { return &c.Re }
func imaginaryPart(c *kernel.Complex) *kernel.Vec { return &c.Im }

func (l *longRangeMeter) all(sums []kernel.Vec, bra []kernel.Frame, braWeight *kernel.Scaled, ket []kernel.Frame, ketWeight *kernel.Scaled, ratios []kernel.Complex, terms []int32) {
	for shift := range kernel.Lanes {
		turn := func(to, from *kernel.Vec) { copy(to[copy(to[:], from[shift:]):], from[:shift]) }
		for site := range bra {
			to, from := &l.bra[site], &bra[site]
			turn(&to.Down, &from.Down)
			turn(&to.Up.Re, &from.Up.Re)
			turn(&to.Up.Im, &from.Up.Im)
		}
		turn(&l.braWeight.Mantissa.Re, &braWeight.Mantissa.Re)
		turn(&l.braWeight.Mantissa.Im, &braWeight.Mantissa.Im)
		turn(&l.braWeight.Exponent, &braWeight.Exponent)
		l.lanewise(sums, l.bra, l.braWeight, ket, ketWeight, ratios, terms)
	}
}
