package sums

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestChunksCoverTheSamples(t *testing.T) {
	for _, block := range []int{16, 64, 4096} {
		chunks, total := Chunks{Block: block}, int64(0)
		for chunk := range int64(400) {
			if chunks.In(Range{Stride: 1, Count: chunk}) != total || chunks.Count(total) != chunk ||
				chunks.Count(total+1) != chunk+1 {
				t.Fatalf("block %d: %d chunks hold %d", block, chunk, total)
			}
			total += chunks.Size(chunk)
		}
		shards := chunks.In(Range{Stride: 2, Count: 200}) + chunks.In(Range{First: 1, Stride: 2, Count: 200})
		if shards != total {
			t.Errorf("block %d: two shards hold %d of %d", block, shards, total)
		}
	}
}

func TestIntersectionsMatchAListing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() (r Range, chunks []int64) {
		r = Range{First: random.Int64N(30), Stride: 1 + random.Int64N(12), Count: 1 + random.Int64N(20)}
		for i := range r.Count {
			chunks = append(chunks, r.First+i*r.Stride)
		}
		return r, chunks
	}
	for range 3000 {
		a, inA := draw()
		b, inB := draw()
		want := slices.DeleteFunc(inA, func(chunk int64) bool { return !slices.Contains(inB, chunk) })
		if first, count := a.intersect(b); count != int64(len(want)) || count > 0 && first != want[0] {
			t.Fatalf("%v and %v share %v, not %d from %d", a, b, want, count, first)
		}
		b.Seed++
		if _, count := a.intersect(b); count != 0 {
			t.Fatalf("%v and %v differ in their seed", a, b)
		}
	}
}

func TestSumsAddByPartAcrossLayouts(t *testing.T) {
	own := Part{Method: "m", Sums: []Array{Trajectories, {Name: "x", Shape: []int{2}}}}
	fine := own
	fine.Steps = Fine
	small, large := Layout{Batches: 1, Parts: []Part{own}}, Layout{Batches: 2, Parts: []Part{own, fine}}
	union, err := small.Union(large)
	if err != nil {
		t.Fatal(err)
	}
	all := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}
	union.Add(all, small, []float64{10, 20, 30})
	if !slices.Equal(all, []float64{11, 22, 33, 4, 5, 6, 7, 8, 9, 10, 11, 12}) {
		t.Errorf("got %v", all)
	}
	own.Facts = map[string][]int{"symmetries": {1}}
	if _, err := small.Union(Layout{Batches: 1, Parts: []Part{own}}); err == nil {
		t.Error("sums in different bases were joined")
	}
}

func TestALayoutMustDescribeItsSums(t *testing.T) {
	layout := func(shape ...int) string {
		return Layout{
			Batches: 2,
			Parts:   []Part{{Method: "m", Sums: []Array{Trajectories, {Name: "x", Shape: shape}}}},
		}.String()
	}
	if l, err := Parse(layout(2, 3), 14); err != nil || l.Width() != 7 {
		t.Errorf("%v, %v", l, err)
	}
	for _, text := range []string{
		"",
		"{}",
		layout(7),
		layout(-2, -3),
		layout(1<<62+3, 4, 3074457345618258603),
		`{"batches":14,"parts":[{"sums":[]}]}`,
	} {
		if _, err := Parse(text, 14); err == nil {
			t.Errorf("accepted %s", text)
		}
	}
}

// Run files list chunks by number, so these sizes are part of both formats.
func TestChunkSizesNeverChange(t *testing.T) {
	for chunk, want := range map[int64]int64{
		0: 32, 31: 32, 32: 64, 63: 64, 64: 128, 159: 512, 160: 1024, 1 << 40: 1024,
	} {
		if got := (Chunks{Block: 512}).Size(chunk); got != want {
			t.Errorf("chunk %d holds %d trajectories, not %d", chunk, got, want)
		}
	}
}
