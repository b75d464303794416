package engine

import (
	"context"
	"sync"
	"sync/atomic"
)

// A gate is where workers pause, and where they learn that the run has ended.
type gate struct {
	paused, closed atomic.Bool
	changed        sync.Cond
	switched       chan struct{} // has a value after a pause or its end
}

func (g *gate) open(ctx context.Context) {
	g.changed.L = new(sync.Mutex)
	g.switched = make(chan struct{}, 1)
	context.AfterFunc(ctx, func() { g.store(&g.closed, true) })
}

func (g *gate) set(paused bool) {
	g.store(&g.paused, paused)
	select {
	case g.switched <- struct{}{}:
	default:
	}
}

func (g *gate) store(flag *atomic.Bool, value bool) {
	g.changed.L.Lock()
	defer g.changed.L.Unlock()
	flag.Store(value)
	g.changed.Broadcast()
}

// proceed waits out a pause and reports whether the run goes on.
func (g *gate) proceed() bool {
	if g.paused.Load() {
		g.changed.L.Lock()
		defer g.changed.L.Unlock()
		for g.paused.Load() && !g.closed.Load() {
			g.changed.Wait()
		}
	}
	return !g.closed.Load()
}
