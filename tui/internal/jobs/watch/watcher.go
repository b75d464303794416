package watch

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"weiss/engine"
)

const (
	// A shared file system's metadata server is spared by polling less often the more files there are.
	basePause    = time.Second
	pausePerFile = 3 * time.Millisecond
	// pausePerScanTime keeps reading and merging to a fifth of the time.
	pausePerScanTime = 4
)

// Watcher follows a path by polling, since shared file systems give no change events.
type Watcher struct {
	latest atomic.Pointer[View]
	shown  *engine.Snapshot // the scanner's, behind the latest view
}

// Start follows a run file or a folder in the background until ctx ends.
func Start(ctx context.Context, path string) (*Watcher, error) {
	s, err := newScanner(path)
	if err != nil {
		return nil, err
	}
	w := &Watcher{}
	w.latest.Store(&View{})
	go w.follow(ctx, s)
	return w, nil
}

// Latest never blocks and is never nil. The pointer changes only when there is news.
func (w *Watcher) Latest() *View { return w.latest.Load() }

// Look returns one view of a run file or a folder, and waits for squeue if it needs it.
func Look(ctx context.Context, path string) (*View, error) {
	s, err := newScanner(path)
	if err != nil {
		return nil, err
	}
	view := s.scan(ctx)
	s.queue.ask(ctx, s.array, view)
	if s.queue.pending != nil {
		s.queue.receive(<-s.queue.pending)
		view = s.scan(ctx)
	}
	return view, ctx.Err()
}

func (w *Watcher) follow(ctx context.Context, s *scanner) {
	// An uncaught panic would leave the dashboard's terminal raw.
	defer func() {
		if cause := recover(); cause != nil {
			view := *w.Latest()
			view.Problem = describe(fmt.Errorf("watching stopped on an internal error: %v", cause))
			w.latest.Store(&view)
		}
	}()

	for {
		began := time.Now()
		view := s.scan(ctx)
		if ctx.Err() != nil {
			return
		}
		w.publish(view, s.snapshot)
		s.queue.ask(ctx, s.array, view)

		pause := max(basePause+pausePerFile*time.Duration(len(s.files)), pausePerScanTime*time.Since(began))
		select {
		case <-ctx.Done():
			return
		case answer := <-s.queue.pending:
			// The scan that follows sees the last save of every task that this answer says has ended.
			s.queue.receive(answer)
		case <-time.After(pause):
		}
	}
}

func (w *Watcher) publish(view *View, source *engine.Snapshot) {
	last := w.Latest()
	if source != w.shown || view.Problem != last.Problem || !slices.Equal(view.Writers, last.Writers) {
		w.shown = source
		w.latest.Store(view)
	}
}
