package runfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

// ReadFile is [os.ReadFile] for the files that go with a run. It retries errors that pass.
func ReadFile(path string) ([]byte, error) {
	return retryRead(func() ([]byte, error) { return os.ReadFile(path) })
}

// WriteFile is [os.WriteFile] for the files that go with a run, such as its table. Like a save, it
// replaces the file whole or not at all, keeps links and modes, and retries errors that pass. What
// cannot be replaced is written in place: a device, a pipe, or a file whose folder forbids it.
// A name for an open descriptor, such as /dev/stdout, is written to as that descriptor would be.
func WriteFile(path string, data []byte, mode fs.FileMode) error {
	if err := thisSystem().writeFile(path, data, mode); err != nil {
		return &fs.PathError{Op: "cannot write", Path: path, Err: reason(err)}
	}
	return nil
}

func (s system) writeFile(name string, data []byte, mode fs.FileMode) error {
	stream, err := openDescriptor(name)
	if err != nil {
		return err
	}
	if stream != nil { // without retries, which would repeat what was written
		_, err := stream.Write(data)
		return errors.Join(err, stream.Close())
	}
	return retry(writeRetryTime, func() error { return s.writeFileOnce(name, data, mode) })
}

func (s system) writeFileOnce(name string, data []byte, mode fs.FileMode) error {
	path := resolve(name)
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist): // it is new
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return os.WriteFile(name, data, mode)
	case isWriteProtected(info):
		return errWriteProtected
	}

	temp := filepath.Join(filepath.Dir(path), ".weiss-"+rand.Text()+".tmp")
	defer os.Remove(temp)
	err = s.writeAside(temp, path, mode, func(file *os.File) error {
		_, err := file.Write(data)
		return err
	})
	if err == nil {
		err = s.replace(temp, path)
	}
	if errors.Is(err, fs.ErrPermission) {
		return os.WriteFile(path, data, mode)
	}
	return err
}

// isWriteProtected has to be asked, since a rename would replace such a file all the same.
func isWriteProtected(info fs.FileInfo) bool {
	const ownerMayWrite = 0o200
	return info.Mode().Perm()&ownerMayWrite == 0
}

// writeAside fills a new file temp that is to replace path, whose mode it takes if there is one.
func (s system) writeAside(temp, path string, mode fs.FileMode, fill func(*os.File) error) error {
	file, err := s.openFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	err = fill(file)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// replace renames temp to path, durably where the system allows.
func (s system) replace(temp, path string) error {
	// Windows refuses while a reader has the file open, so it gets two seconds.
	const (
		windowsTries = 40
		windowsPause = 50 * time.Millisecond
	)
	err := s.rename(temp, path)
	for tries := 0; err != nil && runtime.GOOS == "windows" && tries < windowsTries; tries++ {
		time.Sleep(windowsPause)
		err = s.rename(temp, path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return errRenameUnsure
	}
	if err != nil {
		return err
	}

	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync() // where folders cannot be synced, a power cut leaves the save before
		_ = folder.Close()
	}
	return nil
}
