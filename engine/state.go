package engine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade/format1"
	"weiss/engine/quench"
)

// State is all that is needed to report, continue or merge a run: what a run file holds.
type State struct {
	// Settings are resolved, unless the run stopped during its pilots. Samples is the goal of the whole run,
	// or of each of its draws.
	Settings   quench.Settings
	Shard      Shard
	Chunks     []ChunkRange  // the work done
	Elapsed    time.Duration // wall time
	CPU        time.Duration
	WeissField []float32 // the averaged field, if the run uses one and has found it
	Sums       []float64 // an equal stretch for each batch

	// Layout names the methods and the arrays in Sums, in the JSON that package runfile describes. Without it
	// Sums is in the order of format 1.
	Layout string
}

// ChunkRange is chunks First, First+Stride, … (Count of them) of one seed.
type ChunkRange struct {
	Seed                 uint64
	First, Stride, Count int64
}

func emptyState(compiled *plan.Run) *State {
	if compiled.NeedsPilots {
		return &State{Settings: compiled.Wanted}
	}
	layout := compiled.Layout
	return &State{
		Settings:   compiled.Settings,
		WeissField: slices.Clone(compiled.WeissField),
		Layout:     layout.String(),
		Sums:       make([]float64, layout.Batches*layout.Width()),
	}
}

func (s *State) clone() *State {
	clone := *s
	clone.Settings = s.Settings.Clone()
	clone.Chunks = slices.Clone(s.Chunks)
	clone.WeissField = slices.Clone(s.WeissField)
	clone.Sums = cloneInPieces(s.Sums)
	return &clone
}

// cloneInPieces is slices.Clone, whose one long copy would hold up the collector, and with it signals.
func cloneInPieces(values []float64) []float64 {
	const piece = 1 << 18
	if values == nil {
		return nil
	}
	clone := make([]float64, len(values))
	for first := 0; first < len(values); first += piece {
		copy(clone[first:], values[first:min(first+piece, len(values))])
	}
	return clone
}

// isBlank reports whether the run stopped before its pilots had chosen a method.
func (s *State) isBlank() bool { return len(s.Sums) == 0 && len(s.Chunks) == 0 && s.Layout == "" }

func (s *State) work() *sums.Work {
	w := &sums.Work{
		Chunks:  sums.ChunksOf(s.Settings),
		Draws:   sums.Range{First: s.Settings.Realization, Stride: 1, Count: s.Settings.Realizations},
		Seed:    s.Settings.Seed,
		Samples: s.Settings.Samples,
		Shard:   int64(s.Shard.Index),
		Shards:  s.Shard.stride(),
	}
	for _, done := range s.Chunks {
		w.Done = append(w.Done, sums.Range(done))
	}
	return w
}

func (s *State) setChunks(w *sums.Work) {
	s.Chunks = nil
	for _, done := range w.Done {
		s.Chunks = append(s.Chunks, ChunkRange(done))
	}
}

func (s *State) checkChunks() error {
	if err := s.work().Check(); err != nil {
		return err
	}
	return s.Shard.check()
}

// Progress is cheap and does not look at Sums. Its Status is Complete or Interrupted.
func (s *State) Progress() Progress {
	p := Progress{Status: Interrupted, Elapsed: s.Elapsed, CPU: s.CPU}
	if s.checkChunks() != nil {
		return p
	}
	p.Samples, p.Goal = s.work().Progress()
	if p.Samples == p.Goal {
		p.Status = Complete
	}
	if s.WeissField != nil {
		p.Prepared = 1
	}
	if s.Elapsed > 0 {
		p.Rate = float64(p.Samples) / s.Elapsed.Seconds()
	}
	p.forecastRemaining()
	return p
}

// Snapshot computes the results. It fails on a State that is inconsistent.
func (s *State) Snapshot() (*Snapshot, error) {
	compiled, all, err := s.reopen()
	if err != nil {
		return nil, err
	}
	report, err := judge(context.Background(), compiled, all, s.Progress())
	if err != nil {
		return nil, err
	}
	return snapshotOf(compiled, report, s.Progress()), nil
}

func (s *State) reopen() (compiled *plan.Run, all []float64, err error) {
	if s.isBlank() {
		compiled, err = plan.New(s.Settings)
		return compiled, nil, err
	}
	layout, all, err := s.laidOut()
	if err != nil {
		return nil, nil, err
	}
	compiled, err = s.compile(s.Settings, layout)
	return compiled, all, err
}

// laidOut returns the layout and the sums in its order, which may be s.Sums itself.
func (s *State) laidOut() (layout sums.Layout, all []float64, err error) {
	if err := s.checkChunks(); err != nil {
		return layout, nil, err
	}
	all = s.Sums
	if s.Layout == "" {
		layout, all, err = format1.Convert(s.Settings, s.Sums)
	} else {
		layout, err = sums.Parse(s.Layout, len(s.Sums))
	}
	if err != nil {
		return layout, nil, err
	}
	summed := 0.0
	for _, batch := range layout.Filled(all, 0) {
		summed += batch[0]
	}
	if done := s.Progress().Samples; summed != float64(done) {
		return layout, nil, fmt.Errorf("the run's sums hold %g samples but its chunks %d", summed, done)
	}
	return layout, all, nil
}

// compile takes the state's settings, or ones that continue it.
func (s *State) compile(settings quench.Settings, layout sums.Layout) (*plan.Run, error) {
	compiled, err := plan.Reopen(settings, layout)
	if err != nil {
		return nil, err
	}
	want := compiled.WeissFieldLength()
	isPrepared := len(s.Chunks) > 0 || s.WeissField != nil
	if isPrepared && int64(len(s.WeissField)) != want {
		return nil, fmt.Errorf(
			"the run's Weiss field has %d values where its settings need %d",
			len(s.WeissField),
			want,
		)
	}
	compiled.WeissField = slices.Clone(s.WeissField)
	return compiled, nil
}
