package sums

import (
	"errors"
	"slices"
)

// MostShards is the most parts that a run can be cut into.
const MostShards = 1_000_000

// Work is the chunks that a run, or one shard of it, has done and wants.
type Work struct {
	Chunks
	Seed          uint64
	Samples       int64 // the goal of the whole run, other seeds included
	Draws         Range // the goal of an average, in place of Samples, whatever seeds they are done on
	Shard, Shards int64
	Done          []Range
}

// Check must pass before the other methods are used on work from a file.
func (w *Work) Check() error {
	const mostChunks = 1 << 46
	total := int64(0)
	for _, r := range w.Done {
		total += min(r.Count, mostChunks)
		startsWell := 0 <= r.First && r.First <= mostChunks && 1 <= r.Stride && r.Stride <= MostShards
		if !startsWell || r.Count < 1 || r.Count > mostChunks/r.Stride || total > mostChunks {
			return errors.New("the run's list of chunks is out of range")
		}
	}
	return nil
}

// samplesDone counts all trajectories done, and those of them that come from other seeds.
func (w *Work) samplesDone() (all, foreign int64) {
	for _, done := range w.Done {
		samples := w.In(done)
		all += samples
		if done.Seed != w.Seed {
			foreign += samples
		}
	}
	return all, foreign
}

// wanted returns the chunks of the run's own seed that the shard has once it is complete.
func (w *Work) wanted() Range {
	if w.Draw > 0 {
		count := max(0, w.Draws.Count-w.Shard+w.Shards-1) / w.Shards
		return Range{Seed: w.Seed, First: w.Draws.First + w.Shard, Stride: w.Shards, Count: count}
	}
	_, foreign := w.samplesDone()
	count := (w.Count(w.Samples-foreign) - w.Shard + w.Shards - 1) / w.Shards
	return Range{Seed: w.Seed, First: w.Shard, Stride: w.Shards, Count: count}
}

// Progress returns the trajectories done, and how many there will be at the end.
func (w *Work) Progress() (done, goal int64) {
	done, foreign := w.samplesDone()
	if w.Draw > 0 && foreign > 0 {
		todo := w.Todo()
		goal = done
		for _, isLeft := todo.Next(); isLeft; _, isLeft = todo.Next() {
			goal += w.Draw
		}
		return done, goal
	}

	wanted := w.wanted()
	goal = foreign + w.In(wanted)
	for _, r := range w.Done { // chunks past the goal count too
		beforeGoal := max(0, wanted.end()-r.First+r.Stride-1) / r.Stride
		if r.Seed == w.Seed && beforeGoal < r.Count {
			goal += w.In(r.without(beforeGoal))
		}
	}
	return done, max(done, goal)
}

// Record notes that a chunk of the run's own seed is done.
func (w *Work) Record(chunk int64) {
	// A merge that lacks some shards has its gaps filled at the shards' stride.
	stride := w.Shards
	for i, r := range w.Done {
		if r.Seed != w.Seed {
			continue
		}
		if r.end() == chunk {
			w.Done[i].Count++
			return
		}
		stride = max(stride, r.Stride)
	}
	w.Done = append(w.Done, Range{Seed: w.Seed, First: chunk, Stride: stride, Count: 1})
}

// Shared returns a chunk that both have done, if there is one.
func (w *Work) Shared(other *Work) (seed uint64, chunk int64, ok bool) {
	for _, theirs := range other.Done {
		for _, ours := range w.Done {
			if chunk, count := ours.intersect(theirs); count > 0 {
				return ours.Seed, chunk, true
			}
		}
	}
	return 0, 0, false
}

// Holds reports whether every chunk that the other has done is done here too.
func (w *Work) Holds(other *Work) bool {
	for _, theirs := range other.Done {
		missing := theirs.Count
		for _, ours := range w.Done { // which never overlap
			_, count := ours.intersect(theirs)
			missing -= count
		}
		if missing > 0 {
			return false
		}
	}
	return true
}

// Absorb makes the work that of a whole run which has also done the other's. Its goal leaves room
// for the shards that it lacks.
func (w *Work) Absorb(other *Work) {
	w.Done = joined(slices.Concat(w.Done, other.Done))
	w.Shard, w.Shards = 0, 1
	if w.Draw > 0 {
		first := min(w.Draws.First, other.Draws.First)
		w.Draws = Range{First: first, Stride: 1, Count: max(w.Draws.end(), other.Draws.end()) - first}
		return
	}

	_, foreign := w.samplesDone()
	spanned := Range{Stride: 1}
	for _, r := range w.Done {
		if r.Seed == w.Seed {
			spanned.Count = max(spanned.Count, r.last()+1)
		}
	}
	w.Samples = max(w.Samples, other.Samples, foreign+w.In(spanned))
}

// Todo lists, in order, the chunks that a run still wants.
type Todo struct {
	wanted Range // shrinks from the front
	done   []Range
}

// Todo returns the chunks that are left now.
func (w *Work) Todo() Todo {
	todo := Todo{wanted: w.wanted(), done: slices.Clone(w.Done)}
	for i := 0; w.Draw > 0 && i < len(todo.done); i++ {
		todo.done[i].Seed = w.Seed
	}
	return todo
}

// AtMost bounds the number of chunks left.
func (t *Todo) AtMost() int64 { return t.wanted.Count }

// Next takes a chunk from the list.
func (t *Todo) Next() (chunk int64, ok bool) {
	for t.wanted.Count > 0 {
		chunk = t.wanted.First
		at := slices.IndexFunc(t.done, func(r Range) bool { return r.holds(t.wanted.Seed, chunk) })
		if at < 0 {
			t.wanted = t.wanted.without(1)
			return chunk, true
		}
		skip := int64(1)
		if done := t.done[at]; done.Stride == t.wanted.Stride { // so it holds all up to its end
			skip = (done.end() - chunk) / done.Stride
		}
		t.wanted = t.wanted.without(skip)
	}
	return 0, false
}
