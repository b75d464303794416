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

func (r Range) holds(seed uint64, chunk int64) bool {
	return seed == r.Seed && chunk >= r.First && chunk < r.end() && (chunk-r.First)%r.Stride == 0
}

// intersect returns the first chunk that two ranges both hold, and how many they do.
func (r Range) intersect(other Range) (first, count int64) {
	if r.First < other.First {
		r, other = other, r
	}
	divisor := other.Stride
	for rest := r.Stride; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	period := other.Stride / divisor // after this many, r's chunks repeat their remainders by other's stride
	for i := range min(r.Count, period) {
		first = r.First + i*r.Stride
		if other.holds(r.Seed, first) {
			last := min(r.end()-r.Stride, other.end()-other.Stride)
			return first, 1 + (last-first)/(period*r.Stride)
		}
	}
	return 0, 0
}

// joined replaces each full set of shards that leaves no gap by one range.
func joined(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int {
		return cmp.Or(cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Stride, b.Stride), cmp.Compare(a.First, b.First))
	})
	var out []Range
	for len(ranges) > 0 {
		first, length := ranges[0], 0
		var chunks, end int64
		for ; length < len(ranges) && ranges[length].Seed == first.Seed && ranges[length].Stride == first.Stride; length++ {
			chunks += ranges[length].Count
			end = max(end, ranges[length].end()-first.Stride+1)
		}
		if int64(length) == first.Stride && chunks == end {
			out = append(out, Range{Seed: first.Seed, Stride: 1, Count: chunks})
		} else {
			out = append(out, ranges[:length]...)
		}
		ranges = ranges[length:]
	}
	return out
}
