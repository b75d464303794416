package runfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"weiss/engine/quench"
)

var (
	// ErrInUse means that another writer holds the file.
	ErrInUse = errors.New("in use by another writer")
	// ErrForeign means that a file is something other than a run file.
	ErrForeign = errors.New("not a weiss run file")

	errWriteProtected = fmt.Errorf("the file is write-protected: %w", fs.ErrPermission)
	errDeleted        = fmt.Errorf("it stands for a file that was deleted: %w", fs.ErrNotExist)

	errTruncated = errors.New("the run file is truncated")
	errCorrupt   = errors.New("the run file is corrupt")
	errNewer     = errors.New("the run file needs a newer weiss")
	errOversized = errors.New("too large for a run file")
)

// inputError is a path or file that cannot be used. It matches *quench.Error, as all bad input does.
type inputError struct {
	path  string
	cause error
}

func (e *inputError) Error() string { return e.path + ": " + e.cause.Error() }

func (e *inputError) Unwrap() []error {
	return []error{&quench.Error{File: e.path, Problem: e.cause.Error()}, e.cause}
}

var inputCauses = []error{
	ErrForeign, errTruncated, errCorrupt, errNewer, errOversized,
	fs.ErrNotExist, fs.ErrPermission, syscall.ENOTDIR, syscall.ENAMETOOLONG, syscall.EROFS, syscall.ELOOP,
}

// blame names the file in an error met while opening it, and marks it if the user's input is at fault.
func blame(path string, err error) error {
	if isAnyOf(err, inputCauses...) {
		return &inputError{path: path, cause: err}
	}
	return fmt.Errorf("%s: %w", path, err)
}

func isAnyOf(err error, targets ...error) bool {
	return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
}

// reason drops the path from an error of the system, which may be that of a file the user never named.
func reason(err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		return onPath.Err
	}
	if onLink, ok := errors.AsType[*os.LinkError](err); ok {
		return onLink.Err
	}
	return err
}
