package session

import (
	"errors"
	"sync/atomic"
	"time"

	"weiss/engine"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/history"
)

const (
	// A run gets a file once it has been on screen for settleTime, or when the dashboard closes.
	settleTime = time.Second
	// A run that is left before worthKeeping gives up its file once the next run has one, so that
	// tuning does not flood the history.
	worthKeeping = 3 * time.Second
	// A save that failed is tried again after retryTime.
	retryTime = 5 * time.Second
)

// runFile is where one run is saved.
type runFile struct {
	path   atomic.Pointer[string]
	chosen bool // by the user, so it is never removed
}

func (f *runFile) location() string {
	if path := f.path.Load(); path != nil {
		return *path
	}
	return ""
}

// shownRun is a run of the session, for the notes that let it be resumed as it was.
type shownRun struct {
	file *runFile
	history.Shown
}

// saver saves whichever run is on screen. It works on goroutines of its own, one for each run and
// each after the one before, so that neither a slow disk nor a stalled terminal holds the other up.
type saver struct {
	problems chan error // the latest news: why saving fails, or nil once it works again

	shown atomic.Pointer[[]shownRun] // the run on screen, and then the earlier ones

	replaced chan struct{} // closed when another run takes the screen
	closing  chan struct{}
	idle     chan struct{} // closed when the last goroutine has ended

	// The rest belongs to the goroutine at work.
	file    *runFile
	writer  *runfile.Writer
	elapsed time.Duration // of the run in the file
	err     error
	last    *engine.Run
}

func newSaver() *saver {
	s := &saver{
		problems: make(chan error, 1),
		replaced: make(chan struct{}),
		closing:  make(chan struct{}),
		idle:     make(chan struct{}),
	}
	close(s.idle)
	return s
}

// adopt opens the user's own file for the first run, and returns what it holds.
func (s *saver) adopt(file *runFile, path string) (*engine.State, error) {
	writer, err := runfile.Open(path)
	if err != nil {
		return nil, err
	}
	file.chosen = true
	file.path.Store(&path)
	s.file = file
	s.writer = writer
	return writer.Existing(), nil
}

// follow saves run from now on. The run before it must have been cancelled, or be about to be.
func (s *saver) follow(file *runFile, run *engine.Run) {
	close(s.replaced)
	previousDone := s.idle

	replaced := make(chan struct{})
	done := make(chan struct{})
	s.replaced = replaced
	s.idle = done
	go func() {
		defer close(done)
		<-previousDone
		if file.location() != "" || s.staysOnScreen(replaced) {
			s.last = run
			s.keepTrying(file, run)
		}
	}()
}

// keepTrying saves a run until it ends, whatever fails on the way. After the end it tries once more.
func (s *saver) keepTrying(file *runFile, run *engine.Run) {
	ended := false
	for {
		s.report(s.keep(file, run))
		if s.err == nil || ended {
			return
		}
		select {
		case <-run.Done():
			ended = true
		case <-time.After(retryTime):
		}
	}
}

// staysOnScreen waits for settleTime, or for the dashboard to close, and is false if the run is replaced first.
func (s *saver) staysOnScreen(replaced <-chan struct{}) bool {
	select {
	case <-replaced:
	case <-s.closing:
	case <-time.After(settleTime):
	}
	select {
	case <-replaced:
		return false
	default:
		return true
	}
}

// keep saves a run until it ends or a save fails.
func (s *saver) keep(file *runFile, run *engine.Run) error {
	if file != s.file {
		if err := s.moveTo(file, run.State()); err != nil {
			return err
		}
	} else if s.err != nil {
		if err := s.writer.Save(run.State()); err != nil {
			return err
		}
	}

	if file.chosen {
		history.Remember(file.location())
	}
	s.report(nil)
	s.writeNotes(file, run, true)

	err := s.writer.Follow(run)
	s.elapsed = run.Snapshot().Progress.Elapsed
	return err
}

func (s *saver) writeNotes(file *runFile, run *engine.Run, open bool) {
	var earlier []history.Shown
	for _, r := range *s.shown.Load() {
		r.Path = r.file.location()
		if r.file == file {
			r.Snapshot = run.Snapshot()
			history.NoteScreen(r.Shown, open)
		} else {
			earlier = append(earlier, r.Shown)
		}
	}
	history.NoteTable(file.location(), earlier)
}

// moveTo saves a state in its own file, and only then lets go of the file before.
func (s *saver) moveTo(file *runFile, state *engine.State) error {
	writer, err := file.open(state)
	if err != nil {
		return err
	}
	if err := writer.Save(state); err != nil {
		return errors.Join(err, writer.Close())
	}
	if s.writer != nil {
		s.leaveFile()
	}
	s.file = file
	s.writer = writer
	return nil
}

func (s *saver) leaveFile() {
	_ = s.writer.Close() // at worst a stale lock file is left, which the next writer takes over
	if s.file.chosen || s.elapsed >= worthKeeping {
		return
	}
	if runfile.Remove(s.file.location()) == nil {
		s.file.path.Store(nil)
	}
}

// open returns a writer for the file, which moves to a new path in the history if its own will not do.
func (f *runFile) open(state *engine.State) (*runfile.Writer, error) {
	if writer := reopen(f.location(), state); writer != nil {
		return writer, nil
	}
	path, err := history.NewPath(state.Settings)
	if err != nil {
		return nil, err
	}
	writer, err := runfile.Open(path)
	if err != nil {
		return nil, err
	}
	f.chosen = false
	f.path.Store(&path)
	return writer, nil
}

// reopen returns nil unless the path is free and holds nothing that saving the state would lose.
func reopen(path string, state *engine.State) *runfile.Writer {
	if path == "" {
		return nil
	}
	writer, err := runfile.Open(path)
	if err != nil {
		return nil
	}
	if held := writer.Existing(); held != nil && !supersedes(state, held) {
		_ = writer.Close()
		return nil
	}
	return writer
}

func supersedes(state, held *engine.State) bool {
	sameRun := held.Continues(state.Settings, state.Shard) == nil
	return sameRun && state.Progress().Samples >= held.Progress().Samples
}

// report replaces whatever news the dashboard has not yet taken.
func (s *saver) report(err error) {
	if err == nil && s.err == nil {
		return
	}
	s.err = err
	select {
	case <-s.problems: //nolint:errcheck // overtaken news
	default:
	}
	s.problems <- err
}

// close waits for the last save, of a run that has been cancelled, and returns its error.
func (s *saver) close() error {
	close(s.closing)
	<-s.idle
	if s.writer != nil {
		if s.last != nil && s.err == nil {
			s.writeNotes(s.file, s.last, false)
		}
		_ = s.writer.Close()
	}
	return s.err
}
