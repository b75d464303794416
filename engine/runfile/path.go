package runfile

import (
	"os"
	"path/filepath"
	"runtime"
)

// resolve returns an absolute path without links, so that two names of a file share a lock and a save
// leaves a link a link. The file that a link points to need not exist yet.
func resolve(path string) string {
	chain := linkChain(path)
	return chain[len(chain)-1]
}

// linkChain lists a path, and each that its links lead to in turn.
func linkChain(path string) []string {
	const mostLinks = 40 // as in Linux, which then reports the loop
	var links []string
	for range mostLinks {
		// Split, unlike Dir, leaves "link/.." for EvalSymlinks to follow.
		dir, name := filepath.Split(path)
		dir, err := resolveFolder(dir)
		if err != nil {
			break // opening the path says what is wrong
		}
		path = filepath.Join(dir, name)

		target, err := retryRead(func() (string, error) { return os.Readlink(path) })
		if err != nil {
			break // it is no link
		}
		links = append(links, path)
		path = target
		if !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target
		}
	}
	return append(links, path)
}

func resolveFolder(dir string) (string, error) {
	dir, err := absolute(dir)
	if err != nil {
		return "", err
	}
	return retryRead(func() (string, error) { return filepath.EvalSymlinks(dir) })
}

// absolute leaves ".." in place. filepath.Abs would take it from $PWD as that is spelled, which may be a link.
// That is right only on Windows, which does the same.
func absolute(dir string) (string, error) {
	switch {
	case filepath.IsAbs(dir):
		return dir, nil
	case runtime.GOOS == "windows":
		return filepath.Abs(dir)
	}
	working, err := os.Getwd()
	return working + "/" + dir, err
}

func tempPath(path string) string { return hiddenBeside(path, ".tmp") }

func lockPath(path string) string { return hiddenBeside(path, ".lock") }

func hiddenBeside(path, suffix string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+suffix)
}
