package watch

import (
	"errors"
	"os"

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
	mergeErr error // why it cannot be merged with the files before it in its partial sum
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
	return fileVersion{info: info, inUse: inUse}
}

func (v fileVersion) same(other fileVersion) bool {
	if v.info == nil || other.info == nil {
		return v == other
	}
	return v.inUse == other.inUse &&
		os.SameFile(v.info, other.info) &&
		v.info.ModTime().Equal(other.info.ModTime()) &&
		v.info.Size() == other.info.Size() &&
		v.info.Mode() == other.info.Mode()
}

func (f *file) exists() bool { return f.version.info != nil }

// worthRetrying is true after a failure that is not the file's fault, such as a stale NFS handle.
func (f *file) worthRetrying() bool {
	_, badInput := errors.AsType[*quench.Error](f.readErr)
	return f.readErr != nil && !badInput
}
