package sums

import (
	"cmp"

	"weiss/engine/quench"
)

// Chunks cuts a run into numbered pieces of work, half bras and half kets. The first are small,
// so that a run has numbers at once and even a short one fills its batches. They double after
// every round, up to two blocks. Run files record the block, and the rest of this rule is part
// of their format: another rule needs a key of its own in the Layout.
type Chunks struct {
	Block int
	// Draw is set for an average over the disorder. Each chunk is then the draw with its number, with this many
	// trajectories.
	Draw int64
}

// ChunksOf takes settings whose block is filled in.
func ChunksOf(s quench.Settings) Chunks {
	const leastInDraw = 128 // four batches, from which a draw can tell that it has broken down
	c := Chunks{Block: max(1, s.Block)}
	if s.IsAverage() {
		c.Draw = c.In(Range{Stride: 1, Count: c.Count(max(s.Samples, leastInDraw))})
	}
	return c
}

const (
	chunksPerRound = 32
	firstBlock     = 16
)

// Size returns the number of trajectories in a chunk.
func (c Chunks) Size(chunk int64) int64 {
	if c.Draw > 0 {
		return c.Draw
	}
	const mostDoublings = 20 // past any block, and short of an overflow
	doublings := min(chunk/chunksPerRound, mostDoublings)
	return min(c.fullSize(), 2*firstBlock<<doublings)
}

func (c Chunks) fullSize() int64 { return cmp.Or(c.Draw, 2*int64(c.Block)) }

// In returns the trajectories in a range of chunks.
func (c Chunks) In(r Range) int64 {
	var total int64
	for r.Count > 0 && c.Size(r.First) < c.fullSize() {
		total += c.Size(r.First)
		r = r.without(1)
	}
	return total + r.Count*c.fullSize()
}

// Count returns how many chunks, from the first, hold at least this many trajectories.
func (c Chunks) Count(samples int64) int64 {
	var count int64
	for samples > 0 && c.Size(count) < c.fullSize() {
		samples -= c.Size(count)
		count++
	}
	return count + (max(samples, 0)+c.fullSize()-1)/c.fullSize()
}

// Batch returns the batch of a chunk. Each round starts one batch further on, so that a shard, which
// takes every Nth chunk, reaches many batches. Each seed starts elsewhere, so that short runs fill
// them all when merged.
func Batch(seed uint64, chunk int64, batches int) int {
	round := chunk / int64(batches)
	return int((chunk + round + int64(FirstBatch(seed, batches))) % int64(batches))
}

// Batch is the function of that name, except that a draw has the same batch on every seed. Merged seeds then do not
// pass for more draws.
func (c Chunks) Batch(seed uint64, chunk int64, batches int) int {
	if c.Draw > 0 {
		seed = 1
	}
	return Batch(seed, chunk, batches)
}

// FirstBatch returns the batch of a seed's chunk 0.
func FirstBatch(seed uint64, batches int) int { return int(EvenlySpread(seed-1) * float64(batches)) }
