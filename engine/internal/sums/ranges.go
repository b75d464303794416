package sums

import (
	"cmp"
	"slices"
)

// Range is chunks First, First+Stride, … (Count of them) of one seed.
type Range struct {
	Seed                 uint64
	First, Stride, Count int64
}

// end returns the chunk that would come next.
func (r Range) end() int64 { return r.First + r.Stride*r.Count }

func (r Range) last() int64 { return r.end() - r.Stride }

// without returns the range less so many of its first chunks.
func (r Range) without(chunks int64) Range {
	r.First += chunks * r.Stride
	r.Count -= chunks
	return r
}

func (r Range) holds(seed uint64, chunk int64) bool {
	return seed == r.Seed && chunk >= r.First && chunk < r.end() && (chunk-r.First)%r.Stride == 0
}

// intersect returns the first chunk that two ranges both hold, and how many they do.
func (r Range) intersect(other Range) (first, count int64) {
	if r.First < other.First {
		r, other = other, r
	}
	// After this many, r's chunks repeat their remainders by other's stride.
	period := other.Stride / greatestCommonDivisor(other.Stride, r.Stride)
	for i := range min(r.Count, period) {
		first = r.First + i*r.Stride
		if other.holds(r.Seed, first) {
			last := min(r.last(), other.last())
			return first, 1 + (last-first)/(period*r.Stride)
		}
	}
	return 0, 0
}

func greatestCommonDivisor(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// joined replaces each full set of shards that leaves no gap by one range.
func joined(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int {
		return cmp.Or(cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Stride, b.Stride), cmp.Compare(a.First, b.First))
	})
	var out []Range
	for len(ranges) > 0 {
		shards := leadingShards(ranges)
		ranges = ranges[len(shards):]

		var chunks, spanned int64
		for _, shard := range shards {
			chunks += shard.Count
			spanned = max(spanned, shard.last()+1)
		}
		if int64(len(shards)) == shards[0].Stride && chunks == spanned {
			out = append(out, Range{Seed: shards[0].Seed, Stride: 1, Count: chunks})
		} else {
			out = append(out, shards...)
		}
	}
	return out
}

// leadingShards returns the first ranges, as far as they have one seed and one stride.
func leadingShards(ranges []Range) []Range {
	for i, r := range ranges {
		if r.Seed != ranges[0].Seed || r.Stride != ranges[0].Stride {
			return ranges[:i]
		}
	}
	return ranges
}
