package engine

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"weiss/engine/internal/estimate"
	"weiss/engine/quench"
)

// State is all that is needed to report, continue or merge a run: what a run file holds.
type State struct {
	Settings   quench.Settings // resolved; Samples is the goal of the whole run
	Shard      Shard
	Chunks     []ChunkRange  // the work done
	Elapsed    time.Duration // wall time
	CPU        time.Duration
	WeissField []float32 // the averaged field, if the run uses one and has found it
	Sums       []float64 // Settings.Batches equal stretches; docs/architecture.md gives their layout
}

func (b *blueprint) emptyState() *State {
	return &State{Settings: b.Settings, Sums: make([]float64, b.Settings.Batches*b.design.Width)}
}

func (b *blueprint) startingState(o Options) (*State, error) {
	state := b.emptyState()
	if o.Resume != nil {
		if err := o.Resume.continues(b.Settings, o.Shard); err != nil {
			return nil, err
		}
		if err := b.checkState(o.Resume); err != nil {
			return nil, err
		}
		state = o.Resume.clone()
	}
	state.Settings, state.Shard = b.Settings, o.Shard
	return state, nil
}

// clone shares the Weiss field and the settings' slices, which nothing changes.
func (s *State) clone() *State {
	clone := *s
	clone.Chunks, clone.Sums = slices.Clone(s.Chunks), slices.Clone(s.Sums)
	return &clone
}

func (s *State) chunks() estimate.Chunks { return estimate.Chunks{Block: max(1, s.Settings.Block)} }

// samples counts the trajectories done, and those of them that come from other seeds.
func (s *State) samples() (all, foreign int64) {
	for _, done := range s.Chunks {
		samples := s.chunks().Samples(done.First, done.Stride, done.Count)
		all += samples
		if done.Seed != s.Settings.Seed {
			foreign += samples
		}
	}
	return all, foreign
}

// wanted returns the chunks of the state's own seed that its shard has once it is complete.
func (s *State) wanted() ChunkRange {
	_, foreign := s.samples()
	first, stride := int64(s.Shard.Index), s.Shard.stride()
	count := (s.chunks().Count(s.Settings.Samples-foreign) - first + stride - 1) / stride
	return ChunkRange{Seed: s.Settings.Seed, First: first, Stride: stride, Count: count}
}

// Progress is cheap and does not look at Sums. Its Status is Complete or Interrupted.
func (s *State) Progress() Progress {
	p := Progress{Status: Interrupted, Elapsed: s.Elapsed, CPU: s.CPU}
	if s.checkChunks() != nil {
		return p
	}
	done, foreign := s.samples()
	wanted := s.wanted()
	p.Samples, p.Goal = done, max(done, foreign+s.chunks().Samples(wanted.First, wanted.Stride, wanted.Count))
	if p.Samples == p.Goal {
		p.Status = Complete
	}
	if s.WeissField != nil {
		p.Prepared = 1
	}
	if s.Elapsed > 0 {
		p.Rate = float64(done) / s.Elapsed.Seconds()
	}
	p.forecastRemaining()
	return p
}

// Snapshot computes the results. It fails on a State that is inconsistent.
func (s *State) Snapshot() (*Snapshot, error) {
	b, err := newBlueprint(s.Settings)
	if err != nil {
		return nil, err
	}
	if err := b.checkState(s); err != nil {
		return nil, err
	}
	return newReporter(b).snapshot(s.Sums, s.Progress()), nil
}

func (b *blueprint) checkState(s *State) error {
	if err := s.checkChunks(); err != nil {
		return err
	}
	if len(differences(s.Settings, b.Settings)) > 0 {
		return errors.New("the run's settings leave defaults open")
	}
	if want := b.Settings.Batches * b.design.Width; len(s.Sums) != want {
		return fmt.Errorf("the run holds %d sums where its settings need %d", len(s.Sums), want)
	}
	done, _ := s.samples()
	if (done > 0 || s.WeissField != nil) && int64(len(s.WeissField)) != b.fieldLength() {
		return fmt.Errorf("the run's Weiss field has %d values where its settings need %d", len(s.WeissField), b.fieldLength())
	}
	summed := 0.0
	for batch := range slices.Chunk(s.Sums, b.design.Width) {
		summed += max(0, batch[0])
	}
	if summed != float64(done) {
		return fmt.Errorf("the run's sums hold %g samples but its chunks %d", summed, done)
	}
	return nil
}

// Continues returns nil if a run with these settings and shard may resume from s, or else a
// *quench.Error that names the difference. The samples may differ.
func (s *State) Continues(settings quench.Settings, shard Shard) error {
	plan, err := Resolve(settings)
	if err != nil {
		return err
	}
	return s.continues(plan.Settings, shard)
}

func (s *State) continues(resolved quench.Settings, shard Shard) error {
	found := differences(resolved, s.Settings)
	if resolved.Seed != s.Settings.Seed {
		found = append(found, quench.Difference{Key: "seed", Here: resolved.Get("seed"), There: s.Settings.Get("seed")})
	}
	if shard.String() != s.Shard.String() {
		found = append(found, quench.Difference{Key: "shard", Here: shard.String(), There: s.Shard.String()})
	}
	return differenceError(found, "the saved run")
}

// differences lists the resolved settings, other than the seed, that change what the sums mean.
func differences(here, there quench.Settings) []quench.Difference {
	found := slices.DeleteFunc(here.Differences(there), func(d quench.Difference) bool {
		return slices.Contains([]string{"about", "samples", "seed", "paper"}, d.Key)
	})
	if len(found) == 1 && found[0].Key == "method" { // it only sets defaults
		return nil
	}
	return found
}

func differenceError(found []quench.Difference, other string) error {
	if len(found) == 0 {
		return nil
	}
	problem := fmt.Sprintf("differs from %s, which has %s = %.60s", other, found[0].Key, found[0].There)
	for _, d := range found[1:] {
		problem += fmt.Sprintf("; %s is %.60s here and %.60s there", d.Key, d.Here, d.There)
	}
	return &quench.Error{Key: found[0].Key, Value: found[0].Here, Problem: problem}
}
