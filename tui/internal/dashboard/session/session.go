// Package session starts, tunes, races and saves the dashboard's runs.
//
// Messages go into [Session.Update], and the other parts of the dashboard read the [Session]'s fields. A key
// changes the wanted settings, and apply puts that run
// on screen: a new one, or an earlier one carried on. The saver follows the run on screen in the background.
//
// Start with messages.go, and then follow request in tuning.go to apply in session.go.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/report/words"
)

const (
	// maxEarlier is the number of runs that stay in the table to be compared with.
	maxEarlier = 30
	// maxKeptSums bounds the memory, in float64s, of the earlier runs that can be continued at once.
	maxKeptSums = 4 << 20
)

// Session holds the runs of one dashboard. Others read its fields, and change it through Update
// alone, all on one goroutine.
type Session struct {
	Wanted Draft       // what the keys have asked for; the run on screen follows in a moment
	Plan   engine.Plan // of Wanted

	Current     *Run
	Earlier     []*Run // the last one on screen first
	Rivals      []*Run // those of Earlier that are racing
	Paused      bool
	SaveProblem error

	ctx        context.Context
	options    engine.Options
	saver      *saver
	lastNumber int              // the highest of a run
	requests   int              // counts changes of the settings, so that only the last of a burst restarts
	requested  time.Time        // when the last of them came
	changes    []change         // that can be undone, the last one last
	followed   *engine.Snapshot // the last in which Follow has looked for the pilots' choices
}

// Open starts the first run. It continues the file out, if any, and never overwrites another run there.
func Open(ctx context.Context, d Draft, options engine.Options, out string) (*Session, error) {
	first := &Run{Draft: d, Number: 1, shard: options.Shard, file: new(runFile)}
	s := &Session{ctx: ctx, options: options, saver: newSaver(), Current: first, lastNumber: 1}
	err := s.want(d)
	if err != nil {
		return nil, err
	}

	if out == "" {
		first.search = searchLongRuns
	} else {
		options.Resume, err = s.saver.adopt(first.file, out)
		if err != nil {
			return nil, err
		}
	}
	if options.Resume != nil {
		s.restore(options.Resume)
	}

	if err := first.start(ctx, options); err != nil {
		return nil, errors.Join(err, s.saver.close())
	}
	s.save(first)
	return s, nil
}

// Init returns the session's first work for the background.
func (s *Session) Init() tea.Cmd { return s.awaitSaver() }

// Close waits for the last save, once the context is cancelled, and says where it is.
func (s *Session) Close(out io.Writer) error {
	saveErr := s.saver.close()
	snapshot, runErr := s.saver.last.Wait()
	if saveErr != nil {
		return errors.Join(runErr, fmt.Errorf("the run is not saved: %w", saveErr))
	}

	done := words.Count(float64(snapshot.Progress.Samples))
	goal := words.Count(float64(snapshot.Progress.Goal))
	path := words.Clean(s.saver.file.location())
	fmt.Fprintf(out, "Saved %s of %s samples in %s\n`weiss resume` opens this run again.\n", done, goal, path)
	return runErr
}

// Workers returns the number of workers that a run gets.
func (s *Session) Workers() int { return s.options.Workers }

// Runs returns the run on screen and then the earlier ones.
func (s *Session) Runs() Runs { return append(Runs{s.Current}, s.Earlier...) }

// Running returns the run on screen and then its rivals, if there is a race.
func (s *Session) Running() Runs { return append(Runs{s.Current}, s.Rivals...) }

// want checks a draft and makes it the next to run.
func (s *Session) want(d Draft) error {
	plan, err := s.preview(d.Settings)
	if err != nil {
		return err
	}
	s.Wanted = d
	s.Plan = plan
	return nil
}

// Settled reports whether the run on screen is the one that is wanted, and has been started.
func (s *Session) Settled() bool {
	r := s.Current
	wanted := s.Plan.Settings
	used := r.Snapshot.Settings
	hasGoal := used.Samples == wanted.Samples && used.Realizations == wanted.Realizations
	return r.active && r.leadsTo(s.Wanted, wanted) && hasGoal
}

