package noise

import (
	"fmt"

	"weiss/engine/quench"
)

// docs/reference.md lists these with the other limits.
const (
	mostDiagonalised = 1024    // sites at once; that takes seconds, and grows as the cube
	mostBondNoises   = 100_000 // pairs of a power law, each of which draws two normals at every step
)

// Check says at once why a kind of noise cannot be had, in words that follow its name.
func (c *Channel) Check(kind quench.Noise) error {
	switch {
	case kind == quench.NoiseBond:
		return c.checkBonds()
	case c.lattice != nil:
		return nil
	case c.rule != nil:
		return c.rule.checkBlocks()
	default:
		return c.checkGraph()
	}
}

// CheckField is Check for one who needs only J·m, and no noise.
func (c *Channel) CheckField() error {
	if c.hasUnlistedPairs() {
		return c.rule.checkBlocks()
	}
	return nil
}

func (c *Channel) checkBonds() error {
	if c.rule == nil || c.rule.Count <= mostBondNoises {
		return nil
	}
	return fmt.Errorf("takes at most %d coupled pairs, not %d; use spectral, or a cutoff", mostBondNoises, c.rule.Count)
}

func (c *Channel) checkGraph() error {
	sites := c.largestCluster()
	if sites <= mostDiagonalised {
		return nil
	}
	return fmt.Errorf("takes at most %d sites joined by couplings that differ from cell to cell, not %d; use bond",
		mostDiagonalised, sites)
}

// checkBlocks limits the work of diagonalising, which is block³ for each of sites/block blocks.
func (r *rule) checkBlocks() error {
	const mostWork = mostDiagonalised * mostDiagonalised * mostDiagonalised
	block := int64(r.largestBlock())
	if block*block*int64(r.Sites) <= mostWork || r.isUniform() || r.torus() != nil {
		return nil
	}
	if r.tiles != nil {
		return fmt.Errorf(
			"leaves the tiles coupled as a whole, so on more than %d sites they must all be one box; "+
				"use sides that such a box divides, as even ones are by 2×2, or tile = 1",
			mostDiagonalised,
		)
	}
	advice := "use fewer sites along the open axes"
	if r.Count <= mostBondNoises {
		advice += ", or use bond"
	}
	return fmt.Errorf(
		"would have to diagonalise %d sites in blocks of %d, and the limit is the work of one block of %d; %s",
		r.Sites, block, mostDiagonalised, advice)
}

// TableBytes estimates the memory of a rule's matrices, and of their tables for the kernels.
func (c *Channel) TableBytes() int64 {
	// A round allowance for each entry of the blocks. It is held as a weight and in an eigenvector, and each of those
	// again as folded columns and as a kernel's coefficients.
	const bytesPerEntry = 60
	if c.rule == nil || c.rule.isUniform() || c.rule.torus() != nil {
		return 0
	}
	return bytesPerEntry * int64(c.rule.Sites) * int64(c.rule.largestBlock())
}
