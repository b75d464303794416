package session

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/group"
)

// Run is one run of the session: the one on screen, a rival in a race, or an earlier one.
type Run struct {
	Draft
	Number   int
	Snapshot *engine.Snapshot

	shard       engine.Shard
	file        *runFile            // replaced when the run turns out to be saved already
	search      search              // of the history, for a saved run to carry on from
	startChunks []engine.ChunkRange // those that it was last started with
	began       time.Time

	engineRun *engine.Run // nil once it has stopped
	cancel    context.CancelFunc
	active    bool          // engineRun is there, and not cancelled
	stops     int           // counts calls of stop, so that the result of an overtaken one is ignored
	state     *engine.State // of a stopped run, while there is room for it
}

// Runs is some runs of the session, to be compared with the first.
type Runs = group.Group[*Run]

// Shown returns the name of the run's preset or file, and its results as the screen has them.
func (r *Run) Shown() (string, *engine.Snapshot) { return r.Name, r.Snapshot }

// Path returns the run's file, or "" while it has none.
func (r *Run) Path() string {
	if r.file == nil {
		return ""
	}
	return r.file.location()
}

// FromTheStart reports whether the run's samples are the first of its seed, with no gaps.
func (r *Run) FromTheStart() bool {
	return r.shard.Count <= 1 && IsPrefix(r.startChunks, r.Settings.Seed)
}

// IsPrefix reports whether chunks are the first of a seed, with no gaps.
func IsPrefix(chunks []engine.ChunkRange, seed uint64) bool {
	if len(chunks) != 1 {
		return len(chunks) == 0
	}
	only := chunks[0]
	consecutive := only.Stride == 1 || only.Count == 1
	return only.Seed == seed && only.First == 0 && consecutive
}

func (r *Run) start(ctx context.Context, options engine.Options) error {
	ctx, cancel := context.WithCancel(ctx)
	options.Shard = r.shard
	run, err := engine.Start(ctx, r.Settings, options)
	if err != nil {
		cancel()
		return err
	}

	r.engineRun = run
	r.cancel = cancel
	r.active = true
	r.state = nil
	if options.Resume != nil {
		r.startChunks = options.Resume.Chunks
	}
	r.Snapshot = run.Snapshot()
	r.began = time.Now()
	return nil
}

// refresh takes the run's latest snapshot and reports whether it is new.
func (r *Run) refresh() bool {
	if !r.active {
		return false
	}
	before := r.Snapshot
	r.Snapshot = r.engineRun.Snapshot()
	return r.Snapshot != before
}

// live reports whether the run is sampling or paused, as far as the screen knows.
func (r *Run) live() bool { return r.active && !r.Snapshot.Progress.Status.Ended() }

// Progress may be newer than the snapshot, but never tells of an end before the charts show it.
func (r *Run) Progress() engine.Progress {
	if r.live() {
		if latest := r.engineRun.Snapshot().Progress; !latest.Status.Ended() {
			return latest
		}
	}
	return r.Snapshot.Progress
}

// stopped holds what a run has left.
type stopped struct {
	run      *Run
	serial   int // the run's count of stops, when this one was asked for
	snapshot *engine.Snapshot
	state    *engine.State
	restart  *restart // nil if the run stays stopped
}

// restart says how a run carries on once it has stopped.
type restart struct {
	options engine.Options
	from    *savedRun // nil for its own sums
}

// stop cancels the run, and waits for its sums in the background.
func (r *Run) stop() tea.Cmd { return r.stopThen(nil) }

func (r *Run) stopThen(next *restart) tea.Cmd {
	if r.active {
		r.cancel()
	}
	r.active = false
	r.stops++

	// The command runs on another goroutine, and so gets copies.
	result := stopped{run: r, serial: r.stops, snapshot: r.Snapshot, state: r.state, restart: next}
	before := *r
	path := r.Path()
	return func() tea.Msg {
		switch {
		case before.engineRun != nil:
			result.snapshot, _ = before.engineRun.Wait() // a failure is in the snapshot's status
			result.state = before.engineRun.State()
		case before.state == nil && path != "":
			// If the file will not do, the same seed gives the same run again.
			result.state, _ = readToContinue(path, before.Settings, before.shard)
		}
		return result
	}
}

// readToContinue returns the run in a file, if these settings continue it.
func readToContinue(path string, settings quench.Settings, shard engine.Shard) (*engine.State, error) {
	saved, err := runfile.Read(path)
	if err != nil {
		return nil, err
	}
	if err := saved.Continues(settings, shard); err != nil {
		return nil, err
	}
	return saved, nil
}

// leadsTo reports whether a draft, which has this preview, is for this run or this run carried further.
func (r *Run) leadsTo(d Draft, preview quench.Settings) bool {
	used := r.Snapshot.Settings
	if preview.Samples < used.Samples || preview.Realizations < used.Realizations {
		return false
	}
	if group.SameRun(r.Settings, d.Settings) {
		return true
	}
	// Drafts that are written differently may still resolve to one run.
	bothResolved := !leftToPilots(preview) && r.Snapshot.Progress.Status != engine.Preparing
	return bothResolved && group.SameRun(used, preview)
}

// worthListing leaves out the runs that a quick series of keys only passed through.
func (r *Run) worthListing() bool {
	const glance = 300 * time.Millisecond
	progress := r.Snapshot.Progress
	wasSeen := progress.Status.Ended() || max(time.Since(r.began), progress.Elapsed) > glance
	return r.Path() != "" || progress.Samples > 0 && wasSeen
}

// Failure says why a run whose status is Failed did so.
func (r *Run) Failure() string {
	if r.engineRun != nil {
		if _, err := r.engineRun.Wait(); err != nil {
			return err.Error()
		}
	}
	return "it is being started again"
}