// apply puts the wanted run on screen. One that this session has seen carries on where it was.
func (s *Session) apply() (tea.Cmd, notice.Notice) {
	s.requests++
	old := s.Current
	if s.Settled() && (old.live() || old.Snapshot.Progress.Status == engine.Complete) {
		old.Draft = s.Wanted
		return nil, notice.Notice{}
	}

	var stopOld tea.Cmd
	isListed := false
	if !old.leadsTo(s.Wanted, s.Plan.Settings) { // first, so that the new run has the cores to start on
		old.refresh()
		isListed = old.worthListing()
		stopOld = old.stop()
	}
	next, restart, err := s.startOrContinue(s.Wanted, s.Plan.Settings, s.options)
	if err != nil {
		return stopOld, notice.Warn(errors.Join(err, s.want(old.Draft)))
	}
	s.Rivals = without(s.Rivals, next)
	s.Earlier = without(s.Earlier, next)
	s.Current = next
	s.Paused = false

	if next != old && stopOld == nil { // a longer copy of it has taken over
		isListed = old.worthListing()
		stopOld = old.stop()
	}
	if isListed {
		s.addEarlier(old)
	}
	commands := []tea.Cmd{restart, s.endRace(), stopOld}
	if next.active {
		s.save(next)
		next.search = searchAll
	}
	return tea.Batch(commands...), notice.Notice{}
}

// startOrContinue starts a run, or continues a known one by the command that it returns.
func (s *Session) startOrContinue(d Draft, preview quench.Settings, options engine.Options) (*Run, tea.Cmd, error) {
	known := slices.DeleteFunc(s.Runs(), func(r *Run) bool { return !r.leadsTo(d, preview) })
	if len(known) > 0 {
		longest := slices.MaxFunc(known, func(a, b *Run) int {
			return cmp.Compare(a.Snapshot.Progress.Samples, b.Snapshot.Progress.Samples)
		})
		longest.Draft = d
		return longest, longest.stopThen(&restart{options: options}), nil
	}

	r := &Run{Draft: d, Number: s.lastNumber + 1, file: new(runFile)}
	if err := r.start(s.ctx, options); err != nil {
		return nil, nil, err
	}
	s.lastNumber++
	return r, nil, nil
}

// takeStopped keeps what a run has left, and starts it again if that was asked for.
func (s *Session) takeStopped(result stopped) error {
	r := result.run
	if r.stops != result.serial {
		return nil
	}
	r.engineRun = nil
	r.Snapshot = result.snapshot
	r.state = result.state
	if result.restart == nil {
		s.dropSums()
		return nil
	}

	if saved := result.restart.from; saved != nil {
		r.state = saved.state
		r.file = saved.file
	}
	options := result.restart.options
	options.Resume = r.state
	if err := r.start(s.ctx, options); err != nil {
		return err
	}

	r.engineRun.SetPaused(s.Paused)
	if r == s.Current {
		s.save(r)
	}
	return nil
}

// dropSums forgets the sums of the earlier runs that there is no room for. The last on screen keeps its own.
func (s *Session) dropSums() {
	room := maxKeptSums
	for i, r := range s.Earlier {
		if r.state == nil || slices.Contains(s.Rivals, r) {
			continue
		}
		room -= len(r.state.Sums)
		if room < 0 && i > 0 {
			r.state = nil
		}
	}
}

func without(runs []*Run, r *Run) []*Run {
	return slices.DeleteFunc(runs, func(other *Run) bool { return other == r })
}

func (s *Session) addEarlier(r *Run) {
	s.Earlier = slices.Insert(without(s.Earlier, r), 0, r)
	s.Earlier = s.Earlier[:min(len(s.Earlier), maxEarlier)]
}

func (s *Session) setPaused(paused bool) {
	s.Paused = paused
	s.pauseRuns(paused)
}

func (s *Session) pauseRuns(paused bool) {
	for _, r := range s.Running() {
		if r.active {
			r.engineRun.SetPaused(paused)
		}
	}
}
