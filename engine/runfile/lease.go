package runfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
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

// InUse reports whether a writer of path has given a sign of life in the last 15 seconds.
// It only looks, so it never gets in the way of a writer.
func InUse(path string) bool {
	holder, touched := readOwner(lockPath(resolve(path)))
	return holder != owner{} && time.Since(touched) < leaseTime && !holder.hasExited(systemLocking().host)
}

func (o owner) inUse() error {
	if o == (owner{}) {
		return ErrInUse
	}
	return fmt.Errorf("%w (process %d on %s)", ErrInUse, o.pid, o.host)
}

func (o owner) write(lockFile string) error {
	file, err := os.OpenFile(lockFile, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteAt(fmt.Appendf(nil, ownerFormat, o.host, o.pid, o.token), ownerOffset)
	return errors.Join(err, file.Close())
}

// readOwner opens the file afresh, since only that makes NFS check its cache.
func readOwner(lockFile string) (o owner, touched time.Time) {
	file, err := os.Open(lockFile)
	if err != nil {
		return owner{}, time.Time{}
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return owner{}, time.Time{}
	}
	record := make([]byte, 512)
	n, err := file.ReadAt(record, ownerOffset)
	if err != nil && !errors.Is(err, io.EOF) {
		return owner{}, time.Time{}
	}
	if _, err := fmt.Sscanf(string(record[:n]), ownerFormat, &o.host, &o.pid, &o.token); err != nil {
		return owner{}, time.Time{}
	}
	return o, info.ModTime()
}

// hasExited is true only if that is certain, which it can be on the owner's own host.
func (o owner) hasExited(thisHost string) bool {
	if o.host != thisHost {
		return false
	}
	process, err := os.FindProcess(o.pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// lastOwner returns whom the lock file names, and whether they are still at work. When the kernel
// cannot tell, it waits for them to renew their lease or to let it lapse.
func lastOwner(lockFile string, system locking, haveKernelLock bool) (last owner, alive bool) {
	last, touched := readOwner(lockFile)
	if last == (owner{}) || last.host == system.host && haveKernelLock || last.hasExited(system.host) {
		return last, false
	}
	// Another host's clock may be ahead of ours.
	lapse := time.Now().Add(min(leaseTime, leaseTime-time.Since(touched)))
	for time.Now().Before(lapse) {
		time.Sleep(leaseTime / 50)
		if current, touchedNow := readOwner(lockFile); !touchedNow.Equal(touched) {
			return current, current != owner{}
		}
	}
	return last, false
}
