package noise

import "weiss/engine/internal/sample/kernel"

// A Field finds a channel's J·m, for one goroutine. On a regular lattice that is Scale times a plain
// sum of neighbours, which a kick can take by itself.
type Field struct {
	Scale float32
	// A kick sums the Degree elements whose offsets Neighbours lists, from what ForKick returns.
	Degree     int
	Neighbours []int32

	tier *kernel.Tier
	// Off a regular lattice, J is one of these two.
	couplings []int32
	sums      *PairSums // of a rule with many pairs

	at func(site int) int // as given to NewField, for sums
}

// NewField takes the place of each site's mean in m.
func (c *Channel) NewField(tier *kernel.Tier, at func(site int) int) *Field {
	neighbours, j := c.Neighbours(at)
	degree := len(neighbours) / len(c.Axes)
	if degree <= kernel.LargestDegree && tier.Gather[degree] != nil {
		return &Field{Scale: float32(j), Degree: degree, Neighbours: neighbours, tier: tier}
	}

	// ForKick will find the whole sums, so each site is its own one neighbour.
	f := &Field{Scale: 1, Degree: 1, tier: tier, at: at}
	for site := range c.Axes {
		f.Neighbours = append(f.Neighbours, kernel.Offset(site))
	}
	if c.hasUnlistedPairs() {
		f.Scale = float32(c.ruleSize)
		f.sums = c.NewPairSums(tier)
	} else {
		f.couplings = c.Couplings(at)
	}
	return f
}

// Sum sets field to J·m over Scale.
func (f *Field) Sum(field, m []kernel.Vec) {
	switch {
	case f.sums != nil:
		for site := range f.sums.In {
			f.sums.In[site] = m[f.at(site)]
		}
		copy(field, f.sums.Apply())
	case f.couplings != nil:
		f.tier.Sparse(field, m, f.couplings)
	default:
		f.tier.Gather[f.Degree](field, m, f.Neighbours)
	}
}

// SumComplex is Sum for means whose imaginary part follows the real one.
func (f *Field) SumComplex(re, im, m []kernel.Vec) {
	if f.sums == nil || !f.sums.product.isComplex {
		f.Sum(re, m)
		f.Sum(im, m[1:])
		return
	}
	work, sites := f.sums.work, len(re)
	for site := range sites {
		work[site], work[sites+site] = m[f.at(site)], m[f.at(site)+1]
	}
	copy(re, f.sums.Apply())
	copy(im, work[f.sums.product.out+sites:])
}

// ForKick returns m itself on a regular lattice, and otherwise its Sum, in scratch.
func (f *Field) ForKick(scratch, m []kernel.Vec) []kernel.Vec {
	if f.Degree > 1 {
		return m
	}
	f.Sum(scratch, m)
	return scratch
}
