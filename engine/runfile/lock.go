package runfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// lock is a hidden file beside the run file, held in two ways. The kernel's lock on it is exact, and
// ends with the process. But some shared file systems have no such locks, and others keep them per
// host without saying so. So the file is also a lease: it names its owner, who keeps touching it.
type lock struct {
	path     string
	owner    owner
	kernel   *flock.Flock
	released chan struct{}
	renewing sync.WaitGroup
}

// locking is what a lock takes from its surroundings.
type locking struct {
	host    string
	tryLock func(*flock.Flock) (bool, error)
}

func systemLocking() locking {
	host, _ := os.Hostname()
	return locking{host: host, tryLock: (*flock.Flock).TryLock}
}

func lockPath(path string) string { return hiddenBeside(path, ".lock") }

func acquire(path string, system locking) (*lock, error) {
	l := &lock{path: lockPath(path), owner: newOwner(system.host), released: make(chan struct{})}
	if err := l.lockInKernel(system); err != nil {
		return nil, err
	}
	if last, alive := lastOwner(l.path, system, l.kernel.Locked()); alive {
		_ = l.kernel.Unlock()
		return nil, last.inUse()
	}
	if err := l.owner.write(l.path); err != nil {
		_ = l.remove()
		return nil, unwritable(l.path, err)
	}
	l.renewing.Go(l.renew)
	return l, nil
}

// lockInKernel also succeeds, without a lock, where the file system has none to give.
func (l *lock) lockInKernel(system locking) error {
	for {
		l.kernel = flock.New(l.path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		locked, err := system.tryLock(l.kernel)
		if _, notOpened := errors.AsType[*fs.PathError](err); notOpened {
			return unwritable(l.path, err)
		}
		if !locked && err == nil {
			holder, _ := readOwner(l.path)
			return holder.inUse()
		}
		if !locked || l.isStillLinked() {
			return nil
		}
		_ = l.kernel.Unlock()
	}
}

// isStillLinked is false if the last holder removed the file between our opening and locking it.
func (l *lock) isStillLinked() bool {
	held, err := l.kernel.Stat()
	if err != nil {
		return false
	}
	current, err := os.Stat(l.path)
	return err == nil && os.SameFile(held, current)
}

func unwritable(lockFile string, err error) error {
	return fmt.Errorf("cannot write to the folder %s: %w", filepath.Dir(lockFile), reason(err))
}

func (l *lock) renew() {
	for {
		select {
		case <-l.released:
			return
		case now := <-time.After(leaseTime / 3):
			_ = os.Chtimes(l.path, now, now) // if the lease lapses and is taken, check says so
		}
	}
}

// check fails once the lock is released, or taken over: by a rival that started at the same instant,
// or while this process was stopped, on a file system without locks.
func (l *lock) check() error {
	select {
	case <-l.released:
		return fs.ErrClosed
	default:
	}
	current, _ := readOwner(l.path)
	if current == (owner{}) {
		// A cleaner of scratch space removed the file, and nobody has claimed it.
		return l.owner.write(l.path)
	}
	if current != l.owner {
		return current.inUse()
	}
	return nil
}

func (l *lock) release() error {
	select {
	case <-l.released:
		return nil
	default:
		close(l.released)
	}
	l.renewing.Wait()
	if current, _ := readOwner(l.path); current != l.owner {
		return l.kernel.Unlock()
	}
	return l.remove()
}

func (l *lock) remove() error {
	// Windows cannot remove an open file: not ours, and so not one that a rival has just opened.
	if runtime.GOOS == "windows" {
		err := l.kernel.Unlock()
		_ = os.Remove(l.path)
		return err
	}
	return errors.Join(os.Remove(l.path), l.kernel.Unlock())
}
