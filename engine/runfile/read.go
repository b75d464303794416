package runfile

import (
	"fmt"
	"os"

	"weiss/engine"
)

// Read returns the run saved at path. It takes no lock.
func Read(path string) (*engine.State, error) {
	state, err := thisSystem().read(path)
	if err != nil {
		return nil, blame(path, err)
	}
	return state, nil
}

func (s system) read(path string) (*engine.State, error) {
	return retryRead(func() (*engine.State, error) { return s.readOnce(path) })
}

func (s system) readOnce(path string) (*engine.State, error) {
	// Opening a named pipe would block.
	if _, err := statRegular(path); err != nil {
		return nil, err
	}
	file, err := s.openFile(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, reason(err)
	}
	defer file.Close()

	// A save may have replaced the file since the first look.
	info, err := file.Stat()
	if err != nil {
		return nil, reason(err)
	}
	return decode(file, info.Size())
}

func statRegular(path string) (os.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, reason(err)
	case info.IsDir():
		return nil, fmt.Errorf("%w: it is a folder", ErrForeign)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%w: it is a device, pipe or socket", ErrForeign)
	}
	return info, nil
}
