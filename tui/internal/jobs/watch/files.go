package watch

import (
	"context"
	"errors"
	"os"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
)

// file is one version of a run file. A change on disk makes a new one.
type file struct {
	path    string
	shard   int // in an array
	version fileVersion

	progress engine.Progress
	readErr  error
	mergeErr error // why it cannot be merged with the files before it in its group
}

// fileVersion tells versions of a file apart without reading it.
type fileVersion struct {
	info os.FileInfo // nil if there is no file
	// inUse makes the end of a writer a change, since its last two saves may share a coarse time.
	inUse bool
}

func versionOf(path string) fileVersion {
	inUse := runfile.InUse(path) // before the file, so that a writer seen gone has made its last save
	info, _ := os.Stat(path)
	return fileVersion{info, inUse}
}

func (v fileVersion) same(other fileVersion) bool {
	if v.info == nil || other.info == nil {
		return v == other
	}
	return v.inUse == other.inUse && os.SameFile(v.info, other.info) &&
		v.info.ModTime().Equal(other.info.ModTime()) && v.info.Size() == other.info.Size() && v.info.Mode() == other.info.Mode()
}

// worthRetrying is true after a failure that is not the file's fault, such as a stale NFS handle.
func (f *file) worthRetrying() bool {
	_, badInput := errors.AsType[*quench.Error](f.readErr)
	return f.readErr != nil && !badInput
}

// group is neighbouring files, of which only the sum is kept. Groups are single files for as long as
// all fit in memory. Beyond that, a change in one file means reading its group again.
type group struct {
	files    []*file
	state    *engine.State // nil if no file is sound
	mergeErr error         // why it cannot be merged with the groups before it
}

// sumCache holds the sums of many files within a budget of memory.
type sumCache struct {
	budget int64
	read   func(*file) (*engine.State, error)

	groups   []*group
	fileSize int64 // of the largest sound file so far
	total    *engine.State
}

// update brings the total up to date with files, and reports whether anything had changed.
func (s *sumCache) update(ctx context.Context, files []*file) bool {
	kept := map[*file]*group{}
	for _, g := range s.groups {
		kept[g.files[0]] = g
	}
	before := len(s.groups)
	s.groups = nil
	changed := false
	for first := 0; first < len(files); {
		length := s.groupLength(len(files))
		members := files[first:min((first/length+1)*length, len(files))]
		first += len(members)
		g := kept[members[0]]
		delete(kept, members[0])
		if g == nil || !slices.Equal(g.files, members) {
			g, changed = s.readGroup(ctx, members), true
		}
		s.groups = append(s.groups, g)
	}
	if !changed && len(s.groups) == before {
		return false
	}
	s.sum()
	return true
}

// groupLength is a power of two, so that groups rarely shift as files arrive.
func (s *sumCache) groupLength(files int) int {
	length := 1
	for length < files && int64(files/length)*s.fileSize > s.budget {
		length *= 2
	}
	return length
}

func (s *sumCache) readGroup(ctx context.Context, files []*file) *group {
	g := &group{files: files}
	for _, f := range files {
		if f.version.info == nil || f.readErr != nil || ctx.Err() != nil {
			continue
		}
		state, err := s.read(f)
		f.readErr, f.mergeErr = err, nil
		if err != nil {
			continue
		}
		f.progress, s.fileSize = state.Progress(), max(s.fileSize, f.version.info.Size())
		if g.state == nil {
			g.state = state
			continue
		}
		merged, mergeErrs := mergeCompatible([]*engine.State{g.state, state})
		g.state, f.mergeErr = merged, errors.Join(mergeErrs...)
	}
	return g
}

func (s *sumCache) sum() {
	var states []*engine.State
	var groupOfState []*group
	for _, g := range s.groups {
		if g.state != nil {
			states, groupOfState = append(states, g.state), append(groupOfState, g)
		}
	}
	var mergeErrs []error
	s.total, mergeErrs = mergeCompatible(states)
	for i, g := range groupOfState {
		g.mergeErr = mergeErrs[i]
	}
}
