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
)

// lock is a hidden file beside the run file, held in two ways. The kernel's lock on it is exact, and
// ends with the process. But some shared file systems have no such locks, and others keep them per
// host without saying so. So the file is also a lease: it names its owner, who keeps touching it.
type lock struct {
	system   system
	path     string
	owner    owner
	file     *os.File // nil once the lock is lost
	released chan struct{}
	renewing sync.WaitGroup
}

func acquire(path string, s system) (*lock, error) {
	l := &lock{system: s, path: lockPath(path), owner: newOwner(s.host), released: make(chan struct{})}
	if err := retry(writeRetryTime, l.claim); err != nil {
		return nil, err
	}
	l.renewing.Go(l.renew)
	return l, nil
}

// claim starts again whenever the last holder removes the file between our opening and locking it.
func (l *lock) claim() error {
	const mostTries = 100 // after which other writers are plainly busy with it
	for range mostTries {
		file, err := l.system.openFile(l.path, os.O_CREATE|os.O_RDWR, 0o666)
		if errors.Is(err, fs.ErrPermission) && exists(l.path) {
			if err := l.removeOtherUsers(); err != nil {
				return err
			}
			continue
		}
		if err != nil {
			return unwritable(l.path, err)
		}

		l.file = file
		err = l.system.refuseIfOwned(l.path, file)
		if err == nil && l.isStillLinked(file) {
			return l.writeOwner()
		}
		l.closeFile()
		if err != nil {
			return err
		}
	}
	return ErrInUse
}

func (l *lock) writeOwner() error {
	if err := l.owner.write(l.file); err != nil {
		_ = l.remove()
		return unwritable(l.path, err)
	}
	return nil
}

// removeOtherUsers clears a lock file that we may not write to, unless its owner is at work.
func (l *lock) removeOtherUsers() error {
	file, err := l.system.openFile(l.path, os.O_RDONLY, 0)
	if err == nil {
		defer unlockAndClose(file)
	}
	if err := l.system.refuseIfOwned(l.path, file); err != nil {
		return err
	}
	if file != nil && !l.isStillLinked(file) {
		return nil // it is gone, and what stands there now is a new writer's
	}

	if err := os.Remove(l.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("another user's writer has ended and left %s, "+
			"which this folder does not let you remove (%w); ask them to, or use another name",
			filepath.Base(l.path), reason(err))
	}
	return nil
}

// isStillLinked reports whether the lock's path still leads to the open file.
func (l *lock) isStillLinked(file *os.File) bool {
	current, err := os.Stat(l.path)
	return err == nil && isOpenAs(file, current)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func unwritable(lockFile string, err error) error {
	return fmt.Errorf("cannot write to the folder %s: %w", filepath.Dir(lockFile), reason(err))
}

func (l *lock) renew() {
	for {
		select {
		case <-l.released:
			return
		case now := <-time.After(renewalTime):
			l.system.touch(l.path, now) // if the lease lapses and is taken, check says so
		}
	}
}

// check fails once the lock is released, or taken over: by a rival that started at the same instant,
// or while this process was stopped, on a file system without locks.
func (l *lock) check() error {
	if l.isReleased() {
		return fs.ErrClosed
	}
	current, err := l.system.readLease(l.path, l.file)
	switch {
	case err != nil:
		return err
	case !current.isClaimed():
		// A cleaner of scratch space removed the file, and nobody has claimed it.
		l.closeFile()
		return l.claim()
	case current.owner != l.owner:
		return current.owner.inUseError()
	}
	return nil
}

func (l *lock) isReleased() bool {
	select {
	case <-l.released:
		return true
	default:
		return false
	}
}

// release removes the file, unless that has become another writer's.
func (l *lock) release() error {
	if l.isReleased() {
		return nil
	}
	close(l.released)
	l.renewing.Wait()

	if current, _ := l.system.readLease(l.path, l.file); current.owner != l.owner {
		l.closeFile()
		return nil
	}
	return l.remove()
}

func (l *lock) remove() error {
	defer l.closeFile()
	// Windows cannot remove an open file: not ours, and so not one that a rival has just opened.
	if runtime.GOOS == "windows" {
		l.closeFile()
		_ = os.Remove(l.path)
		return nil
	}

	err := os.Remove(l.path)
	if isTransient(err) || isAnyOf(err, fs.ErrNotExist, fs.ErrPermission) {
		return nil // the next writer clears a file that stays, and a second try could remove that writer's
	}
	return err
}

func (l *lock) closeFile() {
	if l.file != nil {
		unlockAndClose(l.file)
		l.file = nil
	}
}

// unlockAndClose does not leave the lock to closing, since a child that is just starting shares the descriptor.
func unlockAndClose(file *os.File) {
	unlockInKernel(file)
	_ = file.Close()
}
