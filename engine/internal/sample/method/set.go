package method

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
)

// A Set is the methods of one run, which between them give all the moments of its columns.
type Set struct {
	*Setup
	Layout  sums.Layout
	Methods []Method // of each part; parts that differ only in their steps share one
}

var errOtherObservables = errors.New("the run's sums are of other observables than its settings")

// NewSet builds the method of each part.
func NewSet(setup *Setup, layout sums.Layout, builders map[string]Builder) (*Set, error) {
	s := &Set{Setup: setup, Layout: layout}
	s.OldErrorBars = layout.OldErrorBars()
	observed := map[sums.Steps]map[string]int{}
	isMoment := map[string]bool{}
	for _, name := range setup.Columns.Moments {
		isMoment[name] = true
	}
	for i, part := range layout.Parts {
		if observed[part.Steps] == nil {
			observed[part.Steps] = map[string]int{}
		}
		for _, name := range part.Observe {
			observed[part.Steps][name]++
		}
		if first := slices.IndexFunc(layout.Parts, part.DiffersOnlyInSteps); first < i {
			s.Methods = append(s.Methods, s.Methods[first])
			continue
		}
		if builders[part.Method] == nil {
			return nil, fmt.Errorf("the run needs a newer weiss, which knows the method %q", part.Method)
		}
		if slices.ContainsFunc(part.Observe, func(name string) bool { return !isMoment[name] }) {
			return nil, errOtherObservables
		}
		built, err := builders[part.Method](setup, part)
		if err != nil {
			return nil, err
		}
		s.Methods = append(s.Methods, built)
	}
	return s, s.checkObserved(observed)
}

// checkObserved takes how many parts give each observable at each kind of step.
func (s *Set) checkObserved(observed map[sums.Steps]map[string]int) error {
	own, checks := observed[sums.Own], len(observed) > 1
	lacking := func(name string) bool { return own[name] == 0 || own[name] > 1 && name != model.Loschmidt }
	if len(own) != len(s.Columns.Moments) || slices.ContainsFunc(s.Columns.Moments, lacking) ||
		checks && (len(observed) != 3 || !maps.Equal(own, observed[sums.Coarse]) || !maps.Equal(own, observed[sums.Fine])) {
		return errOtherObservables
	}
	// The first part at each kind of step gives the norm.
	for steps := range observed {
		first := slices.IndexFunc(s.Layout.Parts, func(p sums.Part) bool { return p.Steps == steps })
		if !s.Layout.Parts[first].Has(LogWeights) {
			return errors.New("the run has no sums for its norm")
		}
	}
	return nil
}

func (s *Set) distinct() []Method {
	var methods []Method
	for _, m := range s.Methods {
		if !slices.Contains(methods, m) {
			methods = append(methods, m)
		}
	}
	return methods
}

// Memory estimates the bytes that one ChunkSampler takes, and those that all share.
func (s *Set) Memory() (sampler, shared int64) {
	for _, m := range s.Methods {
		bytes, _ := m.Memory()
		sampler += bytes
	}
	for _, m := range s.distinct() {
		_, bytes := m.Memory()
		shared += bytes
	}
	return sampler, shared
}

// Prepare chooses the kernels, factors the noise and prepares the methods.
func (s *Set) Prepare(ctx context.Context, control Control) error {
	if err := s.PrepareNoise(ctx); err != nil {
		return err
	}
	for _, m := range s.distinct() {
		if err := parallel.Guard(func() error { return m.Prepare(ctx, control) }); err != nil {
			return err
		}
	}
	for _, m := range s.distinct() {
		if taker, ok := m.(RowTaker); ok {
			s.skipRows(taker.TakenRows())
		}
	}
	return ctx.Err()
}

// skipRows tells the methods that can skip rows which ones another has taken.
func (s *Set) skipRows(taken []bool) {
	for _, m := range s.distinct() {
		if skipper, ok := m.(RowSkipper); ok {
			skipper.SkipRows(taken)
		}
	}
}

// PrepareNoise chooses the kernels and factors the noise, unless that is done.
func (s *Setup) PrepareNoise(ctx context.Context) error {
	if s.Tier != nil {
		return nil
	}
	tier, err := kernel.Choose()
	if err != nil {
		return err
	}
	// A diagonalisation cannot be interrupted, so a cancelled one is left to finish unheard.
	factored := make(chan error, 1)
	go func() {
		factored <- parallel.Tasks(ctx, len(s.Channels), func(i int) error { return s.Channels[i].Factor(s.Settings.Noise) })
	}()
	select {
	case err = <-factored:
		if err == nil {
			s.Tier = tier
		}
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// A ChunkSampler computes the sums of chunks, for one goroutine. After its first chunk of the
// largest size it allocates nothing.
type ChunkSampler struct {
	set      *Set
	samplers []Sampler
}

// NewChunkSampler needs a prepared set.
func (s *Set) NewChunkSampler() *ChunkSampler {
	c := &ChunkSampler{set: s}
	for i, m := range s.Methods {
		c.samplers = append(c.samplers, m.NewSampler(s.Layout.Parts[i].Steps))
	}
	return c
}

// Sample sets into, of the layout's Width, to the sums of a chunk. It asks proceed every few
// milliseconds, and gives up if that says no.
func (c *ChunkSampler) Sample(chunk int64, into []float64, proceed func() bool) bool {
	clear(into)
	settings, chunks := &c.set.Settings, sums.Chunks{Block: c.set.Settings.Block}
	for i, sampler := range c.samplers {
		size, key := chunks.Size(chunk), noise.Key{Seed: settings.Seed, Chunk: chunk}
		if c.set.Layout.Parts[i].Steps != sums.Own {
			size, key.Check = chunks.Checked(chunk, settings.CheckStep), true
		}
		part := c.set.Layout.Slice(into, i)
		part[0] = float64(size)
		if size > 0 && !sampler.Sample(key, int(size), part, proceed) {
			return false
		}
	}
	return true
}
