package method

import (
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// A ChunkSampler computes the sums of chunks, for one goroutine. After its first chunk of the
// largest size it allocates nothing.
type ChunkSampler struct {
	set      *Set
	samplers []Sampler

	SkipsCheck bool // leaves out the trajectories that measure the step's bias
}

// NewChunkSampler needs a prepared set.
func (s *Set) NewChunkSampler() *ChunkSampler {
	c := &ChunkSampler{set: s}
	for i, m := range s.Methods {
		c.samplers = append(c.samplers, m.NewSampler(s.Layout.Parts[i].Steps))
	}
	return c
}

// Sample sets into, of the layout's Width, to the sums of a chunk. It asks proceed every few
// milliseconds, and gives up if that says no.
func (c *ChunkSampler) Sample(chunk int64, into []float64, proceed func() bool) bool {
	clear(into)
	settings := &c.set.Settings
	chunks := sums.Chunks{Block: settings.Block}
	for i, sampler := range c.samplers {
		size := chunks.Size(chunk)
		key := noise.Key{Seed: settings.Seed, Chunk: chunk}
		if c.set.Layout.Parts[i].Steps != sums.Own {
			size = chunks.Checked(chunk, settings.CheckStep)
			key.Check = true
		}
		if key.Check && c.SkipsCheck {
			continue
		}
		part := c.set.Layout.Slice(into, i)
		part[0] = float64(size)
		if size > 0 && !sampler.Sample(key, int(size), part, proceed) {
			return false
		}
	}
	return true
}
