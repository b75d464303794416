package runfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"
)

const (
	// leaseTime is how long a lock file may go untouched before its owner counts as dead. The next writer may have to
	// wait that long, and the hosts' clocks may differ by leaseTime − renewalTime.
	leaseTime = 15 * time.Second
	// renewalTime is how often the owner touches it.
	renewalTime = leaseTime / 3
	// pollTime is how often a writer that waits for it looks.
	pollTime = leaseTime / 50
)

// lease is what a look at a lock file shows. The zero value stands for no file.
type lease struct {
	owner   owner
	touched time.Time
	// unreadable hides the owner: the file is private to another user, or locked on SMB.
	unreadable bool
}

func (l lease) isClaimed() bool { return !l.owner.isNobody() || l.unreadable }

// InUse reports whether a writer of path has given a sign of life in the last 15 seconds.
// It only looks, so it never gets in the way of a writer.
func InUse(path string) bool { return thisSystem().inUse(path) }

func (s system) inUse(path string) bool {
	found, _ := s.readLease(lockPath(resolve(path)), nil)
	return found.isClaimed() && time.Since(found.touched) < leaseTime && !found.owner.hasExited(s.host)
}

// refuseIfOwned fails with [ErrInUse] if the owner that the lock file names is still at work. held is that file, open,
// or nil. It takes the kernel's lock on held, if it can.
func (s system) refuseIfOwned(lockFile string, held *os.File) error {
	lockedInKernel := false
	if held != nil {
		locked, err := s.tryLock(held)
		if !locked && err == nil {
			holder, _ := s.readLease(lockFile, nil)
			return holder.owner.inUseError()
		}
		lockedInKernel = locked
	}

	found, err := s.readLease(lockFile, held)
	if !found.isClaimed() {
		return err
	}
	// On this host a live owner would hold the kernel's lock. For another host, that lock may say nothing.
	hasLetGo := lockedInKernel && found.owner.host == s.host
	if hasLetGo || found.owner.hasExited(s.host) {
		return nil
	}
	return s.refuseIfRenewed(lockFile, held, found)
}

// refuseIfRenewed waits for the owner to renew a lease or to let it lapse.
func (s system) refuseIfRenewed(lockFile string, held *os.File, last lease) error {
	left := min(leaseTime, leaseTime-time.Since(last.touched)) // another host's clock may be ahead of ours
	lapse := time.Now().Add(left)
	for time.Now().Before(lapse) {
		time.Sleep(pollTime)
		current, err := s.readLease(lockFile, held)
		switch {
		case !current.isClaimed():
			return err
		case !current.touched.Equal(last.touched):
			return current.owner.inUseError()
		}
	}
	return nil
}

// readLease returns the zero lease if there is no file, and with any error. held may be nil.
func (s system) readLease(lockFile string, held *os.File) (lease, error) {
	found, err := retryRead(func() (lease, error) { return s.readLeaseOnce(lockFile, held) })
	if errors.Is(err, fs.ErrNotExist) {
		return lease{}, nil
	}
	return found, err
}

// readLeaseOnce opens the file afresh, since only that makes NFS check its cache. But if it is the file
// that the caller holds, it reads through held: SMB allows no other descriptor, says flock(2).
func (s system) readLeaseOnce(lockFile string, held *os.File) (lease, error) {
	file, err := s.openFile(lockFile, os.O_RDONLY, 0)
	if errors.Is(err, fs.ErrPermission) {
		return privateLease(lockFile)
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
}

func privateLease(lockFile string) (lease, error) {
	info, err := os.Stat(lockFile)
	if err != nil {
		return lease{}, err
	}
	return lease{touched: info.ModTime(), unreadable: true}, nil
}

func leaseIn(file *os.File, info fs.FileInfo) (lease, error) {
	record := make([]byte, mostOwnerBytes)
	n, err := file.ReadAt(record, ownerOffset)
	if isTransient(err) {
		return lease{}, err
	}
	return lease{
		owner:      parseOwner(string(record[:n])),
		touched:    info.ModTime(),
		unreadable: err != nil && !errors.Is(err, io.EOF),
	}, nil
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
