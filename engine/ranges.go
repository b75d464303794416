package engine

import (
	"cmp"
	"errors"
	"slices"
)

// ChunkRange is chunks First, First+Stride, … (Count of them) of one seed.
type ChunkRange struct {
	Seed                 uint64
	First, Stride, Count int64
}

// end returns the chunk that would come next.
func (r ChunkRange) end() int64 { return r.First + r.Stride*r.Count }

func (r ChunkRange) holds(seed uint64, chunk int64) bool {
	return seed == r.Seed && chunk >= r.First && chunk < r.end() && (chunk-r.First)%r.Stride == 0
}

// shared returns the first chunk that two ranges both hold.
func (r ChunkRange) shared(other ChunkRange) (chunk int64, ok bool) {
	if r.First < other.First {
		r, other = other, r
	}
	// r's chunks repeat their remainders by other's stride after this many.
	period, divisor := other.Stride, other.Stride
	for rest := r.Stride; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	for i := range min(r.Count, period/divisor) {
		if chunk = r.First + i*r.Stride; other.holds(r.Seed, chunk) {
			return chunk, true
		}
	}
	return 0, false
}

func (s *State) checkChunks() error {
	const mostChunks = 1 << 46
	total := int64(0)
	for _, r := range s.Chunks {
		total += min(r.Count, mostChunks)
		if r.First < 0 || r.First > mostChunks || r.Stride < 1 || r.Stride > mostShards || r.Count < 1 || r.Count > mostChunks/r.Stride || total > mostChunks {
			return errors.New("the run's list of chunks is out of range")
		}
	}
	return s.Shard.check()
}

// record notes that a chunk of the state's own seed is done.
func (s *State) record(chunk int64) {
	// A merge that lacks some shards has its gaps filled at the shards' stride.
	stride := s.Shard.stride()
	for i, r := range s.Chunks {
		if r.Seed != s.Settings.Seed {
			continue
		}
		if r.end() == chunk {
			s.Chunks[i].Count++
			return
		}
		stride = max(stride, r.Stride)
	}
	s.Chunks = append(s.Chunks, ChunkRange{Seed: s.Settings.Seed, First: chunk, Stride: stride, Count: 1})
}

// joined replaces each full set of shards that leaves no gap by one range.
func joined(ranges []ChunkRange) []ChunkRange {
	slices.SortFunc(ranges, func(a, b ChunkRange) int {
		return cmp.Or(cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Stride, b.Stride), cmp.Compare(a.First, b.First))
	})
	var out []ChunkRange
	for len(ranges) > 0 {
		first, length := ranges[0], 0
		var chunks, end int64
		for ; length < len(ranges) && ranges[length].Seed == first.Seed && ranges[length].Stride == first.Stride; length++ {
			chunks += ranges[length].Count
			end = max(end, ranges[length].end()-first.Stride+1)
		}
		if int64(length) == first.Stride && chunks == end {
			out = append(out, ChunkRange{Seed: first.Seed, Stride: 1, Count: chunks})
		} else {
			out = append(out, ranges[:length]...)
		}
		ranges = ranges[length:]
	}
	return out
}

// A todo lists, in order, the chunks that a state still wants.
type todo struct {
	wanted ChunkRange // shrinks from the front
	done   []ChunkRange
}

func newTodo(s *State) todo { return todo{s.wanted(), slices.Clone(s.Chunks)} }

func (t *todo) atMost() int64 { return t.wanted.Count }

func (t *todo) next() (chunk int64, ok bool) {
	for t.wanted.Count > 0 {
		chunk = t.wanted.First
		at, skip := slices.IndexFunc(t.done, func(r ChunkRange) bool { return r.holds(t.wanted.Seed, chunk) }), int64(1)
		if at >= 0 && t.done[at].Stride == t.wanted.Stride {
			skip = (t.done[at].end() - chunk) / t.wanted.Stride
		}
		t.wanted.First, t.wanted.Count = chunk+skip*t.wanted.Stride, t.wanted.Count-skip
		if at < 0 {
			return chunk, true
		}
	}
	return 0, false
}
