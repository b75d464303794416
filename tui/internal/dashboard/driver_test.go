package dashboard

import (
	"context"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
)

// driver runs a model on the real engine as Bubble Tea would, but without a terminal.
type driver struct {
	*model
	t        *testing.T
	messages chan tea.Msg
	cancel   context.CancelFunc
	finished bool
}

func smallQuench() quench.Settings {
	s := quench.Default()
	s.Lattice = []int{3}
	s.Initial = "plus"
	s.Gamma = quench.Constant(0.3)
	s.Observe = []string{"mx"}
	s.TMax = 1
	s.Samples = 8192
	s.Weiss = quench.WeissResolved
	return s
}

func useEmptyHistory(t *testing.T) (files func() []string) {
	state := t.TempDir()
	t.Setenv("XDG_STATE_HOME", state)
	return func() []string {
		names, _ := filepath.Glob(filepath.Join(state, "weiss", "runs", "*.weiss"))
		return names
	}
}

func newDriver(t *testing.T, c Config) *driver {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	c.Options.Workers = 1
	from, err := c.open(ctx)
	if err != nil {
		t.Fatal(err)
	}
	m := sized(ctx, darkLook, from)
	r := &driver{model: m, t: t, messages: make(chan tea.Msg), cancel: cancel}
	t.Cleanup(func() { _ = r.quit(io.Discard) })
	r.dispatch(m.Init())
	return r
}

func (r *driver) quit(out io.Writer) error {
	if r.finished {
		return nil
	}
	r.finished = true
	r.cancel()
	return r.saveAndReport(out)
}

func (r *driver) dispatch(command tea.Cmd) {
	if command == nil {
		return
	}
	go func() {
		select {
		case r.messages <- command():
		case <-r.ctx.Done():
		}
	}()
}

func (r *driver) send(message tea.Msg) {
	if batch, ok := message.(tea.BatchMsg); ok {
		for _, command := range batch {
			r.dispatch(command)
		}
		return
	}
	_, command := r.Update(message)
	r.dispatch(command)
}

func (r *driver) keys(keys string) {
	for name := range strings.FieldsSeq(keys) {
		r.send(keyNamed(name))
	}
}

func (r *driver) until(what string, done func() bool) {
	r.t.Helper()
	deadline := time.After(time.Minute)
	for !done() {
		select {
		case message := <-r.messages:
			r.send(message)
		case <-deadline:
			r.t.Fatalf("never saw %s:\n%s", what, text(r.model))
		}
	}
}

func (r *driver) see(part string) {
	r.t.Helper()
	r.until(part, func() bool { return strings.Contains(text(r.model), part) })
}

// complete presses keys, and returns the last results of the run that they ask for.
func (r *driver) complete(keys string) *engine.Snapshot {
	r.t.Helper()
	r.keys(keys)
	s := r.session
	r.until("the end of the run", func() bool {
		return s.Settled() && s.Current.Snapshot.Progress.Status == engine.Complete
	})
	return s.Current.Snapshot
}

func uninterrupted(t *testing.T, s quench.Settings) *engine.Snapshot {
	t.Helper()
	run, err := engine.Start(t.Context(), s, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	snapshot, err := run.Wait()
	if err != nil {
		t.Fatal(err)
	}
	return snapshot
}
