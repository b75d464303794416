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

	array    *slurm.Array // nil unless the folder is that of a job array
	goals    []int64      // of its shards
	records  []fileVersion
	arrayErr error
	queue    queueReader

	files    map[string]*file
	sums     sumCache
	snapshot *engine.Snapshot
	sumErr   error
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
		s.snapshot, s.sumErr = nil, nil
		if s.sums.total != nil {
			total := *s.sums.total
			if s.array != nil {
				asWholeRun(&total, s.array)
			}
			s.snapshot, s.sumErr = total.Snapshot()
		}
	}
	return s.view()
}

// list returns the same *file as last time for each that has not changed.
func (s *scanner) list() ([]*file, error) {
	dir, names := filepath.Dir(s.path), []string{filepath.Base(s.path)}
	if s.isFolder {
		s.loadArray()
		var err error
		names, err = candidates(s.path, s.array)
		if err != nil {
			return nil, err
		}
		dir = s.path
	}
	files := make([]*file, len(names))
	known := s.files
	s.files = make(map[string]*file, len(names))
	for i, name := range names {
		path := filepath.Join(dir, name)
		f, version := known[name], versionOf(path)
		if f == nil || !f.version.same(version) || f.worthRetrying() {
			f = &file{path: path, shard: i, version: version}
		}
		files[i], s.files[name] = f, f
	}
	return files, nil
}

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
	if err := state.Continues(s.array.Settings, engine.Shard{Index: f.shard, Count: s.array.Tasks}); err != nil {
		return nil, &quench.Error{File: f.path, Problem: fmt.Sprint("not a shard of this job array: ", err)}
	}
	return state, nil
}
