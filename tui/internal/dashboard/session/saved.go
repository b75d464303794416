package session

import (
	"cmp"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/report/words"
)

// worthWaitingFor is the length from which a finished run is opened at the start, rather than run again.
const worthWaitingFor = 20 * time.Second

// search is which saved runs a run has yet to be looked for among.
type search uint8

const (
	searchDone search = iota
	searchAll
	searchLongRuns // at the start, a short run that has finished is more use shown live
)

// savedRun is a run file and what it held.
type savedRun struct {
	file  *runFile
	state *engine.State
}

// foundSaved is a saved run that has the settings of a run of the session.
type foundSaved struct {
	run   *Run
	saved savedRun
	err   error
}

func fileAt(path string) *runFile {
	file := &runFile{chosen: path != "" && history.ID(path) == ""}
	if path != "" {
		file.path.Store(&path)
	}
	return file
}

// save has the saver follow the run on screen.
func (s *Session) save(r *Run) {
	s.noteRuns()
	s.saver.follow(r.file, r.engineRun)
}

// noteRuns leaves the saver a description of the runs, which it cannot read from its own goroutine.
func (s *Session) noteRuns() {
	var runs []shownRun
	for _, r := range s.Runs() {
		shown := history.Shown{
			Number:   r.Number,
			Name:     r.Name,
			Asked:    r.Settings,
			Filled:   r.filled,
			Snapshot: r.Snapshot,
		}
		runs = append(runs, shownRun{file: r.file, Shown: shown})
	}
	s.saver.shown.Store(&runs)
}

// restore gives the first run, which continues a file, the name, the open defaults and the earlier
// runs that it had when it was last on screen.
func (s *Session) restore(saved *engine.State) {
	first := s.Current
	shown, wasShown := history.ShownAs(first.Path(), saved.Settings)

	switch {
	case group.SameRun(first.Settings, saved.Settings): // they are the file's, and not the user's own
		first.Name = cmp.Or(history.PresetBehind(first.Settings), first.Name)
		first.filled = !leftToPilots(saved.Settings)
		shown.Asked.Samples = s.Wanted.Settings.Samples
		if wasShown && saved.Continues(shown.Asked, saved.Shard) == nil {
			first.Draft = draftOf(shown)
		}
	case !wasShown && first.Settings.Weiss == quench.WeissAuto && saved.Settings.Weiss == quench.WeissResolved:
		first.Settings.Weiss = quench.WeissResolved // or else the next change of the step could change the field too
	}
	_ = s.want(first.Draft) // a draft that does not fit the file is refused when the run starts

	if wasShown {
		first.Number = shown.Number
		s.lastNumber = shown.Number
		s.restoreEarlier(history.Table(first.Path(), saved.Settings))
	}
}

func (s *Session) restoreEarlier(table []history.Shown) {
	for _, shown := range table {
		if _, err := engine.Preview(shown.Asked); err != nil {
			continue
		}
		run := &Run{Draft: draftOf(shown), Number: shown.Number, Snapshot: shown.Snapshot, file: fileAt(shown.Path)}
		s.Earlier = append(s.Earlier, run)
		s.lastNumber = max(s.lastNumber, shown.Number)
	}
}

func draftOf(shown history.Shown) Draft {
	return Draft{Name: shown.Name, Settings: shown.Asked, filled: shown.Filled}
}

// lookForSaved searches the history in the background. The run has already started from nothing, and so
// never waits for the disk.
func (s *Session) lookForSaved(r *Run) tea.Cmd {
	sought := *r // a copy, for the other goroutine
	r.search = searchDone
	return func() tea.Msg {
		entries, _ := history.List() // what cannot be read cannot be carried on from
		entries = slices.DeleteFunc(entries, func(e history.Entry) bool { return !sought.mayCarryOnFrom(e) })
		if len(entries) == 0 {
			return nil
		}

		longest := slices.MaxFunc(entries, func(a, b history.Entry) int {
			return cmp.Compare(a.Progress.Samples, b.Progress.Samples)
		})
		state, err := readToContinue(longest.Path, sought.Settings, sought.shard)
		if err != nil {
			return nil
		}
		return foundSaved{run: r, saved: savedRun{file: fileAt(longest.Path), state: state}}
	}
}

// mayCarryOnFrom leaves alone the files that the user named, and those in use.
func (r *Run) mayCarryOnFrom(e history.Entry) bool {
	if e.ID == "" || e.InUse || e.Shard != r.shard {
		return false
	}
	short := e.Progress.Status == engine.Complete && e.Progress.Elapsed < worthWaitingFor
	if short && r.search == searchLongRuns {
		return false
	}
	used := r.Snapshot.Settings
	pastTheGoal := min(e.Settings.Samples, e.Progress.Samples) > used.Samples
	return !pastTheGoal && group.SameRun(e.Settings, used)
}

// openSaved puts a saved run's settings on screen, and then carries on from its file.
func (s *Session) openSaved(e history.Entry) (tea.Cmd, notice.Notice) {
	if err := s.want(Draft{Name: e.Name, Settings: e.Asked, filled: e.Filled}); err != nil {
		return nil, notice.Warn(err)
	}
	s.options.TargetTime = 0
	command, problem := s.apply()
	if problem.Text != "" {
		return command, problem
	}

	r := s.Current
	settings := r.Settings
	r.search = searchDone
	return tea.Batch(command, func() tea.Msg {
		state, err := runfile.Read(e.Path)
		if err == nil {
			err = state.Continues(settings, state.Shard)
		}
		return foundSaved{run: r, saved: savedRun{file: fileAt(e.Path), state: state}, err: err}
	}), notice.Notice{}
}

// carryOn moves the run on screen to a saved one, if that is further along.
func (s *Session) carryOn(found foundSaved) (tea.Cmd, notice.Notice) {
	r := found.run
	if found.err != nil || r != s.Current {
		return nil, notice.Warn(found.err)
	}

	saved := found.saved.state.Progress().Samples
	own := r.Progress().Samples
	if saved < own || saved == own && r.Path() != "" {
		return nil, notice.Notice{}
	}

	r.shard = found.saved.state.Shard
	command := r.stopThen(&restart{options: s.options, from: &found.saved})
	return command, notice.Say("Carrying on from a saved run of " + words.Count(float64(saved)) + " samples.")
}
