package noise

import (
	"iter"
	"math"

	"weiss/engine/internal/sample/tiling"
	"weiss/engine/quench"
)

// All yields each coupled pair of sites once, with its J.
func (c *Channel) All() iter.Seq2[[2]int, float64] {
	return func(yield func([2]int, float64) bool) {
		for _, b := range c.bonds {
			if !yield(b.sites, b.j) {
				return
			}
		}
		if !c.hasUnlistedPairs() {
			return
		}
		for pair, weight := range c.rule.pairs() {
			if !yield(pair, c.ruleSize*weight) {
				return
			}
		}
	}
}

// Largest returns the largest |J|.
func (c *Channel) Largest() (largest float64) {
	if c.hasUnlistedPairs() {
		return math.Abs(c.ruleSize) * c.rule.Largest
	}
	for _, b := range c.bonds {
		largest = max(largest, math.Abs(b.j))
	}
	return largest
}

// Coupling returns J between two sites.
func (c *Channel) Coupling(j, k int) float64 {
	if at, isListed := c.bondIndex[ordered([2]int{j, k})]; isListed {
		return c.bonds[at].j
	}
	if c.rule != nil {
		return c.ruleSize * c.rule.Weight(j, k)
	}
	return 0
}

// Between returns the couplings between tiles, as a channel that is not yet factored. Its sites are the tiling's
// places. It takes little time, and fails as [Channel.Check] does.
func (c *Channel) Between(tiles *tiling.Tiling, kind quench.Noise) (*Channel, error) {
	between := newChannel(len(c.Axes), c.Strength)
	for site, axis := range c.Axes {
		between.Axes[tiles.PlaceOf[site]] = axis
	}
	for _, b := range c.bonds {
		if places, isBetween := placesBetween(tiles, b.sites); isBetween {
			between.bonds = append(between.bonds, bond{sites: places, j: b.j})
		}
	}
	if c.rule == nil || !c.hasUnlistedPairs() && between.largestCluster() <= largestCheapCluster {
		return between, between.Check(kind)
	}

	between.rule = c.rule.between(tiles)
	between.ruleSize = c.ruleSize
	return between, between.Check(kind)
}

// largestCheapCluster is about where a dense product starts to take longer than the Fourier transform.
const largestCheapCluster = 64

// placesBetween returns the places of two sites, and whether they lie in different tiles.
func placesBetween(tiles *tiling.Tiling, sites [2]int) (places [2]int, isBetween bool) {
	return [2]int{tiles.PlaceOf[sites[0]], tiles.PlaceOf[sites[1]]}, tiles.TileOf[sites[0]] != tiles.TileOf[sites[1]]
}
