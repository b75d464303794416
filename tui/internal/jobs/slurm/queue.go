package slurm

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// Phase is how far a task has come, whichever of Slurm's many states it is in.
type Phase int

// The phases. Slurm forgets a task some minutes after it has ended, and the zero value stands for that too.
const (
	Ended Phase = iota
	Ending
	Waiting
	Active
)

// Task is one element of a job array, as squeue reports it.
type Task struct {
	ID      string // JOB_INDEX
	Phase   Phase
	State   string // Slurm's word, in lower case
	samples int64  // the goal of the whole run, as the task knows it
	cluster string
}

// Queue holds the tasks that Slurm knows of, by shard and oldest first.
type Queue map[int][]Task

// MostActive returns the task that says most about a shard: the one in the highest phase, and of those the newest.
func (q Queue) MostActive(shard int) Task {
	var best Task
	for _, task := range q[shard] {
		if task.Phase >= best.Phase {
			best = task
		}
	}
	return best
}

// Ask calls squeue once for each cluster that the jobs went to, and not at all if there are none.
// An unconfirmed job takes further calls.
func (a *Array) Ask(ctx context.Context) (Queue, error) {
	_, queue, err := a.ask(ctx)
	return queue, err
}

// ask also returns the jobs, each unconfirmed one with its number or else left out.
func (a *Array) ask(ctx context.Context) (jobs []Job, queue Queue, err error) {
	for _, job := range a.Jobs {
		if job.Unconfirmed != nil {
			job, err = findInQueue(ctx, job, jobs)
			if err != nil {
				return nil, nil, err
			}
		}
		if job.ID != "" {
			jobs = append(jobs, job)
		}
	}

	listed := map[question][]listedTask{}
	for q, ids := range questionsAbout(jobs) {
		filters := []string{"--jobs=" + strings.Join(ids, ",")}
		if len(ids) > 1 {
			filters = append(filters, "--user="+q.user)
		}
		listed[q], err = squeue(ctx, q.cluster, filters...)
		if err != nil {
			return nil, nil, err
		}
	}

	queue = Queue{}
	for _, job := range jobs {
		for _, t := range listed[questionAbout(job)] {
			if t.job == job.ID && t.fits(job) {
				shard := job.Offset + t.index
				queue[shard] = append(queue[shard], t.taskOf(job))
			}
		}
	}
	return jobs, queue, nil
}

// A question is one call of squeue. That loads one job if it is given a single id, and else one user's jobs if it is
// given a single user. Any other call loads the table of the whole cluster (print_job in Slurm's squeue.c).
type question struct{ cluster, user, job string }

func questionAbout(job Job) question {
	if job.User == "" {
		return question{cluster: job.Cluster, job: job.ID}
	}
	return question{cluster: job.Cluster, user: job.User}
}

func questionsAbout(jobs []Job) map[question][]string {
	ids := map[question][]string{}
	for _, job := range jobs {
		if q := questionAbout(job); !slices.Contains(ids[q], job.ID) {
			ids[q] = append(ids[q], job.ID)
		}
	}
	return ids
}

// findInQueue gives an unconfirmed job its number, if its sender has a job array at work in its folder
// that is none of the known ones. Tasks that have ended may be of an earlier folder of the same name.
func findInQueue(ctx context.Context, job Job, known []Job) (Job, error) {
	knownIDs := idsByCluster(known)
	for _, cluster := range job.Unconfirmed.Clusters {
		tasks, err := squeue(ctx, cluster, "--all", "--user="+job.Unconfirmed.User)
		if err != nil {
			return job, err
		}
		for _, t := range tasks {
			if t.fits(job) && phaseOf(t.state) > Ending && !slices.Contains(knownIDs[cluster], t.job) {
				return job.confirmed(t.job, cluster), nil
			}
		}
	}
	return job, nil
}

// listedTask is one line from squeue.
type listedTask struct {
	job, state, dir string
	index           int
}

func (t listedTask) fits(job Job) bool { return t.dir == job.Dir && job.has(job.Offset+t.index) }

func (t listedTask) taskOf(job Job) Task {
	return Task{
		ID:      t.job + "_" + strconv.Itoa(t.index),
		Phase:   phaseOf(t.state),
		State:   t.state,
		samples: job.wholeGoal(job.Offset + t.index),
		cluster: job.Cluster,
	}
}

// squeue lists the tasks of job arrays. Its format gives the job, the index, the state and the working folder.
func squeue(ctx context.Context, cluster string, filters ...string) ([]listedTask, error) {
	args := append(onCluster(cluster, "--noheader", "--array", "--states=all", "--format=%F|%K|%T|%Z"), filters...)
	answer, remarks, err := runCommand(ctx, "", "squeue", args...)
	// That is how squeue says that it has forgotten the one job asked for.
	if err != nil && !strings.Contains(remarks, "Invalid job id") {
		return nil, err
	}

	var tasks []listedTask
	for line := range strings.Lines(answer) {
		if task, ok := parseTask(line); ok {
			tasks = append(tasks, task)
		}
	}
	return tasks, nil
}

// parseTask is false for a banner, or a job that is no array.
func parseTask(line string) (listedTask, bool) {
	fields := strings.SplitN(strings.TrimSuffix(line, "\n"), "|", 4)
	if len(fields) < 4 {
		return listedTask{}, false
	}
	index, err := strconv.Atoi(fields[1])
	state := strings.ToLower(oneLine(fields[2]))
	return listedTask{job: fields[0], index: index, state: state, dir: fields[3]}, err == nil
}

// phaseOf takes an unknown state as waiting, so that its task is not submitted twice.
func phaseOf(state string) Phase {
	switch state {
	case "completed", "cancelled", "failed", "timeout", "out_of_memory",
		"node_fail", "boot_fail", "deadline", "preempted", "revoked":
		return Ended
	case "completing", "stage_out":
		return Ending
	case "running", "signaling", "resizing":
		return Active
	default:
		return Waiting
	}
}
