package watch

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"
)

const (
	// A shared file system's metadata server is spared by polling less often the more files there are.
	basePause    = time.Second
	pausePerFile = 3 * time.Millisecond
	// pausePerScanTime keeps reading and merging to a fifth of the time.
	pausePerScanTime = 4
)

// Watcher follows a path by polling, since shared file systems give no change events.
type Watcher struct{ latest atomic.Pointer[View] }

// viewer is the scanner of one run, or of a family.
type viewer interface {
	scan(ctx context.Context) *View
	fileCount() int
	askQueue(ctx context.Context, view *View) <-chan queueAnswer
	takeAnswer(queueAnswer)
}

// Start follows a run file or a folder in the background until ctx ends.
func Start(ctx context.Context, path string) (*Watcher, error) {
	s, err := newScanner(path)
	if err != nil {
		return nil, err
	}
	return follow(ctx, s), nil
}

func follow(ctx context.Context, s viewer) *Watcher {
	w := &Watcher{}
	w.latest.Store(&View{})
	go w.poll(ctx, s)
	return w
}

// Latest never blocks and is never nil. The pointer changes only when there is news.
func (w *Watcher) Latest() *View { return w.latest.Load() }

// Look returns one view of a run file or a folder, and waits for squeue if it needs it.
func Look(ctx context.Context, path string) (*View, error) {
	s, err := newScanner(path)
	if err != nil {
		return nil, err
	}
	return look(ctx, s)
}

func look(ctx context.Context, s viewer) (*View, error) {
	view := s.scan(ctx)
	if answers := s.askQueue(ctx, view); answers != nil {
		s.takeAnswer(<-answers)
		view = s.scan(ctx)
	}
	return view, ctx.Err()
}

func (w *Watcher) poll(ctx context.Context, s viewer) {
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
		w.publish(view)
		answers := s.askQueue(ctx, view)

		pause := max(basePause+pausePerFile*time.Duration(s.fileCount()), pausePerScanTime*time.Since(began))
		select {
		case <-ctx.Done():
			return
		case answer := <-answers:
			// The scan that follows sees the last save of every task that this answer says has ended.
			s.takeAnswer(answer)
		case <-time.After(pause):
		}
	}
}

func (w *Watcher) publish(view *View) {
	last := w.Latest()
	if view.source != last.source || view.Problem != last.Problem || !slices.Equal(view.Writers, last.Writers) {
		w.latest.Store(view)
	}
}
