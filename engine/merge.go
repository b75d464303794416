package engine

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/quench"
)

// Merge returns the union of independent runs, each weighing as much as its samples, and changes
// none of them. It accepts different seeds and goals, and refuses other differences and repeated
// chunks with a *quench.Error. Many runs can be merged one at a time. The result continues on the
// first run's seed.
func Merge(states ...*State) (*State, error) {
	if len(states) == 0 {
		return nil, errors.New("there are no runs to merge")
	}
	merged := states[0].clone()
	if err := merged.checkChunks(); err != nil {
		return nil, err
	}
	for _, state := range states[1:] {
		if err := merged.absorb(state); err != nil {
			return nil, err
		}
	}
	return merged, nil
}

func (s *State) absorb(other *State) error {
	if err := differenceError(differences(other.Settings, s.Settings), "the runs before it"); err != nil {
		return err
	}
	if err := other.checkChunks(); err != nil {
		return err
	}
	if len(other.Sums) != len(s.Sums) {
		return fmt.Errorf("runs with the same settings hold %d and %d sums", len(s.Sums), len(other.Sums))
	}
	for _, theirs := range other.Chunks {
		for _, ours := range s.Chunks {
			if chunk, ok := ours.shared(theirs); ok {
				return &quench.Error{Key: "seed", Value: fmt.Sprint(ours.Seed),
					Problem: fmt.Sprintf("two of the runs hold the same chunks, from number %d on, and so the same trajectories; merge different seeds or shards", chunk)}
			}
		}
	}
	floats.Add(s.Sums, other.Sums)
	s.Chunks = joined(append(s.Chunks, other.Chunks...))
	done, _ := s.samples()
	s.Settings.Samples, s.Shard = max(s.Settings.Samples, other.Settings.Samples, done), Shard{}
	// The runs are taken to have gone side by side.
	s.Elapsed, s.CPU = max(s.Elapsed, other.Elapsed), s.CPU+other.CPU
	if s.WeissField == nil {
		s.WeissField = other.WeissField
	}
	return s.checkChunks()
}
