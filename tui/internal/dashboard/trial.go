package dashboard

import (
	"context"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
)

// draft is settings as the user wrote them: what is unset stays unset, and so follows the method.
type draft struct {
	name     string
	settings quench.Settings
	filled   bool // they came from a run file, so the engine's choices look like the user's
}

// trial is one run of this session: the one on screen, a rival in a race, or an earlier one.
type trial struct {
	draft
	number   int
	shard    engine.Shard
	snapshot *engine.Snapshot
	file     runFile
	began    time.Time
	raced    bool // it shared the cores, which inflates its CPU time

	run    *engine.Run // nil once it has been put away
	cancel context.CancelFunc
	halted bool          // run is cancelled, or absent
	ticket int           // counts halts, so that the result of an overtaken one is ignored
	state  *engine.State // of a run that has been put away, while there is room for it
}

func (t *trial) start(ctx context.Context, options engine.Options) error {
	ctx, cancel := context.WithCancel(ctx)
	options.Shard = t.shard
	run, err := engine.Start(ctx, t.settings, options)
	if err != nil {
		cancel()
		return err
	}
	t.run, t.cancel, t.halted, t.state = run, cancel, false, nil
	t.snapshot, t.began = run.Snapshot(), time.Now()
	return nil
}

// refresh takes the run's latest snapshot and reports whether it is new.
func (t *trial) refresh() bool {
	if t.halted {
		return false
	}
	before := t.snapshot
	t.snapshot = t.run.Snapshot()
	return t.snapshot != before
}

func (t *trial) live() bool { return !t.halted && !t.snapshot.Progress.Status.Ended() }

// progress may be newer than the snapshot, but never tells of an end before the charts show it.
func (t *trial) progress() engine.Progress {
	if t.live() {
		if latest := t.run.Snapshot().Progress; !latest.Status.Ended() {
			return latest
		}
	}
	return t.snapshot.Progress
}

// halt stops the run, waits for it in the background, and keeps its sums. Then it calls next.
func (t *trial) halt(next callback) tea.Cmd {
	t.halted = true
	t.ticket++
	t.cancel()
	run, snapshot, state, ticket := t.run, t.snapshot, t.state, t.ticket
	return func() tea.Msg {
		if run != nil {
			snapshot, _ = run.Wait() // a failure is in the snapshot's status
			state = run.State()
		} else if path := t.file.location(); state == nil && path != "" {
			state, _ = runfile.Read(path) // without it, the same seed gives the same run again
		}
		return callback(func(m *model) tea.Cmd {
			if t.ticket != ticket {
				return nil
			}
			t.run, t.snapshot, t.state = nil, snapshot, state
			return next(m)
		})
	}
}

// leadsTo reports whether a run with these resolved settings is this one, or this one carried further.
func (t *trial) leadsTo(settings quench.Settings) bool {
	own := t.snapshot.Settings
	return settings.Samples >= own.Samples && !slices.ContainsFunc(own.Differences(settings), func(d quench.Difference) bool {
		return d.Key != "samples" && d.Key != "about"
	})
}

// worthListing leaves out the runs that a quick series of keys only passed through.
func (t *trial) worthListing() bool {
	const glance = 300 * time.Millisecond
	progress := t.snapshot.Progress
	return t.file.location() != "" ||
		progress.Samples > 0 && (progress.Status.Ended() || max(time.Since(t.began), progress.Elapsed) > glance)
}

// failure says why a run whose status is Failed did so.
func (t *trial) failure() string {
	if t.run != nil {
		if _, err := t.run.Wait(); err != nil {
			return err.Error()
		}
	}
	return "it is being started again"
}
