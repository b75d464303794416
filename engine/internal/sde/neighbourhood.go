package sde

import (
	"weiss/engine/internal/kernel"
	"weiss/engine/internal/noise"
)

// A neighbourhood finds a channel's J·m. On a regular lattice that is j times a plain sum of
// neighbours, and otherwise a sparse product, with j = 1.
type neighbourhood struct {
	tier       *kernel.Tier
	degree     int // 0 for the sparse product
	neighbours []int32
	couplings  []int32
	j          float32
}

// newNeighbourhood takes the place of each site's mean in m.
func newNeighbourhood(channel *noise.Channel, tier *kernel.Tier, at func(site int) int) neighbourhood {
	neighbours, j := channel.Neighbours(at)
	if degree := len(neighbours) / len(channel.Axes); degree < len(tier.Gather) && tier.Gather[degree] != nil {
		return neighbourhood{tier: tier, degree: degree, neighbours: neighbours, j: float32(j)}
	}
	return neighbourhood{tier: tier, couplings: channel.Couplings(at), j: 1}
}

// sum sets field to J·m over j.
func (n *neighbourhood) sum(field, m []kernel.Vec) {
	if n.degree > 0 {
		n.tier.Gather[n.degree](field, m, n.neighbours)
	} else {
		n.tier.Sparse(field, m, n.couplings)
	}
}
