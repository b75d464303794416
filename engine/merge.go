package engine

import (
	"errors"
	"fmt"
	"slices"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade"
)

// Merge returns the union of independent runs, each weighing as much as its samples, and changes
// none of them. It accepts different seeds and goals, and refuses other differences and repeated
// chunks with a *quench.Error. Many runs can be merged one at a time. The result continues on the
// first run's seed.
func Merge(states ...*State) (*State, error) {
	if len(states) == 0 {
		return nil, errors.New("there are no runs to merge")
	}
	if !slices.ContainsFunc(states, func(s *State) bool { return !s.isBlank() }) {
		return states[0].clone(), nil
	}
	states = slices.DeleteFunc(slices.Clone(states), (*State).isBlank)
	merged := states[0].clone()
	layout, all, err := merged.laidOut()
	if err != nil {
		return nil, err
	}
	merged.Sums = all
	for _, state := range states[1:] {
		layout, err = merged.absorb(layout, state)
		if err != nil {
			return nil, err
		}
	}
	merged.Layout = layout.String()
	return merged, nil
}

// absorb takes the layout of s.Sums, and returns the new one.
func (s *State) absorb(layout sums.Layout, other *State) (union sums.Layout, err error) {
	if err := plan.DifferenceError(plan.Differences(other.Settings, s.Settings), "the runs before it"); err != nil {
		return union, err
	}
	here, there := other.work().Draw, s.work().Draw
	if here != there {
		return union, refuse("samples", fmt.Sprint(here), fmt.Sprintf(
			"differs from the runs before it, which have %d for each draw; averages merge only if that is equal",
			there,
		))
	}
	otherLayout, others, err := other.laidOut()
	if err != nil {
		return union, err
	}
	work := s.work()
	if seed, chunk, ok := work.Shared(other.work()); ok {
		return union, refuse("seed", fmt.Sprint(seed), fmt.Sprintf(
			"two of the runs hold the same chunks, from number %d on, and so the same trajectories; "+
				"merge different seeds, shards or realizations", chunk))
	}
	if err := upgrade.CheckMergeable(layout, otherLayout); err != nil {
		return union, err
	}

	union, err = layout.Union(otherLayout)
	if err != nil {
		return union, err
	}
	if union.String() != layout.String() {
		rearranged := make([]float64, union.Batches*union.Width())
		union.Add(rearranged, layout, s.Sums)
		s.Sums = rearranged
	}
	union.Add(s.Sums, otherLayout, others)

	work.Absorb(other.work())
	s.setChunks(work)
	s.Settings.Samples = work.Samples
	s.Settings.Realization, s.Settings.Realizations = work.Draws.First, work.Draws.Count
	s.Shard = Shard{}
	s.Elapsed = max(s.Elapsed, other.Elapsed) // as if the runs went side by side
	s.CPU += other.CPU
	if s.WeissField == nil {
		s.WeissField = slices.Clone(other.WeissField)
	}
	return union, work.Check()
}

// Holds reports whether s has every trajectory of part, a run of the same quench.
func (s *State) Holds(part *State) bool {
	return s.checkChunks() == nil && part.checkChunks() == nil &&
		len(plan.Differences(part.Settings, s.Settings)) == 0 && s.work().Holds(part.work())
}
