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
	Settings   quench.Settings // resolved, unless the run stopped during its pilots; Samples is the goal of the whole run
	Shard      Shard
	Chunks     []ChunkRange  // the work done
	Elapsed    time.Duration // wall time
	CPU        time.Duration
	WeissField []float32 // the averaged field, if the run uses one and has found it
	Sums       []float64 // an equal stretch for each batch

	// Layout names the methods and the arrays in Sums, in the JSON of docs/run-files.md. Without it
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
	return &State{Settings: compiled.Settings, WeissField: slices.Clone(compiled.WeissField), Layout: layout.String(), Sums: make([]float64, layout.Batches*layout.Width())}
}

func (s *State) clone() *State {
	clone := *s
	clone.Chunks, clone.Sums = slices.Clone(s.Chunks), cloneInPieces(s.Sums)
	clone.Settings, clone.WeissField = s.Settings.Clone(), slices.Clone(s.WeissField)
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
		Chunks: sums.Chunks{Block: max(1, s.Settings.Block)}, Seed: s.Settings.Seed, Samples: s.Settings.Samples,
		Shard: int64(s.Shard.Index), Shards: s.Shard.stride(),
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
	if want := compiled.WeissFieldLength(); (len(s.Chunks) > 0 || s.WeissField != nil) && int64(len(s.WeissField)) != want {
		return nil, fmt.Errorf("the run's Weiss field has %d values where its settings need %d", len(s.WeissField), want)
	}
	compiled.WeissField = slices.Clone(s.WeissField)
	return compiled, nil
}

// Continues returns nil if a run with these settings and shard may resume from s, or else a
// *quench.Error that names the difference. The samples may differ.
func (s *State) Continues(settings quench.Settings, shard Shard) error {
	_, err := s.continuation(settings, shard)
	return err
}

// continuation compiles the settings as a new run, if that would continue s.
func (s *State) continuation(settings quench.Settings, shard Shard) (*plan.Run, error) {
	fresh, err := plan.New(plan.Adopt(settings, s.Settings, s.chosen()))
	if err != nil {
		return nil, err
	}
	found := plan.Differences(fresh.Shown(), s.Settings)
	switch onlyChoices := !slices.ContainsFunc(found, plan.IsOfQuench); {
	case s.isBlank(): // nothing is lost by sampling it another way
		found = slices.DeleteFunc(found, func(d quench.Difference) bool { return !plan.IsOfQuench(d) || d.Key == "every" })
	case fresh.NeedsPilots && onlyChoices && fresh.Wanted.Weiss == s.Settings.Weiss: // the saved step was given, and may be the one that pilots find
		fresh, err = fresh.Choose(context.Background(), controlBy(context.Background(), func(float64) {}))
		if err != nil {
			return nil, err
		}
		found = plan.Differences(fresh.Settings, s.Settings)
	}
	if settings.Seed != s.Settings.Seed {
		found = append(found, quench.Difference{Key: "seed", Here: settings.Get("seed"), There: s.Settings.Get("seed")})
	}
	if shard.String() != s.Shard.String() {
		found = append(found, quench.Difference{Key: "shard", Here: shard.String(), There: s.Shard.String()})
	}
	return fresh, plan.DifferenceError(found, "the saved run")
}

func (s *State) chosen() []string {
	if s.Layout == "" {
		return format1.Chosen()
	}
	layout, _ := sums.Parse(s.Layout, len(s.Sums)) // a bad one is refused where the sums are read
	return layout.Chosen
}

// resume returns the run that continues s, and a copy of s with room for its sums.
func (s *State) resume(settings quench.Settings, shard Shard) (*plan.Run, *State, error) {
	fresh, err := s.continuation(settings, shard)
	if err != nil {
		return nil, nil, err
	}
	if s.isBlank() {
		return fresh, emptyState(fresh), nil
	}
	saved, all, err := s.laidOut()
	if err != nil {
		return nil, nil, err
	}
	compiled, err := s.compile(fresh.Settings, saved.Extended(fresh.Layout))
	if err != nil {
		return nil, nil, err
	}
	state := emptyState(compiled)
	compiled.Layout.Add(state.Sums, saved, all)
	state.Chunks, state.Elapsed, state.CPU = slices.Clone(s.Chunks), s.Elapsed, s.CPU
	return compiled, state, nil
}
