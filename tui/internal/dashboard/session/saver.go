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
	retryTime    = 5 * time.Second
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
	s := &saver{problems: make(chan error, 1), replaced: make(chan struct{}), closing: make(chan struct{}), idle: make(chan struct{})}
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
	s.file, s.writer = file, writer
	return writer.Existing(), nil
}

// follow saves run from now on. The run before it must have been cancelled, or be about to be.
func (s *saver) follow(file *runFile, run *engine.Run) {
	close(s.replaced)
	before, replaced, idle := s.idle, make(chan struct{}), make(chan struct{})
	s.replaced, s.idle = replaced, idle
	go func() {
		defer close(idle)
		<-before
		if file.location() == "" && !s.settles(replaced) {
			return
		}
		s.last = run
		for ended := false; ; {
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
	}()
}

func (s *saver) settles(replaced <-chan struct{}) bool {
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
	defer func() { s.elapsed = run.Snapshot().Progress.Elapsed }()
	return s.writer.Follow(run)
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
	writer := reopen(file.location(), state)
	if writer == nil {
		path, err := history.NewPath(state.Settings)
		if err != nil {
			return err
		}
		writer, err = runfile.Open(path)
		if err != nil {
			return err
		}
		file.chosen = false
		file.path.Store(&path)
	}
	if err := writer.Save(state); err != nil {
		return errors.Join(err, writer.Close())
	}
	if s.writer != nil {
		_ = s.writer.Close() // at worst a stale lock file is left, which the next writer takes over
		if !s.file.chosen && s.elapsed < worthKeeping && runfile.Remove(s.file.location()) == nil {
			s.file.path.Store(nil)
		}
	}
	s.file, s.writer = file, writer
	return nil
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
	held := writer.Existing()
	if held != nil && (held.Continues(state.Settings, state.Shard) != nil || held.Progress().Samples > state.Progress().Samples) {
		_ = writer.Close()
		return nil
	}
	return writer
}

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
