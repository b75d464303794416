//go:build unix

package runfile

import (
	"errors"
	"path/filepath"
	"syscall"
	"testing"
)

// A limit on file sizes fails a write part of the way through, as a full disk does.
func TestFailedSaveLeavesTheLastGoodFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "run")
	w := mustOpen(t, path)
	must(t, w.Save(madeUp(1)))

	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	err := w.Save(madeUp(make([]float64, 1<<18)...))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))

	if !errors.Is(err, syscall.EFBIG) || isBadInput(err) {
		t.Errorf("got %v, want a failure that gives its cause", err)
	}
	wantSums(t, path, 1)
	wantFolder(t, dir, ".run.lock", "run")
	must(t, w.Save(madeUp(2)))
	wantSums(t, path, 2)
}

func TestNamedPipeIsRefusedWithoutBlocking(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	_, readErr := Read(path)
	_, openErr := Open(path)
	if !errors.Is(readErr, ErrForeign) || !errors.Is(openErr, ErrForeign) {
		t.Errorf("got %v and %v", readErr, openErr)
	}
}
