// Package watch reads run files that other processes write: one file, a folder of shards, or a job array.
//
// The files at a path are parts of one run. [Start] follows them and [Look] reads them once; both give a [View],
// with the merged results and the state of each writer, and leave out a file that is unusable. [Files] and
// [Load] are for merging and exporting, where such a file is an error. [Several] does the same for a sweep's
// folder, or any runs that make a family.
//
// Start with scan in scanner.go: it lists the files, has sums.go add up those that changed, and has status.go
// describe them with the help of Slurm's queue.
package watch

import (
	"time"

	"weiss/engine"
	"weiss/tui/internal/jobs/sweep"
)

// View is everything known about the watched runs at one moment. It never changes once handed out.
type View struct {
	Family   *sweep.Family       // if there are several runs, with a writer each; Snapshot is then nil
	Snapshot *engine.Snapshot    // of all readable files, merged; nil while there is none
	Chunks   []engine.ChunkRange // those behind Snapshot
	Writers  []Writer            // by name; for a job array, one for each shard

	// How many Writers are in each state.
	Pending, Running, Finished, Failed, Stopped int

	Problem string // one line on what is left out or unknown; empty if all is well

	source *engine.Snapshot // that Snapshot is a copy of
}

func (v *View) add(w Writer) {
	v.Writers = append(v.Writers, w)
	switch w.Task {
	case Pending:
		v.Pending++
	case Running:
		v.Running++
	case Finished:
		v.Finished++
	case Failed:
		v.Failed++
	case Stopped:
		v.Stopped++
	}
}

// Writer is one run file, or one task of a job array that may not have saved yet.
// Its text is free of control codes.
type Writer struct {
	Name          string
	Saved         time.Time // zero before the first save
	Samples, Goal int64
	Task          TaskState
	Problem       string // why the file is left out, or why the task failed
}

// TaskState is what the writer of a file is doing.
type TaskState string

// The states of a writer.
const (
	Pending  TaskState = "pending" // waits in the queue
	Running  TaskState = "running"
	Finished TaskState = "finished" // has all its samples
	Failed   TaskState = "failed"   // left the queue unfinished, or its file cannot be used
	Stopped  TaskState = "stopped"  // unfinished, with no writer and no queue to ask
)
