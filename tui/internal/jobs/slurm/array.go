// Package slurm runs the shards of a quench as Slurm job arrays, and finds out what became of them.
//
// An array's folder holds one run file for each shard, and a subfolder "slurm" with the rest. In a sweep, the points
// take the place of the shards (sweep.go).
//
// [Submit] takes a [Request], plans what is missing from the folder and from the queue (plan.go), and calls
// sbatch for it (enqueue.go). [Load] and [Array.Ask] read the same folder and queue for those who watch.
// Start with [Submit].
//
// # If sbatch fails
//
// An sbatch that reports "Socket timed out", or that you interrupt, has often queued its job all the same. After any
// failure, submit therefore looks in the queue for a new job array of yours that works in the folder.
//
//   - The job is there: Records it, says so, and prints its number as usual.
//   - Slurm refused it, as for an unknown partition: Exits 1 with Slurm's reason. A first submission leaves no folder
//     behind.
//   - sbatch was cut off, and the job is not there yet or the queue does not answer: Keeps the folder. Submit again
//     in a minute: that looks once more, and queues only what is missing.
//
// Should a shard get two tasks at once after all, the second finds the file in use and exits.
//
// # Large and mixed clusters
//
//   - Many tasks. Shards beyond the cluster's MaxArraySize or max_array_tasks go into further arrays. The limits come
//     from scontrol show config; without an answer, Slurm's default of 1001 is assumed.
//   - Several clusters. With -- --clusters=NAME or SBATCH_CLUSTERS, the limits, the queue and the command to cancel
//     are those of that cluster. Of a list, the smallest limit counts. A task that waits for an earlier one goes to
//     that one's cluster.
//   - Mixed processors. Each task picks its own vector code, and a shard may move between nodes. Results then differ
//     from those of one processor by rounding. To mix amd64 and arm64, install a binary for each on the nodes' PATH
//     and give --program weiss.
//
// # Testing
//
// To check a change against a real Slurm, run sudo bash .ci/slurm. It starts a one-node Slurm on loopback, cancels
// and requeues tasks on it, compares the result with a local run, and stops it. These tests are skipped unless
// WEISS_TEST_SLURM_CONF names the slurm.conf of a cluster to use. They were run on Slurm 22.05. --clusters needs
// Slurm's database, and is tested with stand-ins alone.
package slurm

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
)

// Paths within an array's folder.
const (
	subfolder = "slurm"
	// startFile is a run file with no samples: what engine.Prepare chose and found, and the number of
	// shards. Its lock keeps out a second submission.
	startFile    = subfolder + "/start.weiss"
	settingsFile = subfolder + "/quench.toml"
	jobsFile     = subfolder + "/jobs.json"
	programCopy  = subfolder + "/weiss"

	shardPattern = "shard-%04d.weiss" // for both Go's and the shell's printf

	// maxTasks is also the number of jobs that Slurm holds by default.
	maxTasks = 10_000
)

// Array is a quench cut into shards, with the jobs submitted for them so far.
type Array struct {
	Settings quench.Settings // resolved; Samples is the goal of the last submission
	Tasks    int
	Jobs     []Job // oldest first

	start  *engine.State // with no samples; every shard begins from it
	points map[int]work  // by task, in a sweep, which has neither Settings nor a start
}

// work is what one task has to do.
type work struct {
	file     string
	settings quench.Settings
	shard    engine.Shard
	goal     int64
}

// workOf is false for a point of a sweep that was not asked for.
func (a *Array) workOf(task int) (work, bool) {
	if a.points != nil {
		point, found := a.points[task]
		return point, found
	}
	empty := engine.State{Settings: a.Settings, Shard: a.shard(task)}
	return work{file: ShardName(task), settings: a.Settings, shard: empty.Shard, goal: empty.Progress().Goal}, true
}

// wholeGoal is the samples of the whole run that a task is part of.
func (w work) wholeGoal() int64 { return w.settings.Samples * max(w.settings.Realizations, 1) }

// Job is one call of sbatch.
type Job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"`
	Dir     string `json:"dir"`     // tells our job from a later one with the same ID
	Samples int64  `json:"samples"` // the goal of the whole run, as its tasks know it
	Offset  int    `json:"offset"`  // a task runs shard Offset + its index
	Shards  []int  `json:"shards"`  // rising

	Goals []int64 `json:"goals,omitempty"` // of each point of a sweep, in place of Samples
	User  string  `json:"user,omitempty"`  // that sent it; older records lack it

	// Unconfirmed is set, and ID is empty, until Slurm is known to have the job.
	Unconfirmed *Sender `json:"unconfirmed,omitempty"`
}

// Sender says where to look for a job whose number is unknown.
type Sender struct {
	User     string   `json:"user"`
	Clusters []string `json:"clusters"`
}

// ShardName is the name of a shard's run file.
func ShardName(shard int) string { return fmt.Sprintf(shardPattern, shard) }

// Records lists the files that [Load] reads, for those who poll.
func Records(dir string) []string {
	return []string{filepath.Join(dir, startFile), JobsRecord(dir)}
}

// JobsRecord is the file that lists a folder's jobs.
func JobsRecord(dir string) string { return filepath.Join(dir, jobsFile) }

// Load returns the array in dir, or nil if nothing was submitted there.
func Load(dir string) (*Array, error) {
	start, err := runfile.Read(filepath.Join(dir, startFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if start.Shard.Count < 1 || start.Shard.Count > maxTasks {
		return nil, &quench.Error{File: filepath.Join(dir, startFile), Problem: "not the start of a job array"}
	}

	jobs, err := loadJobs(filepath.Join(dir, jobsFile))
	if err != nil {
		return nil, err
	}
	return &Array{Settings: start.Settings, Tasks: start.Shard.Count, Jobs: jobs, start: start}, nil
}

func loadJobs(path string) ([]Job, error) {
	text, err := runfile.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var jobs []Job
	if err := json.Unmarshal(text, &jobs); err != nil {
		return nil, &quench.Error{File: path, Problem: "cannot read the list of jobs: " + err.Error()}
	}
	return jobs, nil
}

// Goal returns the trajectories that a shard ends with. It is 0 when there are too few chunks to go round.
func (a *Array) Goal(shard int) int64 {
	w, _ := a.workOf(shard)
	return w.goal
}

func (a *Array) shard(index int) engine.Shard { return engine.Shard{Index: index, Count: a.Tasks} }

// Log returns the log of the last task submitted for a shard, relative to the folder, or "" if there is none.
func (a *Array) Log(shard int) string {
	for _, job := range slices.Backward(a.Jobs) {
		if job.ID != "" && job.has(shard) {
			return logName(job.ID, fmt.Sprint(shard-job.Offset))
		}
	}
	return ""
}

func (j Job) confirmed(id, cluster string) Job {
	j.ID = id
	j.Cluster = cluster
	j.Unconfirmed = nil
	return j
}

func (j Job) has(shard int) bool {
	_, found := slices.BinarySearch(j.Shards, shard)
	return found
}

// wholeGoal is that of the run which a shard of the job is part of.
func (j Job) wholeGoal(shard int) int64 {
	if at, _ := slices.BinarySearch(j.Shards, shard); at < len(j.Goals) {
		return j.Goals[at]
	}
	return j.Samples
}

func logName(job, index string) string { return subfolder + "/" + job + "_" + index + ".log" }

func (a *Array) saveJobs(dir string) error {
	text, err := json.Marshal(a.Jobs)
	if err != nil {
		return err
	}
	return runfile.WriteFile(filepath.Join(dir, jobsFile), append(text, '\n'), 0o666)
}
