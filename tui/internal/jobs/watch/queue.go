package watch

import (
	"cmp"
	"context"
	"time"

	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/report/words"
)

// askEvery is the least time between two calls of squeue about the same jobs.
const askEvery = 30 * time.Second

// queueReader asks squeue in the background, so that a slow controller never holds up the charts.
type queueReader struct {
	last    queueAnswer
	asked   time.Time
	pending chan queueAnswer // nil unless a question is open
}

type queueAnswer struct {
	array *slurm.Array // that it is about
	queue slurm.Queue
	err   error
}

// about returns the queue, or nil if nothing is known about the array's present jobs.
func (q *queueReader) about(array *slurm.Array) slurm.Queue {
	if q.last.array != array {
		return nil
	}
	return q.last.queue
}

// failedAbout tells a queue that cannot be asked from one that has not answered yet.
func (q *queueReader) failedAbout(array *slurm.Array) bool {
	return q.last.array == array && q.last.err != nil
}

// ask starts a question if there are new jobs, or if one is due and the answer can have changed.
func (q *queueReader) ask(ctx context.Context, array *slurm.Array, view *View) {
	if array == nil || q.pending != nil || view.Finished == len(view.Writers) {
		return
	}
	queueIsEmpty := view.Pending+view.Running == 0 && q.last.err == nil
	if q.last.array == array && (queueIsEmpty || time.Since(q.asked) < askEvery) {
		return
	}

	answer := make(chan queueAnswer, 1)
	q.pending = answer
	q.asked = time.Now()
	go func() {
		queue, err := array.Ask(ctx)
		answer <- queueAnswer{array: array, queue: queue, err: err}
	}()
}

func (q *queueReader) receive(answer queueAnswer) {
	q.last = answer
	q.pending = nil
}

// queueing is a folder's jobs, and what the queue has said of them.
type queueing struct {
	array *slurm.Array // nil unless the folder has jobs
	queue queueReader
}

// askQueue returns where the answer to an open question will come, or nil.
func (s *queueing) askQueue(ctx context.Context, view *View) <-chan queueAnswer {
	s.queue.ask(ctx, s.array, view)
	return s.queue.pending
}

func (s *queueing) takeAnswer(answer queueAnswer) { s.queue.receive(answer) }

// stateInQueue gives the state of an unfinished shard whose file is not in use.
func (s *queueing) stateInQueue(shard int, hasSamples bool) (_ TaskState, problem string) {
	queue := s.queue.about(s.array)
	if queue == nil {
		if hasSamples || s.queue.failedAbout(s.array) {
			return Stopped, ""
		}
		return Pending, ""
	}

	task := queue.MostActive(shard)
	switch task.Phase {
	case slurm.Active:
		return Running, ""
	case slurm.Waiting, slurm.Ending: // an ending task may be on its way back into the queue
		return Pending, ""
	}

	log := s.array.Log(shard)
	if log == "" {
		return Stopped, "not submitted"
	}
	return Failed, words.Clean(cmp.Or(task.State, "left the queue unfinished") + "; see " + log)
}

func (s *queueing) queueProblem(view *View) string {
	if err := s.queue.last.err; err != nil && view.Finished < len(view.Writers) {
		return "Task states come from the files alone: " + describe(err)
	}
	return ""
}
