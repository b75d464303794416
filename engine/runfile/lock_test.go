package runfile

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// withoutLocks is a host on a file system that has no flock.
func withoutLocks(host string) system {
	s := thisSystem()
	s.host, s.tryLock = host, func(*os.File) (bool, error) { return false, syscall.ENOSYS }
	return s
}

func TestSecondWriterIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	_, err := Open(path)
	if !errors.Is(err, ErrInUse) || !strings.Contains(err.Error(), fmt.Sprint("process ", os.Getpid())) {
		t.Errorf("got %v", err)
	}
	if !InUse(path) {
		t.Error("not in use while open")
	}
	must(t, w.Save(madeUp(1)))
	must(t, w.Close())
	if InUse(path) {
		t.Error("in use after closing")
	}
}

func TestRivalsNeverHoldTheLockTogether(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	var holders, turns atomic.Int32
	var rivals sync.WaitGroup
	for range 4 {
		rivals.Go(func() {
			for range 300 {
				held, err := acquire(path, thisSystem())
				if err != nil {
					continue
				}
				if holders.Add(1) > 1 || held.check() != nil {
					t.Error("two holders")
				}
				turns.Add(1)
				holders.Add(-1)
				if err := held.release(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	rivals.Wait()
	if turns.Load() == 0 {
		t.Error("nobody had the lock")
	}
}

// leaveLock leaves the lock file of a writer that was killed just now.
func leaveLock(t *testing.T, path string, dead owner) {
	t.Helper()
	file, err := os.OpenFile(lockPath(path), os.O_WRONLY|os.O_CREATE, 0o666)
	must(t, err)
	must(t, errors.Join(dead.write(file), file.Close()))
	must(t, os.Chtimes(lockPath(path), time.Now(), time.Now()))
}

func TestKilledWritersLockIsTakenOver(t *testing.T) {
	exited := exec.Command(os.Args[0], "-test.list=^$")
	must(t, exited.Run())
	here := thisSystem()
	for name, c := range map[string]struct {
		dead   owner
		system system
		wait   time.Duration
	}{
		"same host, pid in use again": {
			dead:   owner{host: here.host, pid: os.Getpid(), token: "x"},
			system: here,
		},
		"same host, no flock": {
			dead:   owner{host: "a", pid: exited.Process.Pid, token: "x"},
			system: withoutLocks("a"),
		},
		"other host": {
			dead:   owner{host: "far away", pid: 1, token: "x"},
			system: here,
			wait:   leaseTime,
		},
		"other host, no flock": {
			dead:   owner{host: "b", pid: exited.Process.Pid, token: "x"},
			system: withoutLocks("a"),
			wait:   leaseTime,
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "run")
			leaveLock(t, path, c.dead)
			began := time.Now()
			held, err := acquire(path, c.system)
			must(t, err)
			if waited := time.Since(began); waited.Round(time.Second) != c.wait {
				t.Errorf("%s: waited %v, want %v", name, waited, c.wait)
			}
			must(t, held.check())
			must(t, held.release())
			wantFolder(t, dir)
		})
	}
}

func TestLeaseGuardsWhereTheKernelDoesNot(t *testing.T) {
	// Where flock is kept per host, a rival elsewhere gets it too, as thisSystem does here.
	for _, rival := range []system{withoutLocks("a"), withoutLocks("b"), thisSystem()} {
		synctest.Test(t, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "run")
			held, err := acquire(path, withoutLocks("a"))
			must(t, err)
			time.Sleep(3*leaseTime + time.Second)
			if _, err := acquire(path, rival); !errors.Is(err, ErrInUse) {
				t.Errorf("a rival on %s got %v", rival.host, err)
			}
			must(t, held.check())
			must(t, held.release())
		})
	}
}

func TestWriterThatLostItsLeaseStopsSaving(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "run")
	w := mustOpen(t, path)
	must(t, w.Save(madeUp(1)))
	leaveLock(t, path, owner{host: "b", pid: 42, token: "x"})
	if err := w.Save(madeUp(2)); !errors.Is(err, ErrInUse) {
		t.Errorf("got %v", err)
	}
	must(t, w.Close())
	wantSums(t, path, 1)
	wantFolder(t, dir, ".run.lock", "run")
}
