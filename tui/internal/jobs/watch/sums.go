package watch

import (
	"context"
	"errors"
	"slices"

	"weiss/engine"
)

// partialSum is neighbouring files, of which only the sum is kept. Each has a single file for as long as
// all fit in memory. Beyond that, a change in one file means reading its neighbours again.
type partialSum struct {
	files    []*file
	state    *engine.State // nil if no file is sound
	mergeErr error         // why it cannot be merged with those before it
}

// sumCache holds the sums of many files within a budget of memory.
type sumCache struct {
	budget int64 // in bytes
	read   func(*file) (*engine.State, error)

	parts    []*partialSum
	fileSize int64 // of the largest sound file so far
	total    *engine.State
}

// update brings the total up to date with files, and reports whether anything had changed.
func (s *sumCache) update(ctx context.Context, files []*file) bool {
	byFirstFile := map[*file]*partialSum{}
	for _, part := range s.parts {
		byFirstFile[part.files[0]] = part
	}
	partsBefore := len(s.parts)
	s.parts = nil

	changed := false
	for first := 0; first < len(files); {
		length := s.filesPerPart(len(files)) // which may grow as files are read
		nextMultiple := (first/length + 1) * length
		neighbours := files[first:min(nextMultiple, len(files))]
		first += len(neighbours)

		part := byFirstFile[neighbours[0]]
		delete(byFirstFile, neighbours[0]) // so that a sum that is out of date can be freed
		if part == nil || !slices.Equal(part.files, neighbours) {
			part = s.readPart(ctx, neighbours)
			changed = true
		}
		s.parts = append(s.parts, part)
	}

	if !changed && len(s.parts) == partsBefore {
		return false
	}
	s.addParts()
	return true
}

// filesPerPart is a power of two, so that the parts rarely shift as files arrive.
func (s *sumCache) filesPerPart(files int) int {
	length := 1
	for length < files && int64(files/length)*s.fileSize > s.budget {
		length *= 2
	}
	return length
}

func (s *sumCache) readPart(ctx context.Context, files []*file) *partialSum {
	part := &partialSum{files: files}
	for _, f := range files {
		if !f.exists() || f.readErr != nil || ctx.Err() != nil {
			continue
		}
		f.mergeErr = nil
		state, err := s.read(f)
		if err != nil {
			f.readErr = err
			continue
		}

		f.progress = state.Progress()
		s.fileSize = max(s.fileSize, f.version.info.Size())
		f.mergeErr = part.add(state)
	}
	return part
}

func (p *partialSum) add(state *engine.State) error {
	if p.state == nil {
		p.state = state
		return nil
	}
	merged, mergeErrs := mergeOnto(nil, []*engine.State{p.state, state})
	p.state = merged
	return errors.Join(mergeErrs...)
}

func (s *sumCache) addParts() {
	sound := slices.DeleteFunc(slices.Clone(s.parts), func(part *partialSum) bool { return part.state == nil })
	states := make([]*engine.State, len(sound))
	for i, part := range sound {
		states[i] = part.state
	}

	total, mergeErrs := mergeOnto(nil, states)
	s.total = total
	for i, part := range sound {
		part.mergeErr = mergeErrs[i]
	}
}
