package runfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"weiss/engine"
)

// Writer is the only writer of one run file, until it is closed or its process ends.
// Its methods must not be called concurrently.
type Writer struct {
	system   *system // a pointer keeps Writer comparable
	name     string  // as the user gave it
	path     string  // absolute, with links resolved
	lock     *lock
	existing *engine.State
}

// Open becomes the writer of path, which is new, empty or a run file. It proves the folder writable,
// and fails with [ErrInUse] if there is another writer. If the last writer died on another host
// moments ago, it waits for up to 15 seconds to be sure of that.
func Open(path string) (*Writer, error) {
	w, err := thisSystem().open(path)
	if err != nil {
		return nil, blame(path, err)
	}
	return w, nil
}

func (s system) open(name string) (*Writer, error) {
	path := resolve(name)
	if err := checkReplaceable(name, path); err != nil {
		return nil, err
	}
	held, err := acquire(path, s)
	if err != nil {
		return nil, err
	}
	w := &Writer{system: &s, name: name, path: path, lock: held}
	_ = os.Remove(tempPath(path)) // of a writer that was killed

	if isNewOrEmpty(path) {
		return w, nil
	}
	w.existing, err = s.read(path)
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// checkReplaceable takes a name, and the path that it resolves to.
func checkReplaceable(name, path string) error {
	info, err := retryRead(func() (os.FileInfo, error) { return statRegular(path) })
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return checkHasPath(name, path)
	case err != nil:
		return err
	case isWriteProtected(info):
		return errWriteProtected
	}
	return nil
}

func isNewOrEmpty(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	return info.Size() == 0
}

// checkHasPath refuses a name under /dev/fd that stands for a pipe or a deleted file. On Linux its link
// holds a description of that, such as "pipe:[7]", and so resolves to a path where there is nothing.
func checkHasPath(name, path string) error {
	_, err := statRegular(name)
	switch {
	case errors.Is(err, ErrForeign):
		return err
	case err == nil && strings.HasSuffix(path, " (deleted)"):
		return errDeleted
	}
	return nil
}

// Existing returns what the file held when it was opened, or nil if it was new. Save replaces it
// without question, so pass it on as engine.Options.Resume, which refuses other settings.
func (w *Writer) Existing() *engine.State { return w.existing }

// Save replaces the file by state. If it fails, the file is as it was.
func (w *Writer) Save(state *engine.State) error { return w.save(context.Background(), state) }

// Follow saves run at once, then every few seconds while it makes progress, and once more when it
// ends. It returns then, or at the first save that fails, which does not stop the run.
func (w *Writer) Follow(run *engine.Run) error { return run.Checkpoint(w.save) }

func (w *Writer) save(ctx context.Context, state *engine.State) error {
	err := retry(writeRetryTime, func() error { return w.saveOnce(ctx, state) })
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errOversized):
		return blame(w.name, err)
	default:
		return fmt.Errorf("%s: cannot save, so the file is left as it was: %w", w.name, reason(err))
	}
}

func (w *Writer) saveOnce(ctx context.Context, state *engine.State) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := w.lock.check(); err != nil {
		return err
	}

	temp := tempPath(w.path)
	_ = os.Remove(temp) // of an attempt that failed
	err := w.system.writeAside(temp, w.path, 0o666, func(file *os.File) error {
		return encode(&pacedFile{ctx: ctx, file: file}, state)
	})

	// After a takeover the temporary file is the new writer's.
	if lost := w.lock.check(); lost != nil {
		return lost
	}
	if err == nil {
		err = w.system.replace(temp, w.path)
	}
	if err != nil {
		_ = os.Remove(temp)
	}
	return err
}

// A pacedFile fails once its context is cancelled. A sync cannot be cut short, so it keeps each small.
type pacedFile struct {
	ctx      context.Context
	file     *os.File
	unsynced int
}

func (p *pacedFile) Write(data []byte) (int, error) {
	const mostUnsynced = 64 << 20 // bytes; fewer would let a save be cancelled sooner, and take more syncs
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	p.unsynced += len(data)
	if p.unsynced > mostUnsynced {
		p.unsynced = 0
		if err := p.file.Sync(); err != nil {
			return 0, err
		}
	}
	return p.file.Write(data)
}

// Close lets another writer have the file. It does not save.
func (w *Writer) Close() error { return w.lock.release() }

// Remove deletes a run file, damaged or not, and whatever a killed writer left beside it.
// It fails with [ErrInUse] if the file has a writer.
func Remove(path string) error {
	held, err := acquire(path, thisSystem())
	if err != nil {
		return blame(path, err)
	}
	_ = os.Remove(tempPath(path))
	return errors.Join(os.Remove(path), held.release())
}
