package noise

import (
	"fmt"

	"weiss/engine/quench"
)

// docs/settings.md lists these with the other limits.
const (
	mostDiagonalised = 1024    // sites at once; that takes seconds, and grows as the cube
	mostBondNoises   = 100_000 // pairs of a power law
)

// Check says at once why a kind of noise cannot be had, in words that follow its name.
func (c *Channel) Check(kind quench.Noise) error {
	const cube = mostDiagonalised * mostDiagonalised * mostDiagonalised
	switch {
	case c.lattice != nil, c.rule == nil && kind == quench.NoiseBond:
	case c.rule == nil:
		if sites := len(c.coupledSites()); sites > mostDiagonalised {
			return fmt.Errorf("takes at most %d sites joined by edges or [[bond]] tables, not %d; use bond", mostDiagonalised, sites)
		}
	case kind == quench.NoiseBond:
		if c.rule.Count > mostBondNoises {
			return fmt.Errorf("takes at most %d coupled pairs, not %d; use spectral, or a cutoff", mostBondNoises, c.rule.Count)
		}
	case int64(c.rule.largestBlock())*int64(c.rule.largestBlock())*int64(c.rule.Sites) > cube:
		advice := "use fewer sites along the open axes"
		if c.rule.Count <= mostBondNoises {
			advice += ", or use bond"
		}
		return fmt.Errorf("would have to diagonalise %d sites in blocks of %d, and the limit is the work of one block of %d; %s",
			c.rule.Sites, c.rule.largestBlock(), mostDiagonalised, advice)
	}
	return nil
}

// TableBytes estimates the memory of a rule's matrices, and of their tables for the kernels.
func (c *Channel) TableBytes() int64 {
	if c.rule == nil {
		return 0
	}
	return 60 * int64(c.rule.Sites) * int64(c.rule.largestBlock())
}
