package method

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
)

// A Set is the methods of one run, which between them give all the moments of its columns.
type Set struct {
	*Setup
	Layout  sums.Layout
	Methods []Method // of each part; parts that differ only in their steps share one

	// Amend, unless it is nil, may change each series that a method has read from a part.
	Amend func(sums.Part, *Series)
}

var errOtherObservables = errors.New("the run's sums are of other observables than its settings")

// NewSet builds the method of each part.
func NewSet(setup *Setup, layout sums.Layout, builders map[string]Builder) (*Set, error) {
	s := &Set{Setup: setup, Layout: layout}
	isMoment := map[string]bool{}
	for _, name := range setup.Columns.Moments {
		isMoment[name] = true
	}
	for i, part := range layout.Parts {
		if first := slices.IndexFunc(layout.Parts, part.DiffersOnlyInSteps); first < i {
			s.Methods = append(s.Methods, s.Methods[first])
			continue
		}
		build := builders[part.Method]
		if build == nil {
			return nil, fmt.Errorf("the run needs a newer weiss, which knows the method %q", part.Method)
		}
		if slices.ContainsFunc(part.Observe, func(name string) bool { return !isMoment[name] }) {
			return nil, errOtherObservables
		}
		built, err := build(setup, part)
		if err != nil {
			return nil, err
		}
		s.Methods = append(s.Methods, built)
	}
	return s, s.checkParts()
}

// checkParts refuses a layout that does not give each moment and the norm, at each of its kinds of step.
func (s *Set) checkParts() error {
	givers := map[sums.Steps]map[string]int{} // how many parts give each moment
	lacksNorm := false
	for _, part := range s.Layout.Parts {
		if givers[part.Steps] == nil {
			givers[part.Steps] = map[string]int{}
			lacksNorm = lacksNorm || !part.Has(LogWeights) // the first part of each kind gives it
		}
		for _, name := range part.Observe {
			givers[part.Steps][name]++
		}
	}

	own := givers[sums.Own]
	for _, name := range s.Columns.Moments {
		mayRepeat := name == model.Loschmidt // whose estimates are held against each other
		if own[name] == 0 || own[name] > 1 && !mayRepeat {
			return errOtherObservables
		}
	}
	hasCheck := len(givers) > 1
	checksAll := len(givers) == 3 && maps.Equal(own, givers[sums.Coarse]) && maps.Equal(own, givers[sums.Fine])
	if len(own) != len(s.Columns.Moments) || hasCheck && !checksAll {
		return errOtherObservables
	}
	if lacksNorm {
		return errors.New("the run has no sums for its norm")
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
