package runfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"syscall"
)

const (
	// ownerOffset skips the first byte, which the kernel's lock on Windows bars from reading and writing.
	ownerOffset = 1
	ownerFormat = "%q %d %s\n"
	// mostOwnerBytes has room for the longest name of a host, 255 bytes.
	mostOwnerBytes = 512
)

// owner is the writer that a lock file names. The zero value is nobody.
type owner struct {
	host  string
	pid   int
	token string // tells apart two writers in one process
}

func newOwner(host string) owner { return owner{host: host, pid: os.Getpid(), token: rand.Text()} }

// parseOwner returns nobody unless the record is whole.
func parseOwner(record string) owner {
	var o owner
	if _, err := fmt.Sscanf(record, ownerFormat, &o.host, &o.pid, &o.token); err != nil {
		return owner{}
	}
	return o
}

func (o owner) isNobody() bool { return o == owner{} }

// write syncs, since other hosts see nothing of an open file until then.
func (o owner) write(lockFile *os.File) error {
	record := fmt.Appendf(nil, ownerFormat, o.host, o.pid, o.token)
	if _, err := lockFile.WriteAt(record, ownerOffset); err != nil {
		return err
	}
	return lockFile.Sync()
}

// hasExited is true only if that is certain, which it can be on the owner's own host.
func (o owner) hasExited(thisHost string) bool {
	if o.isNobody() || o.host != thisHost {
		return false
	}
	process, err := os.FindProcess(o.pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()

	const onlyLook = syscall.Signal(0)
	return errors.Is(process.Signal(onlyLook), os.ErrProcessDone)
}

// inUseError is [ErrInUse], with the owner if there is one.
func (o owner) inUseError() error {
	if o.isNobody() {
		return ErrInUse
	}
	return heldError{owner: o}
}

// heldError is an ErrInUse that knows the writer.
type heldError struct{ owner owner }

func (e heldError) Error() string {
	return fmt.Sprintf("%v (process %d on %s)", ErrInUse, e.owner.pid, e.owner.host)
}

func (e heldError) Unwrap() error { return ErrInUse }

func (e heldError) Holder() (host string, pid int) { return e.owner.host, e.owner.pid }
