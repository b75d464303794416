package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
)

// memoryBudget is the most that is kept of the files' sums.
const memoryBudget = 64 << 20

// scanner looks at a path again and again, and reads only what has changed.
type scanner struct {
	path     string
	isFolder bool

	queueing
	goals    []int64       // of the array's shards
	records  []fileVersion // of the files that array was loaded from
	arrayErr error

	files    map[string]*file // by name
	sums     sumCache
	snapshot *engine.Snapshot
	sumErr   error // from working out the snapshot
}

// newScanner fails on a path that is missing, or a single file that cannot be read.
func newScanner(path string) (*scanner, error) {
	info, err := os.Stat(path)
	s := &scanner{path: path, isFolder: err == nil && info.IsDir()}
	s.sums = sumCache{budget: memoryBudget, read: s.read}
	if s.isFolder {
		return s, nil
	}
	_, err = runfile.Read(path)
	return s, err
}

func (s *scanner) scan(ctx context.Context) *View {
	files, err := s.list()
	if err != nil {
		return &View{Problem: describe(err)}
	}
	if s.sums.update(ctx, files) {
		s.snapshot, s.sumErr = s.snapshotOfTotal()
	}
	return s.view()
}

func (s *scanner) fileCount() int { return len(s.files) }

func (s *scanner) snapshotOfTotal() (*engine.Snapshot, error) {
	if s.sums.total == nil {
		return nil, nil
	}
	total := *s.sums.total
	if s.array != nil {
		asWholeRun(&total, s.array)
	}
	return total.Snapshot()
}

// list returns the same *file as last time for each that has not changed.
func (s *scanner) list() ([]*file, error) {
	dir, names, err := s.names()
	if err != nil {
		return nil, err
	}

	known := s.files
	s.files = make(map[string]*file, len(names))
	files := make([]*file, len(names))
	for i, name := range names {
		path := filepath.Join(dir, name)
		version := versionOf(path)
		f := known[name]
		if f == nil || !f.version.same(version) || f.worthRetrying() {
			f = &file{path: path, shard: i, version: version}
		}
		files[i] = f
		s.files[name] = f
	}
	return files, nil
}

func (s *scanner) names() (dir string, names []string, err error) {
	if !s.isFolder {
		return filepath.Dir(s.path), []string{filepath.Base(s.path)}, nil
	}
	s.loadArray()
	names, err = candidates(s.path, s.array)
	return s.path, names, err
}

// loadArray reads the folder's job array again if its records have changed.
func (s *scanner) loadArray() {
	var records []fileVersion
	for _, path := range slurm.Records(s.path) {
		records = append(records, versionOf(path))
	}
	if s.arrayErr == nil && slices.EqualFunc(records, s.records, fileVersion.same) {
		return
	}

	before := s.array
	s.records = records
	s.array, s.arrayErr = slurm.Load(s.path)
	if s.array == nil {
		return
	}

	if before == nil || before.Tasks != s.array.Tasks || before.Settings.TOML() != s.array.Settings.TOML() {
		s.files = nil // they were judged against other settings
	}
	s.goals = make([]int64, s.array.Tasks)
	for shard := range s.goals {
		s.goals[shard] = s.array.Goal(shard)
	}
}

func (s *scanner) read(f *file) (*engine.State, error) {
	state, err := runfile.Read(f.path)
	if err != nil || s.array == nil {
		return state, err
	}
	shard := engine.Shard{Index: f.shard, Count: s.array.Tasks}
	if err := state.Continues(s.array.Settings, shard); err != nil {
		return nil, &quench.Error{File: f.path, Problem: fmt.Sprint("not a shard of this job array: ", err)}
	}
	return state, nil
}
