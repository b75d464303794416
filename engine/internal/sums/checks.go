package sums

import "math/bits"

// Checked returns how many further trajectories a chunk evolves with both coarse and fine steps, to
// measure the step's bias. They cost up to four times as much as the chunk's own.
//
// A thorough check takes half as many as every chunk has. Otherwise it is one in checkShare, in lots
// that grow with the run, since large ones are cheaper for each trajectory.
func (c Chunks) Checked(chunk int64, thorough bool) int64 {
	const (
		checkShare   = 40
		firstChecked = 8   // chunks, so that the shortest run has a measurement with an error
		lotShare     = 256 // of the trajectories so far
	)
	smallest := c.Size(0)
	size := c.Size(chunk)
	if thorough {
		return max(smallest, size/2)
	}
	if chunk < firstChecked {
		return smallest
	}

	before := c.In(Range{Stride: 1, Count: chunk})
	if before < firstChecked*smallest*checkShare/2 { // the first chunks still hold over twice the share
		return 0
	}
	lot := min(size, max(smallest, powerOfTwoUpTo(before/lotShare)))
	chance := float64(size) / float64(lot) / checkShare
	if EvenlySpread(uint64(chunk)) < chance {
		return lot
	}
	return 0
}

func powerOfTwoUpTo(n int64) int64 { return 1 << bits.Len64(uint64(n)) / 2 }

// EvenlySpread returns the fraction of n times the golden ratio. Any regular run of n, such as a
// shard's chunks, covers [0, 1) evenly.
func EvenlySpread(n uint64) float64 { return float64(n*0x9E3779B97F4A7C15>>11) / (1 << 53) }
