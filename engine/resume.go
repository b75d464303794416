package engine

import (
	"context"
	"fmt"
	"slices"

	"weiss/engine/internal/plan"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade/format1"
	"weiss/engine/quench"
)

// Continues returns nil if a run with these settings and shard may resume from s, or else a
// *quench.Error that names the difference. The samples may differ.
func (s *State) Continues(settings quench.Settings, shard Shard) error {
	_, err := s.continuation(settings, shard)
	return err
}

// continuation compiles the settings as a new run, if that would continue s.
func (s *State) continuation(settings quench.Settings, shard Shard) (*plan.Run, error) {
	if settings.IsAverage() && s.Settings.IsAverage() && !s.isBlank() { // samples that are done are kept
		settings.Samples = max(settings.Samples, s.Settings.Samples)
	}
	fresh, err := plan.New(plan.Adopt(settings, s.Settings, s.chosen()))
	if err != nil {
		return nil, err
	}
	if s.Settings.IsAverage() && s.IsRedoneBy(fresh.Settings) && settings.Realizations < s.draws() {
		problem := fmt.Sprintf(
			"with more samples would replace the %d saved draws by fewer; ask for as many",
			s.draws(),
		)
		return nil, &quench.Error{Key: "realizations", Value: settings.Get("realizations"), Problem: problem}
	}
	found := plan.Differences(fresh.Shown(), s.Settings)
	isSameQuench := !slices.ContainsFunc(found, plan.IsOfQuench)
	switch {
	case s.isBlank(): // nothing is lost by sampling it another way, whose step may round the rows differently
		found = slices.DeleteFunc(found, func(d quench.Difference) bool {
			return !plan.IsOfQuench(d) || d.Key == "every"
		})
	case fresh.NeedsPilots && isSameQuench && fresh.Wanted.Weiss == s.Settings.Weiss:
		// The saved step was given, and may be the one that pilots find.
		fresh, err = fresh.Choose(context.Background(), controlBy(context.Background(), func(float64) {}))
		if err != nil {
			return nil, err
		}
		found = plan.Differences(fresh.Settings, s.Settings)
	}

	for _, key := range []string{"seed", "realization"} {
		difference := quench.Difference{Key: key, Here: settings.Get(key), There: s.Settings.Get(key)}
		if difference.Here != difference.There && !slices.Contains(found, difference) {
			found = append(found, difference)
		}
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

// IsRedoneBy reports whether settings that continue s ask for more samples in each draw of an average. The columns of a
// draw are no sums to add to, so all are sampled again. Until it has as many draws as s, the run saves s.
func (s *State) IsRedoneBy(settings quench.Settings) bool {
	settings.Block = s.Settings.Block
	return !s.isBlank() && sums.ChunksOf(settings).Draw > s.work().Draw
}

// draws returns how many an average has done.
func (s *State) draws() int64 { return s.Progress().Samples / s.work().Draw }

// resume returns the run that continues s, and a copy of s with room for its sums.
func (s *State) resume(settings quench.Settings, shard Shard) (*plan.Run, *State, error) {
	fresh, err := s.continuation(settings, shard)
	if err != nil {
		return nil, nil, err
	}
	if s.isBlank() {
		return fresh, emptyState(fresh), nil
	}
	if s.IsRedoneBy(fresh.Settings) {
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
	state.Chunks = slices.Clone(s.Chunks)
	state.Elapsed = s.Elapsed
	state.CPU = s.CPU
	return compiled, state, nil
}
