//go:build unix

package runfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// failing is a system whose opens and renames, counted together from 1, fail when fails says so.
func failing(cause error, fails func(call int) bool) (s system, calls *int) {
	s, calls = thisSystem(), new(int)
	s.openFile = func(name string, flag int, mode fs.FileMode) (*os.File, error) {
		*calls++
		if fails(*calls) {
			return nil, &fs.PathError{Op: "open", Path: name, Err: cause}
		}
		return os.OpenFile(name, flag, mode)
	}
	s.rename = func(from, to string) error {
		*calls++
		if fails(*calls) {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: cause}
		}
		return os.Rename(from, to)
	}
	return s, calls
}

func TestStaleHandleAtAnyCallIsRetried(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		path := filepath.Join(dir, "run")
		for bad := 1; ; bad++ {
			s, calls := failing(syscall.ESTALE, func(call int) bool { return call == bad || call == bad+1 })
			w, err := s.open(path)
			must(t, err)
			must(t, w.Save(madeUp(float64(bad))))
			must(t, w.Close())
			state, err := s.read(path)
			must(t, err)
			if !slices.Equal(state.Sums, []float64{float64(bad)}) || bad > 1 && w.Existing() == nil {
				t.Errorf("a failure of call %d lost a save", bad)
			}
			wantFolder(t, dir, "run")
			if *calls < bad {
				return
			}
		}
	})
}

func TestRetriesEndAndSpareLastingErrors(t *testing.T) {
	for cause, want := range map[error]time.Duration{syscall.ESTALE: writeRetryTime, syscall.ENOSPC: 0} {
		synctest.Test(t, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "run")
			w := mustOpen(t, path)
			must(t, w.Save(madeUp(1)))
			w.system.rename = func(string, string) error { return cause }
			began := time.Now()
			if err := w.Save(madeUp(2)); !errors.Is(err, cause) || isBadInput(err) || time.Since(began) != want {
				t.Errorf("got %v after %v", err, time.Since(began))
			}
			wantSums(t, path, 1)
		})
	}
}

func TestRenameThatWasDoneButReportedMissing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	w.system.rename = func(from, to string) error {
		w.system.rename = os.Rename
		must(t, os.Rename(from, to))
		return os.Rename(from, to) // as when NFS repeats a request whose answer was lost
	}
	must(t, w.Save(madeUp(2)))
	wantSums(t, path, 2)
}

// asOtherUser may not open the present lock file for writing, nor for reading if it is private.
func asOtherUser(t *testing.T, path string, private bool) system {
	theirs, err := os.Open(lockPath(path)) // kept open, so that no new file gets its number
	must(t, err)
	t.Cleanup(func() { _ = theirs.Close() })
	s := thisSystem()
	s.openFile = func(name string, flag int, mode fs.FileMode) (*os.File, error) {
		if info, err := os.Stat(name); err == nil && isOpenAs(theirs, info) && (private || flag != os.O_RDONLY) {
			return nil, &fs.PathError{Op: "open", Path: name, Err: syscall.EACCES}
		}
		return os.OpenFile(name, flag, mode)
	}
	return s
}

func TestAnotherUsersLockCountsOnlyWhileTheyWork(t *testing.T) {
	for _, private := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "run")
			theirs := mustOpen(t, path)
			time.Sleep(leaseTime + time.Second)
			s := asOtherUser(t, path, private)
			if _, err := s.open(path); !errors.Is(err, ErrInUse) || !s.inUse(path) {
				t.Errorf("while they work, got %v", err)
			}
			must(t, errors.Join(theirs.Save(madeUp(1)), theirs.Close()))

			leaveLock(t, path, owner{host: s.host, pid: os.Getpid(), token: "x"})
			ours, err := asOtherUser(t, path, private).open(path)
			must(t, err)
			must(t, errors.Join(ours.Save(madeUp(2)), ours.Close()))
			wantSums(t, path, 2)
			wantFolder(t, dir, "run")
		})
	}
}

// onSMB gives descriptors that can neither read nor write a lock file, while another has it locked.
func onSMB() system {
	s := thisSystem()
	s.openFile = func(name string, flag int, mode fs.FileMode) (*os.File, error) {
		probe, err := os.Open(name)
		if err != nil || !strings.HasSuffix(name, ".lock") {
			_ = probe.Close()
			return os.OpenFile(name, flag, mode)
		}
		free, _ := tryLockInKernel(probe)
		unlockAndClose(probe)
		switch {
		case free:
		case flag == os.O_RDONLY:
			flag = os.O_WRONLY
		default:
			flag = os.O_RDONLY
		}
		return os.OpenFile(name, flag, mode)
	}
	return s
}

func TestLockedFileIsUsedThroughOneDescriptor(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "run")
	w, err := onSMB().open(path)
	must(t, err)
	must(t, w.Save(madeUp(1)))
	if _, err := onSMB().open(path); !errors.Is(err, ErrInUse) || !onSMB().inUse(path) {
		t.Errorf("a second writer got %v", err)
	}
	must(t, w.Close())
	wantFolder(t, dir, "run")
}

func TestLockRemovedByACleanerIsTakenAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	must(t, os.Remove(lockPath(path)))
	must(t, w.Save(madeUp(1)))
	if _, err := Open(path); !errors.Is(err, ErrInUse) {
		t.Errorf("a second writer got %v", err)
	}
}

func TestLinksLeadToFilesThatDoNotExistYet(t *testing.T) {
	home, scratch := t.TempDir(), t.TempDir()
	must(t, os.Mkdir(filepath.Join(scratch, "work"), 0o777))
	must(t, os.Symlink(filepath.Join(scratch, "work"), filepath.Join(home, "work")))
	t.Chdir(filepath.Join(home, "work"))
	targets := map[string]string{
		"first":  "second",
		"second": "../run",
		"csv":    filepath.Join(scratch, "table"),
		"loop":   "loop",
		"astray": "missing/run",
	}
	for link, target := range targets {
		must(t, os.Symlink(target, link))
	}
	must(t, mustOpen(t, "first").Save(madeUp(1)))
	must(t, WriteFile("csv", []byte("t"), 0o666))
	wantFolder(t, scratch, ".run.lock", "run", "table", "work")
	if _, err := Open("../run"); !errors.Is(err, ErrInUse) {
		t.Errorf("the file has two writers through its two names: %v", err)
	}
	for _, link := range []string{"loop", "astray"} {
		if _, err := Open(link); !isBadInput(err) || WriteFile(link, nil, 0o666) == nil {
			t.Errorf("%s: got %v", link, err)
		}
	}
	for _, link := range []string{"first", "second", "csv", "loop", "astray"} {
		if _, err := os.Readlink(link); err != nil {
			t.Errorf("%s is no longer a link: %v", link, err)
		}
	}
}
