package watch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/words"
)

// Several is paths whose runs are looked at as a family.
type Several struct {
	Paths  []string
	Labels []string // one for each run, or none
}

// Start follows the runs in the background until ctx ends.
func (s Several) Start(ctx context.Context) (*Watcher, error) {
	scanner := &familyScanner{Several: s}
	if _, err := scanner.list(); err != nil {
		return nil, err
	}
	return follow(ctx, scanner), nil
}

// Look returns one view of the runs, and waits for squeue if it needs it.
func (s Several) Look(ctx context.Context) (*View, error) {
	scanner := &familyScanner{Several: s}
	if _, err := scanner.list(); err != nil {
		return nil, err
	}
	return look(ctx, scanner)
}

// Read returns the runs as their files have them, and asks no queue.
func (s Several) Read(ctx context.Context) (*sweep.Family, error) {
	scanner := &familyScanner{Several: s}
	if _, err := scanner.list(); err != nil {
		return nil, err
	}
	return scanner.scan(ctx).Family, ctx.Err()
}

// familyScanner looks at the paths again and again, and reads only the runs that have changed.
type familyScanner struct {
	Several
	queueing
	lister memberLister
	loaded map[string]loadedMember // by its files
	jobs   fileVersion             // of the record that the array was loaded from
	last   *sweep.Family
}

type loadedMember struct {
	versions []fileVersion
	snapshot *engine.Snapshot
	goal     int64
	err      error
}

func (s *familyScanner) list() ([]memberFiles, error) {
	var members []memberFiles
	for _, path := range s.Paths {
		found, err := s.lister.inPath(path)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, &quench.Error{File: path, Problem: "there is no run file in this folder yet"}
		}
		members = append(members, found...)
	}
	if len(s.Labels) > 0 && len(s.Labels) != len(members) {
		problem := fmt.Sprintf("is given %d times, for %d runs; give one for each", len(s.Labels), len(members))
		return nil, &quench.Error{Key: "label", Problem: problem}
	}
	return members, nil
}

func (s *familyScanner) fileCount() int { return len(s.loaded) }

func (s *familyScanner) scan(ctx context.Context) *View {
	found, err := s.list()
	if err != nil {
		return &View{Family: cmp.Or(s.last, new(sweep.Family)), Problem: describe(err)}
	}
	folder := s.sweepFolder()

	known := s.loaded
	s.loaded = map[string]loadedMember{}
	members := make([]sweep.Member, len(found))
	view := new(View)
	for i, files := range found {
		key := strings.Join(files.files, "\x00")
		loaded := known[key].updated(ctx, files)
		s.loaded[key] = loaded

		writer := s.writerOf(i, files, loaded)
		view.add(writer)
		members[i] = sweep.Member{Snapshot: loaded.snapshot, Goal: writer.Goal, Failure: loaded.err}
		if len(s.Labels) > 0 {
			members[i].Name = s.Labels[i]
		}
		if folder != nil {
			members[i].Values = files.values
		}
	}

	if folder != nil {
		s.last = &sweep.Family{Keys: folder.Keys, Members: members}
	} else {
		s.last = sweep.FamilyOf(members)
	}
	view.Family = s.last
	view.Problem = cmp.Or(view.firstFailure(), s.queueProblem(view))
	return view
}

// sweepFolder returns that of the one sweep that is watched, if it is so, and keeps its jobs up to date.
func (s *familyScanner) sweepFolder() *sweep.Folder {
	folder, _ := sweep.ReadFolder(s.Paths[0])
	if folder == nil || len(s.Paths) > 1 {
		return nil
	}
	if jobs := versionOf(slurm.JobsRecord(folder.Dir)); !jobs.same(s.jobs) {
		s.jobs = jobs
		s.array, _ = slurm.LoadSweep(folder.Dir)
	}
	return folder
}

func (m loadedMember) updated(ctx context.Context, files memberFiles) loadedMember {
	var versions []fileVersion
	for _, path := range files.files {
		versions = append(versions, versionOf(path))
	}
	isCurrent := m.err == nil && slices.EqualFunc(versions, m.versions, fileVersion.same) // also of no files
	if isCurrent || ctx.Err() != nil {
		return m
	}

	next := loadedMember{versions: versions}
	state, err := Load(files.files)
	isYetToCome := errors.Is(err, fs.ErrNotExist) && files.values != nil
	switch {
	case err == nil && files.array != "":
		err = AsWholeRun(state, files.array)
	case err == nil && len(files.files) > 1:
		asWholeRun(state, nil)
	}
	if err == nil {
		next.goal = state.Progress().Goal
	}
	if err == nil && state.Progress().Samples > 0 {
		next.snapshot, err = state.Snapshot()
	}
	if !isYetToCome {
		next.err = err
	}
	return next
}

func (s *familyScanner) writerOf(point int, files memberFiles, m loadedMember) Writer {
	w := Writer{Name: words.Clean(files.name), Goal: m.goal}
	if m.snapshot != nil {
		w.Samples = m.snapshot.Progress.Samples
	}
	if s.array != nil {
		w.Goal = max(w.Goal, s.array.Goal(point))
	}
	for _, version := range m.versions {
		if version.info != nil && version.info.ModTime().After(w.Saved) {
			w.Saved = version.info.ModTime()
		}
	}

	switch {
	case m.err != nil:
		w.Task = Failed
		w.Problem = strings.TrimPrefix(describe(m.err), words.Clean(files.files[0])+": ")
	case w.Samples > 0 && w.Samples >= w.Goal:
		w.Task = Finished
	case slices.ContainsFunc(m.versions, func(v fileVersion) bool { return v.inUse }):
		w.Task = Running
	case s.array != nil:
		w.Task, w.Problem = s.stateInQueue(point, w.Samples > 0)
	case w.Saved.IsZero():
		w.Task = Pending
	default:
		w.Task = Stopped
	}
	return w
}

func (v *View) firstFailure() string {
	for _, w := range v.Writers {
		if w.Task == Failed {
			return w.Name + " has failed: " + w.Problem
		}
	}
	return ""
}

// ViewOf describes a sweep that this process samples, as if it were watched.
func ViewOf(family *sweep.Family) *View {
	view := &View{Family: family}
	for i, m := range family.Members {
		w := Writer{Name: family.Label(i), Samples: m.Samples(), Goal: m.Goal, Task: Stopped}
		switch {
		case m.Failure != nil:
			w.Task = Failed
			w.Problem = describe(m.Failure)
		case m.Running, m.Waiting && m.Snapshot != nil: // between its turns
			w.Task = Running
		case m.Waiting:
			w.Task = Pending
		case w.Samples >= w.Goal || m.Snapshot != nil && m.Snapshot.Progress.Status == engine.TargetReached:
			w.Task = Finished
		}
		view.add(w)
	}
	view.Problem = view.firstFailure()
	return view
}

// Progress is that of a family's runs together.
func (v *View) Progress() engine.Progress {
	samples, goal := v.Family.Progress()
	var elapsed time.Duration
	for _, i := range v.Family.Sampled() {
		elapsed += v.Family.Members[i].Snapshot.Progress.Elapsed
	}
	rate := 0.0
	if elapsed > 0 {
		rate = float64(samples) / elapsed.Seconds()
	}
	if !slices.ContainsFunc(v.Family.Members, func(m sweep.Member) bool { return m.Running || m.Waiting }) {
		rate *= float64(max(v.Running, 1)) // other processes sample side by side, and do not take turns
	}
	return v.progress(engine.Progress{Samples: samples, Elapsed: elapsed}, goal, rate)
}
