package noise

import (
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A product multiplies by a rule's weights. Its array starts with the vector to multiply.
type product struct {
	mixer
	sites int
	// isComplex marks a product that takes a second vector after the first, and gives its result after the first's.
	isComplex bool
}

func (r *rule) newProduct() *product {
	if r.isUniform() {
		return newUniformProduct(r.Sites, r.Largest)
	}
	if r.torus() != nil {
		return r.torus().newProduct()
	}

	p := &product{sites: r.Sites}
	p.reserve(r.Sites)
	var toBlocks []stage
	for _, s := range slices.Backward(r.toSites()) {
		toBlocks = append(toBlocks, s.transposed())
	}
	stages := slices.Concat(toBlocks, []stage{r.blocks()}, r.toSites())
	p.addStages(stages, placement{vectors: 1, places: inOrder(r.Sites)})
	return p
}

// PairSums multiplies vectors by the weights of a model's Pairs, for one goroutine.
type PairSums struct {
	// In holds an element for each site, and Apply leaves it alone.
	In []kernel.Vec

	product *product
	tier    *kernel.Tier
	work    []kernel.Vec
}

// NewPairSums takes a channel of a long-range coupling; those of a model come first, in its order.
func (c *Channel) NewPairSums(tier *kernel.Tier) *PairSums {
	p := c.rule.product()
	work := kernel.Aligned[kernel.Vec](p.size)
	return &PairSums{In: work[:p.sites], product: p, tier: tier, work: work}
}

// NewPairSumsOf returns those of some such channels. Channels that have one rule share theirs.
func NewPairSumsOf(channels []*Channel, tier *kernel.Tier) []*PairSums {
	byRule := map[*rule]*PairSums{}
	var all []*PairSums
	for _, c := range channels {
		if byRule[c.rule] == nil {
			byRule[c.rule] = c.NewPairSums(tier)
		}
		all = append(all, byRule[c.rule])
	}
	return all
}

// Apply returns Σ_k weight_jk·In[k] for each site j, valid until the next call.
func (s *PairSums) Apply() []kernel.Vec {
	s.product.mix(s.tier, s.work)
	return s.work[s.product.out:][:s.product.sites]
}
