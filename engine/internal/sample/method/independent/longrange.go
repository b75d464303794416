package independent

import (
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// listedModel returns the model whose terms are measured one by one. Many long-range pairs are left to
// a longRangePass: their list would be long, and in float32 its small terms would be lost in the sum.
func listedModel(m *model.Model) *model.Model {
	const mostPairsPerSite = 16 // a shorter list is cheaper than that pass, by pairCost
	hasManyPairs := func(c model.LongRange) bool { return c.Pairs.Count > mostPairsPerSite*m.Sites }
	if slices.ContainsFunc(m.LongRange, hasManyPairs) {
		return m.WithoutLongRange()
	}
	return m
}

// longRange returns the pass that gives Σ_{j<k} w_jk S_j S_k for each long-range coupling. With r the
// ratios of the Correlate kernel, that is ½ Σ_j r_j (w r)_j.
func (m *Method) longRange(energy int) pass {
	sites := m.Model.Sites
	table := []int32{int32(len(m.Model.LongRange))}
	for c, coupling := range m.Model.LongRange {
		table = append(table, int32(sites))
		for site := range sites {
			r := ratioOffset(ratioOf(site, coupling.Axis))
			wr := ratioOffset(firstWeighted(c, sites) + site)
			table = append(table, r, wr, coefficientBits(0.5))
		}
	}
	return pass{kind: longRangePass, axis: spin.Z, operators: []int{energy}, table: table}
}

// firstWeighted returns where a coupling's w r starts among the ratios. They follow the kernel's own.
func firstWeighted(coupling, sites int) int { return spinRatios(sites) + coupling*sites }

// longRangeKernels stand in for the Correlate kernels in a longRangePass.
type longRangeKernels struct {
	tier      *kernel.Tier
	couplings []model.LongRange
	pairSums  []*noise.PairSums // of each coupling

	unusedNorm    []kernel.Vec
	shiftedBra    []kernel.Frame
	shiftedWeight *kernel.Scaled
}

// normAlone is the table of one operator with one term, the identity.
var normAlone = []int32{1, 1, 0, 0, coefficientBits(1)}

func (m *Method) newLongRangePairing(p *pass) *pairing {
	couplings := m.Model.LongRange
	kernels := &longRangeKernels{
		tier:          m.Tier,
		couplings:     couplings,
		pairSums:      noise.NewPairSumsOf(m.Channels[:len(couplings)], m.Tier),
		unusedNorm:    kernel.Aligned[kernel.Vec](3),
		shiftedBra:    kernel.Aligned[kernel.Frame](m.Model.Sites),
		shiftedWeight: &kernel.Aligned[kernel.Scaled](1)[0],
	}
	pairs := pairingOf(kernels.lanewise, kernels.all, len(couplings))
	pairs.table = p.table
	pairs.ratios = kernel.Aligned[kernel.Complex](firstWeighted(len(couplings), m.Model.Sites))
	return pairs
}

// lanewise is a [kernel.PairFunc]. It runs Correlate once to learn r, and again once w r is known.
func (l *longRangeKernels) lanewise(
	sums []kernel.Vec,
	bra []kernel.Frame, braWeight *kernel.Scaled,
	ket []kernel.Frame, ketWeight *kernel.Scaled,
	ratios []kernel.Complex, table []int32,
) {
	clear(l.unusedNorm)
	l.tier.Correlate(l.unusedNorm, bra, braWeight, ket, ketWeight, ratios, normAlone)

	sites := len(ket)
	for c, coupling := range l.couplings {
		applyWeights(l.pairSums[c], ratios[firstWeighted(c, sites):][:sites], ratios, coupling.Axis)
	}
	l.tier.Correlate(sums, bra, braWeight, ket, ketWeight, ratios, table)
}

// all is a [kernel.PairFunc]. It brings each bra into each lane in turn.
func (l *longRangeKernels) all(
	sums []kernel.Vec,
	bra []kernel.Frame, braWeight *kernel.Scaled,
	ket []kernel.Frame, ketWeight *kernel.Scaled,
	ratios []kernel.Complex, table []int32,
) {
	for shift := range kernel.Lanes {
		for site := range bra {
			to, from := &l.shiftedBra[site], &bra[site]
			shiftLanes(&to.Down, &from.Down, shift)
			shiftLanes(&to.Up.Re, &from.Up.Re, shift)
			shiftLanes(&to.Up.Im, &from.Up.Im, shift)
		}
		shiftLanes(&l.shiftedWeight.Mantissa.Re, &braWeight.Mantissa.Re, shift)
		shiftLanes(&l.shiftedWeight.Mantissa.Im, &braWeight.Mantissa.Im, shift)
		shiftLanes(&l.shiftedWeight.Exponent, &braWeight.Exponent, shift)
		l.lanewise(sums, l.shiftedBra, l.shiftedWeight, ket, ketWeight, ratios, table)
	}
}

// shiftLanes sets to[i] = from[i + shift], cyclically.
func shiftLanes(to, from *kernel.Vec, shift int) {
	copied := copy(to[:], from[shift:])
	copy(to[copied:], from[:shift])
}

// applyWeights sets out to w r. A ratio is huge where bra and ket are orthogonal, and the transforms' rounding
// would pair it with itself. So the largest in each lane is left out of r, and its own element of w r
// counts twice, which gives the same r·w r.
func applyWeights(sums *noise.PairSums, out, ratios []kernel.Complex, axis spin.Axis) {
	largestAt := largestRatios(ratios, len(out), axis)
	for _, part := range [...]func(*kernel.Complex) *kernel.Vec{realPart, imaginaryPart} {
		for site := range out {
			sums.In[site] = *part(&ratios[ratioOf(site, axis)])
		}
		for lane, site := range largestAt {
			sums.In[site][lane] = 0
		}

		weighted := sums.Apply()
		for lane, site := range largestAt {
			weighted[site][lane] *= 2
		}
		for site := range out {
			*part(&out[site]) = weighted[site]
		}
	}
}

// largestRatios returns, for each lane, the site whose ratio along an axis is the largest.
func largestRatios(ratios []kernel.Complex, sites int, axis spin.Axis) (largestAt [kernel.Lanes]int) {
	var largest kernel.Vec
	for site := range sites {
		r := &ratios[ratioOf(site, axis)]
		for lane := range kernel.Lanes {
			if size := r.Re[lane]*r.Re[lane] + r.Im[lane]*r.Im[lane]; size > largest[lane] {
				largest[lane] = size
				largestAt[lane] = site
			}
		}
	}
	return largestAt
}

func realPart(c *kernel.Complex) *kernel.Vec      { return &c.Re }
func imaginaryPart(c *kernel.Complex) *kernel.Vec { return &c.Im }
