package runfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"
)

const (
	// leaseTime is how long a lock file may go untouched before its owner counts as dead.
	leaseTime = 15 * time.Second
	// ownerOffset skips the first byte, which the kernel's lock on Windows bars from reading and writing.
	ownerOffset = 1
	ownerFormat = "%q %d %s\n"
)

// owner is what a lock file says. The zero value is nobody.
type owner struct {
	host  string
	pid   int
	token string // tells apart two writers in one process
}

func newOwner(host string) owner { return owner{host, os.Getpid(), rand.Text()} }

// lease is what a look at a lock file shows. The zero value stands for no file.
type lease struct {
	owner   owner
	touched time.Time
	// unreadable hides the owner: the file is private to another user, or locked on SMB.
	unreadable bool
}

func (l lease) isClaimed() bool { return l.owner != owner{} || l.unreadable }

// InUse reports whether a writer of path has given a sign of life in the last 15 seconds.
// It only looks, so it never gets in the way of a writer.
func InUse(path string) bool { return thisSystem().inUse(path) }

func (s system) inUse(path string) bool {
	found, _ := s.readLease(lockPath(resolve(path)), nil)
	return found.isClaimed() && time.Since(found.touched) < leaseTime && !found.owner.hasExited(s.host)
}

func (o owner) inUse() error {
	if o == (owner{}) {
		return ErrInUse
	}
	return heldError{o}
}

// heldError is an ErrInUse that knows the writer.
type heldError struct{ owner owner }

func (e heldError) Error() string {
	return fmt.Sprintf("%v (process %d on %s)", ErrInUse, e.owner.pid, e.owner.host)
}

func (e heldError) Unwrap() error { return ErrInUse }

func (e heldError) Holder() (host string, pid int) { return e.owner.host, e.owner.pid }

// write syncs, since other hosts see nothing of an open file until then.
func (o owner) write(lockFile *os.File) error {
	if _, err := lockFile.WriteAt(fmt.Appendf(nil, ownerFormat, o.host, o.pid, o.token), ownerOffset); err != nil {
		return err
	}
	return lockFile.Sync()
}

// readLease opens the file afresh, since only that makes NFS check its cache. But if it is the file
// that the caller holds, it reads through held: SMB allows no other descriptor, says flock(2).
func (s system) readLease(lockFile string, held *os.File) (lease, error) {
	found, err := retryRead(func() (lease, error) {
		file, err := s.openFile(lockFile, os.O_RDONLY, 0)
		if errors.Is(err, fs.ErrPermission) {
			info, err := os.Stat(lockFile)
			if err != nil {
				return lease{}, err
			}
			return lease{touched: info.ModTime(), unreadable: true}, nil
		}
		if err != nil {
			return lease{}, err
		}
		defer file.Close()
		info, err := file.Stat()
		if err != nil {
			return lease{}, err
		}
		if isOpenAs(held, info) {
			return leaseIn(held, info)
		}
		return leaseIn(file, info)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return lease{}, nil
	}
	return found, err
}

func leaseIn(file *os.File, info fs.FileInfo) (lease, error) {
	found := lease{touched: info.ModTime()}
	record := make([]byte, 512)
	n, err := file.ReadAt(record, ownerOffset)
	if isTransient(err) {
		return lease{}, err
	}
	found.unreadable = err != nil && !errors.Is(err, io.EOF)
	var o owner
	if _, err := fmt.Sscanf(string(record[:n]), ownerFormat, &o.host, &o.pid, &o.token); err == nil {
		found.owner = o
	}
	return found, nil
}

func isOpenAs(file *os.File, info fs.FileInfo) bool {
	opened, err := file.Stat() // which fails on nil
	return err == nil && os.SameFile(opened, info)
}

// touch renews a lease. Only a file's owner may set its times, so one taken over from another user
// is written to instead.
func (s system) touch(lockFile string, now time.Time) {
	if err := os.Chtimes(lockFile, now, now); !errors.Is(err, fs.ErrPermission) {
		return
	}
	if file, err := s.openFile(lockFile, os.O_WRONLY, 0); err == nil {
		_, _ = file.Write(make([]byte, ownerOffset))
		_ = file.Close()
	}
}

// hasExited is true only if that is certain, which it can be on the owner's own host.
func (o owner) hasExited(thisHost string) bool {
	if o == (owner{}) || o.host != thisHost {
		return false
	}
	process, err := os.FindProcess(o.pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// refuseIfOwned fails with [ErrInUse] if the owner that the lock file names is still at work. When the
// kernel cannot tell, it waits for them to renew their lease or to let it lapse. held may be nil.
func (s system) refuseIfOwned(lockFile string, held *os.File) error {
	lockedInKernel := false
	if held != nil {
		var err error
		lockedInKernel, err = s.tryLock(held)
		if !lockedInKernel && err == nil {
			holder, _ := s.readLease(lockFile, nil)
			return holder.owner.inUse()
		}
	}
	last, err := s.readLease(lockFile, held)
	if !last.isClaimed() || last.owner.host == s.host && lockedInKernel || last.owner.hasExited(s.host) {
		return err
	}
	// Another host's clock may be ahead of ours.
	lapse := time.Now().Add(min(leaseTime, leaseTime-time.Since(last.touched)))
	for time.Now().Before(lapse) {
		time.Sleep(leaseTime / 50)
		switch current, err := s.readLease(lockFile, held); {
		case !current.isClaimed():
			return err
		case !current.touched.Equal(last.touched):
			return current.owner.inUse()
		}
	}
	return nil
}
