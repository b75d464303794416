package watch

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"weiss/engine"
	"weiss/tui/internal/report/words"
)

// view describes what the last scan found.
func (s *scanner) view() *View {
	view := &View{}
	var goal int64
	var rate float64
	var leftOut []Writer
	for _, part := range s.sums.parts {
		for _, f := range part.files {
			if s.ignores(f) {
				continue
			}

			w := s.writer(f)
			if err := cmp.Or(f.readErr, f.mergeErr, part.mergeErr); err != nil && f.exists() {
				w.Task = Failed
				w.Samples = 0
				w.Problem = strings.TrimPrefix(describe(err), words.Clean(f.path)+": ")
				leftOut = append(leftOut, w)
			}
			view.add(w)

			if w.Task != Failed || s.array != nil { // a failed shard is still to be done
				goal += w.Goal
			}
			if w.Task == Running && f.progress.Elapsed > 0 {
				rate += float64(w.Samples) / f.progress.Elapsed.Seconds()
			}
		}
	}

	view.Problem = s.problem(view, leftOut)
	if s.snapshot != nil {
		view.source = s.snapshot
		view.Snapshot = new(*s.snapshot)
		view.Snapshot.Progress = view.progress(s.snapshot.Progress, goal, rate)
		view.Chunks = slices.Clone(s.sums.total.Chunks)
	}
	return view
}

// ignores is true of a file in a plain folder that has gone, or is no run.
func (s *scanner) ignores(f *file) bool {
	if !s.isFolder || s.array != nil {
		return false
	}
	return !f.exists() || f.readErr != nil && isUnrelatedFile(f.path, f.readErr)
}

// writer describes whatever writes the file, leaving aside whether the file is sound.
func (s *scanner) writer(f *file) Writer {
	w := Writer{Name: words.Clean(filepath.Base(f.path)), Samples: f.progress.Samples, Goal: f.progress.Goal}
	if f.exists() {
		w.Saved = f.version.info.ModTime()
	}
	if s.array != nil {
		w.Goal = max(s.goals[f.shard], w.Samples)
	}

	// The files come before squeue, whose answer may be half a minute old.
	switch {
	case s.array == nil && !f.exists():
		w.Task = Failed
		w.Problem = "the file is gone"
	case w.Samples >= w.Goal:
		w.Task = Finished
	case f.version.inUse:
		w.Task = Running
	case s.array == nil:
		w.Task = Stopped
	default:
		w.Task, w.Problem = s.stateInQueue(f.shard, w.Samples > 0)
	}
	return w
}

func (s *scanner) problem(view *View, leftOut []Writer) string {
	var problems []string
	if err := cmp.Or(s.arrayErr, s.sumErr); err != nil {
		problems = append(problems, describe(err))
	}
	if len(leftOut) > 0 {
		problems = append(problems, describeLeftOut(leftOut))
	}
	if problem := s.queueProblem(view); problem != "" {
		problems = append(problems, problem)
	}
	if len(view.Writers) == 0 {
		problems = append(problems, "There is no run file in this folder yet")
	}
	return strings.Join(problems, ". ")
}

func describeLeftOut(leftOut []Writer) string {
	first := leftOut[0]
	if len(leftOut) == 1 {
		return fmt.Sprintf("%s is left out: %s", first.Name, first.Problem)
	}
	return fmt.Sprintf("%d files are left out, first %s: %s", len(leftOut), first.Name, first.Problem)
}

// progress is that of all writers together, given that of their merged files.
func (v *View) progress(merged engine.Progress, goal int64, rate float64) engine.Progress {
	merged.Goal = max(goal, merged.Samples)
	merged.Remaining = 0
	switch {
	case v.Running > 0:
		merged.Status = engine.Sampling
		merged.Rate = rate
		if rate > 0 {
			const century = 100 * 365 * 24 * 3600 // a Duration holds little more
			seconds := min(float64(merged.Goal-merged.Samples)/rate, century)
			merged.Remaining = time.Duration(seconds * float64(time.Second))
		}
	case v.Pending > 0:
		merged.Status = engine.Paused
	case merged.Samples == merged.Goal:
		merged.Status = engine.Complete
	default:
		merged.Status = engine.Interrupted
	}
	return merged
}

func describe(err error) string { return words.Clean(err.Error()) }
