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
		runs = append(runs, shownRun{r.file, history.Shown{Number: r.Number, Name: r.Name, Asked: r.Settings, Filled: r.filled, Snapshot: r.Snapshot}})
	}
	s.saver.shown.Store(&runs)
}

// restore gives the first run, which continues a file, the name, the open defaults and the earlier
// runs that it had when it was last on screen.
func (s *Session) restore(saved *engine.State) {
	first, samples := s.Current, s.Wanted.Settings.Samples
	shown, wasShown := history.ShownAs(first.Path(), saved.Settings)
	if history.SameRun(first.Settings, saved.Settings) { // they are the file's, and not the user's own
		first.Name, first.filled = cmp.Or(history.PresetBehind(first.Settings), first.Name), !leftToPilots(saved.Settings)
		shown.Asked.Samples = samples
		if wasShown && saved.Continues(shown.Asked, saved.Shard) == nil {
			first.Draft = Draft{Name: shown.Name, Settings: shown.Asked, filled: shown.Filled}
		}
	} else if first.Settings.Weiss == quench.WeissAuto && !wasShown && saved.Settings.Weiss == quench.WeissResolved {
		first.Settings.Weiss = quench.WeissResolved // or else the next change of the step could change the field too
	}
	_ = s.want(first.Draft) // a draft that does not fit the file is refused when the run starts
	if !wasShown {
		return
	}
	first.Number, s.count = shown.Number, shown.Number
	for _, run := range history.Table(first.Path(), saved.Settings) {
		if _, err := engine.Preview(run.Asked); err == nil {
			s.Earlier = append(s.Earlier, &Run{
				Draft: Draft{Name: run.Name, Settings: run.Asked, filled: run.Filled}, Number: run.Number, Snapshot: run.Snapshot,
				file: fileAt(run.Path),
			})
			s.count = max(s.count, run.Number)
		}
	}
}

// lookForSaved searches the history for a run that has just started from nothing, and so never waits
// for the disk. It leaves alone the files that the user named, and those in use.
func (s *Session) lookForSaved(r *Run) tea.Cmd {
	asked, used, shard, scope := r.Settings, r.Snapshot.Settings, r.shard, r.search
	r.search = searchDone
	return func() tea.Msg {
		entries, _ := history.List() // what cannot be read cannot be carried on from
		entries = slices.DeleteFunc(entries, func(e history.Entry) bool {
			short := e.Progress.Status == engine.Complete && e.Progress.Elapsed < worthWaitingFor
			return e.ID == "" || e.InUse || e.Shard != shard || short && scope == searchLongRuns ||
				min(e.Settings.Samples, e.Progress.Samples) > used.Samples || !history.SameRun(e.Settings, used)
		})
		if len(entries) == 0 {
			return nil
		}
		most := slices.MaxFunc(entries, func(a, b history.Entry) int { return cmp.Compare(a.Progress.Samples, b.Progress.Samples) })
		state, err := runfile.Read(most.Path)
		if err != nil || state.Continues(asked, shard) != nil {
			return nil
		}
		return foundSaved{run: r, saved: savedRun{fileAt(most.Path), state}}
	}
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
	r, settings := s.Current, s.Current.Settings
	r.search = searchDone
	return tea.Batch(command, func() tea.Msg {
		state, err := runfile.Read(e.Path)
		if err == nil {
			err = state.Continues(settings, state.Shard)
		}
		return foundSaved{r, savedRun{fileAt(e.Path), state}, err}
	}), notice.Notice{}
}

func (s *Session) carryOn(found foundSaved) (tea.Cmd, notice.Notice) {
	r := found.run
	if found.err != nil || r != s.Current {
		return nil, notice.Warn(found.err)
	}
	samples := found.saved.state.Progress().Samples
	if samples < r.Progress().Samples || samples == r.Progress().Samples && r.Path() != "" {
		return nil, notice.Notice{}
	}
	r.shard = found.saved.state.Shard
	options := s.options
	return r.stop(&options, &found.saved), notice.Say("Carrying on from a saved run of " + words.Count(float64(samples)) + " samples.")
}
