package watch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
)

// maxUnmergedBytes is how many bytes of sums Load holds before it adds them up.
const maxUnmergedBytes = 64 << 20

// Files lists the run files at a path: itself, the shards of a job array, or all those in a folder.
// Missing counts the shards that are yet to be saved.
func Files(path string) (files []string, missing int, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, 0, nil //nolint:nilerr // reading the file says what is wrong with it
	}
	array, err := slurm.Load(path)
	if err != nil {
		return nil, 0, err
	}
	names, err := candidates(path, array)
	if err != nil {
		return nil, 0, err
	}

	for i, name := range names {
		file := filepath.Join(path, name)
		switch _, err := os.Stat(file); {
		case array != nil && errors.Is(err, os.ErrNotExist):
			if array.Goal(i) > 0 {
				missing++
			}
		case array != nil || !isUnrelatedFile(file, nil):
			files = append(files, file)
		}
	}
	if len(files) == 0 {
		return nil, 0, &quench.Error{File: path, Problem: "there is no run file in this folder yet"}
	}
	return files, missing, nil
}

// candidates names the files of a folder that may be runs. For an array, name i is shard i.
func candidates(dir string, array *slurm.Array) ([]string, error) {
	var names []string
	if array != nil {
		for shard := range array.Tasks {
			names = append(names, slurm.ShardName(shard))
		}
		return names, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, &quench.Error{File: dir, Problem: "cannot list the folder: " + errors.Unwrap(err).Error()}
	}
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return names, nil
}

// isUnrelatedFile is true of a log, a table or any other file that neither is nor claims to be a run.
// It reads the file unless it is given the error from doing so.
func isUnrelatedFile(path string, readErr error) bool {
	if filepath.Ext(path) == ".weiss" {
		return false
	}
	if readErr == nil {
		_, readErr = runfile.Read(path)
	}
	return errors.Is(readErr, runfile.ErrForeign)
}

// Load merges run files in their order, holding few of them at a time. It leaves none out: a file
// that is damaged, or does not go with those before it, is an error that names it.
func Load(files []string) (*engine.State, error) {
	var total *engine.State
	for len(files) > 0 {
		states, err := readSome(files)
		if err != nil {
			return nil, err
		}

		var mergeErrs []error
		total, mergeErrs = mergeOnto(total, states)
		if bad := slices.IndexFunc(mergeErrs, func(err error) bool { return err != nil }); bad >= 0 {
			return nil, &quench.Error{File: files[bad], Problem: mergeErrs[bad].Error()}
		}
		files = files[len(states):]
	}
	return total, nil
}

// readSome reads the first of the files, until their sums fill maxUnmergedBytes.
func readSome(files []string) ([]*engine.State, error) {
	const bytesPerSum = 8
	var states []*engine.State
	held := 0
	for _, file := range files {
		state, err := runfile.Read(file)
		if err != nil {
			return nil, err
		}
		states = append(states, state)
		held += bytesPerSum * len(state.Sums)
		if held >= maxUnmergedBytes {
			break
		}
	}
	return states, nil
}

// AsWholeRun makes the merged files of a folder stand for its whole run, also while only one shard has saved.
func AsWholeRun(merged *engine.State, dir string) error {
	array, err := slurm.Load(dir)
	asWholeRun(merged, array)
	return err
}

// asWholeRun takes the goal from the job array, if there is one: a shard's file has that of its last task.
func asWholeRun(merged *engine.State, array *slurm.Array) {
	merged.Shard = engine.Shard{}
	switch {
	case array == nil:
	case array.Settings.IsAverage():
		merged.Settings.Realizations = max(array.Settings.Realizations, merged.Settings.Realizations)
	default:
		merged.Settings.Samples = max(array.Settings.Samples, merged.Progress().Samples)
	}
}

// mergeOnto adds to a total, which may be nil, each state that goes with those before it, and says why
// for each that does not. The result is nil if there is nothing sound.
func mergeOnto(total *engine.State, states []*engine.State) (_ *engine.State, mergeErrs []error) {
	mergeErrs = make([]error, len(states))

	// Halving finds a few that do not fit among a thousand in a few dozen merges.
	var add func(from, to int)
	add = func(from, to int) {
		parts := states[from:to]
		if total != nil {
			parts = append([]*engine.State{total}, parts...)
		}
		switch merged, err := engine.Merge(parts...); {
		case err == nil:
			total = merged
		case to-from == 1 && total == nil:
			mergeErrs[from] = err
		case to-from == 1:
			mergeErrs[from] = fmt.Errorf("does not go with the files before it: %w", err)
		default:
			add(from, (from+to)/2)
			add((from+to)/2, to)
		}
	}

	if len(states) > 0 {
		add(0, len(states))
	}
	return total, mergeErrs
}
