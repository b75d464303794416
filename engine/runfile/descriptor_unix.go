//go:build unix

package runfile

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"golang.org/x/sys/unix"
)

// descriptorPath matches the process, if one is named, and the descriptor. On Linux /dev/fd leads to /proc.
var descriptorPath = regexp.MustCompile(`^(?:/dev|(/proc/\d+)(?:/task/\d+)?)/fd/(\d+)$`)

var errNotWritable = errors.New("it is not open for writing")

// openDescriptor opens what a name such as /dev/stdout stands for, and returns nil for any other name.
// On Linux, opening the name itself would start at the beginning of a file that the shell has opened.
func openDescriptor(name string) (*os.File, error) {
	for _, path := range linkChain(name) {
		match := descriptorPath.FindStringSubmatch(path)
		if match == nil {
			continue
		}
		process, number := match[1], match[2]

		self, _ := filepath.EvalSymlinks("/proc/self")
		if process != "" && process != self {
			// Another process's place in its file cannot be shared, so the end is the one that loses nothing.
			return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		}
		descriptor, err := strconv.Atoi(number)
		if err != nil {
			return nil, errNotWritable
		}
		return duplicate(descriptor, name)
	}
	return nil, nil
}

func duplicate(descriptor int, name string) (*os.File, error) {
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	if err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errNotWritable
	}

	// The Go runtime takes the first free numbers for descriptors of its own, which are of no type of file.
	var info unix.Stat_t
	if err := unix.Fstat(descriptor, &info); err != nil || info.Mode&unix.S_IFMT == 0 {
		return nil, errNotWritable
	}

	copied, err := unix.Dup(descriptor)
	if err != nil {
		return nil, err
	}
	unix.CloseOnExec(copied)
	return os.NewFile(uintptr(copied), name), nil
}
