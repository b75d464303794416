// Package session starts, tunes, races and saves the dashboard's runs.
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

	ctx       context.Context
	options   engine.Options
	saver     *saver
	count     int // the highest number of a run
	requests  int // counts changes of the settings, so that only the last of a burst restarts
	requested time.Time
	followed  *engine.Snapshot
}

// Open starts the first run. It continues the file out, if any, and never overwrites another run there.
func Open(ctx context.Context, d Draft, options engine.Options, out string) (*Session, error) {
	first := &Run{Draft: d, Number: 1, shard: options.Shard, file: new(runFile)}
	s := &Session{ctx: ctx, options: options, saver: newSaver(), Current: first, count: 1}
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
	progress := snapshot.Progress
	fmt.Fprintf(out, "Saved %s of %s samples in %s\n`weiss resume` opens this run again.\n",
		words.Count(float64(progress.Samples)), words.Count(float64(progress.Goal)), words.Clean(s.saver.file.location()))
	return runErr
}

// Workers returns the number of workers that a run gets.
func (s *Session) Workers() int { return s.options.Workers }

// Runs returns the run on screen and then the earlier ones.
func (s *Session) Runs() []*Run { return append([]*Run{s.Current}, s.Earlier...) }

func (s *Session) running() []*Run { return append([]*Run{s.Current}, s.Rivals...) }

// want checks a draft and makes it the next to run.
func (s *Session) want(d Draft) error {
	plan, err := s.preview(d.Settings)
	if err == nil {
		s.Wanted, s.Plan = d, plan
	}
	return err
}

// Settled reports whether the run on screen is the one that is wanted, and has been started.
func (s *Session) Settled() bool {
	return s.Current.active && s.Current.leadsTo(s.Wanted, s.Plan.Settings) && s.Current.Snapshot.Settings.Samples == s.Plan.Settings.Samples
}

// apply puts the wanted run on screen. One that this session has seen carries on where it was.
func (s *Session) apply() (tea.Cmd, notice.Notice) {
	s.requests++
	old := s.Current
	if s.Settled() && (old.live() || old.Snapshot.Progress.Status == engine.Complete) {
		old.Draft = s.Wanted
		return nil, notice.Notice{}
	}
	next, restart, err := s.obtain(s.Wanted, s.Plan.Settings, s.options)
	if err != nil {
		return nil, notice.Warn(errors.Join(err, s.want(old.Draft)))
	}
	s.Rivals, s.Earlier = without(s.Rivals, next), without(s.Earlier, next)
	s.Current, s.Paused = next, false
	commands := []tea.Cmd{restart, s.endRace()}
	if next != old {
		old.refresh()
		if old.worthListing() {
			s.list(old)
		}
		commands = append(commands, old.stop(nil, nil))
	}
	if next.active {
		s.save(next)
		next.search = searchAll
	}
	return tea.Batch(commands...), notice.Notice{}
}

// obtain starts a run, or continues a known one by the command that it returns.
func (s *Session) obtain(d Draft, preview quench.Settings, options engine.Options) (*Run, tea.Cmd, error) {
	if known := slices.DeleteFunc(s.Runs(), func(r *Run) bool { return !r.leadsTo(d, preview) }); len(known) > 0 {
		r := slices.MaxFunc(known, func(a, b *Run) int { return cmp.Compare(a.Snapshot.Progress.Samples, b.Snapshot.Progress.Samples) })
		r.Draft = d
		return r, r.stop(&options, nil), nil
	}
	r := &Run{Draft: d, Number: s.count + 1, file: new(runFile)}
	if err := r.start(s.ctx, options); err != nil {
		return nil, nil, err
	}
	s.count++
	return r, nil, nil
}

func (s *Session) takeStopped(result stopped) error {
	r := result.run
	if r.stops != result.stop {
		return nil
	}
	r.engineRun, r.Snapshot, r.state = nil, result.snapshot, result.state
	if result.restart == nil {
		s.dropSums()
		return nil
	}
	if result.saved != nil {
		r.state, r.file = result.saved.state, result.saved.file
	}
	result.restart.Resume = r.state
	if err := r.start(s.ctx, *result.restart); err != nil {
		return err
	}
	r.engineRun.SetPaused(s.Paused)
	if r == s.Current {
		s.save(r)
	}
	return nil
}

// dropSums forgets the sums of the earlier runs that there is no room for.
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

func (s *Session) list(r *Run) {
	s.Earlier = slices.Insert(without(s.Earlier, r), 0, r)
	s.Earlier = s.Earlier[:min(len(s.Earlier), maxEarlier)]
}

func (s *Session) setPaused(paused bool) {
	s.Paused = paused
	s.pauseRuns(paused)
}

func (s *Session) pauseRuns(paused bool) {
	for _, r := range s.running() {
		if r.active {
			r.engineRun.SetPaused(paused)
		}
	}
}
