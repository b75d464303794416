package runfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// system is this host, and the calls that go differently on shared file systems.
type system struct {
	host     string
	openFile func(name string, flag int, mode fs.FileMode) (*os.File, error)
	rename   func(from, to string) error
	// tryLock reports false if another holds the kernel's lock, and fails where there are no locks.
	tryLock func(*os.File) (bool, error)
}

func thisSystem() system {
	host, _ := os.Hostname()
	return system{host: host, openFile: os.OpenFile, rename: os.Rename, tryLock: tryLockInKernel}
}

const (
	// A failed read can be repeated by the user, but a failed save ends a run. Slurm allows a
	// cancelled task 30 seconds.
	readRetryTime  = 2 * time.Second
	writeRetryTime = 20 * time.Second
	// firstPause doubles after each attempt.
	firstPause = 10 * time.Millisecond
)

// errRenameUnsure is a rename that NFS may have done all the same: see BUGS in rename(2).
var errRenameUnsure = errors.New("the temporary file vanished before it was renamed")

// transientErrors come from a server that restarts or is out of reach, or from a file that another
// host has just replaced. A soft NFS mount reports a timeout as EIO.
var transientErrors = []error{
	syscall.ESTALE, syscall.EIO, syscall.EINTR, syscall.EAGAIN, syscall.EBUSY, syscall.ETIMEDOUT,
	syscall.ENOTCONN, syscall.ESHUTDOWN, syscall.EHOSTDOWN, syscall.ECONNRESET, errRenameUnsure,
}

func isTransient(err error) bool { return isAnyOf(err, transientErrors...) }

// retry repeats an attempt while it fails with a transient error. Each attempt must open its files
// afresh, since a stale handle stays stale.
func retry(limit time.Duration, attempt func() error) error {
	deadline := time.Now().Add(limit)
	for pause := firstPause; ; pause *= 2 {
		err := attempt()
		left := time.Until(deadline)
		if !isTransient(err) || left <= 0 {
			return err
		}
		time.Sleep(min(pause, left))
	}
}

// retryRead is retry for an attempt that returns what it has read.
func retryRead[T any](attempt func() (T, error)) (result T, err error) {
	err = retry(readRetryTime, func() error {
		result, err = attempt()
		return err
	})
	return result, err
}
