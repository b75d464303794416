package slurm

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/report/words"
)

// maxListedTasks is how many tasks a dependency names one by one, before it names their arrays instead.
const maxListedTasks = 64

// Outcome counts the shards by what a submission did with them.
type Outcome struct {
	Submitted int
	Deferred  int // of those, the ones that start once an earlier task on their file has ended
	Queued    int // were pending or running already
	Finished  int
	Empty     int // have no chunks, because the samples are few

	Samples int64 // the goal of the whole run
	Notices []string
	Jobs    []Job
	Scripts []string // one for each job

	Unconfirmed bool // sbatch was cut off, and one more job may yet turn up in the queue
}

// plannedJob is the shards that go into one job array.
type plannedJob struct {
	offset     int
	shards     []int
	clusters   []string // for sbatch to choose from
	dependency string
}

type plan struct {
	array   *Array
	isNew   bool
	jobs    []plannedJob
	unsaved []int // shards in the jobs that have no file yet
	outcome Outcome
}

// planFor decides what is missing. It changes nothing.
func planFor(ctx context.Context, r Request, progress func(fraction float64)) (*plan, error) {
	array, err := Load(r.Dir)
	if err != nil {
		return nil, err
	}
	isNew := array == nil
	var notices []string
	if isNew {
		array, notices, err = newArray(ctx, r, progress)
	} else {
		notices, err = array.takeGoal(r)
	}
	if err != nil {
		return nil, err
	}
	// The queue is read before the files, so that a task that ends in between counts as finished.
	var queue Queue
	array.Jobs, queue, err = array.ask(ctx)
	if err != nil {
		return nil, fmt.Errorf("cannot tell which tasks are still queued: %w", err)
	}
	p := &plan{array: array, isNew: isNew, outcome: Outcome{Samples: array.Settings.Samples, Notices: notices}}
	var free []int
	deferred := map[string][]int{} // by cluster
	for shard := range array.Tasks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		path := filepath.Join(r.Dir, ShardName(shard))
		done, saved, err := array.samplesIn(path, shard)
		if err != nil {
			return nil, err
		}
		willFinish := func(t Task) bool { return t.Phase > Ending && t.samples >= array.Settings.Samples }
		switch goal, inQueue := array.Goal(shard), queue.MostActive(shard).Phase != Ended; {
		case goal == 0:
			p.outcome.Empty++
			continue
		case done >= goal:
			p.outcome.Finished++
			continue
		case slices.ContainsFunc(queue[shard], willFinish), len(queue[shard]) == 0 && runfile.InUse(path):
			p.outcome.Queued++
			continue
		case inQueue:
			cluster := queue.MostActive(shard).cluster
			deferred[cluster] = append(deferred[cluster], shard)
			p.outcome.Deferred++
		default:
			free = append(free, shard)
		}
		if !saved {
			p.unsaved = append(p.unsaved, shard)
		}
	}
	p.outcome.Submitted = len(free) + p.outcome.Deferred
	if err := p.addJobs(ctx, r, free, r.clusters(), queue); err != nil {
		return nil, err
	}
	// A job number means something on its own cluster alone, so a task goes where the one it waits for is.
	for _, cluster := range slices.Sorted(maps.Keys(deferred)) {
		if err := p.addJobs(ctx, r, deferred[cluster], cluster, queue); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// newArray makes every choice that the settings leave open, once for all the shards.
func newArray(ctx context.Context, r Request, progress func(float64)) (*Array, []string, error) {
	if r.Tasks == 0 {
		return nil, nil, badFlag("tasks", "", fmt.Sprintf("is needed; give the number of tasks, from 1 to %d", maxTasks))
	}
	preview, err := engine.Preview(r.Settings)
	if err != nil {
		return nil, nil, err
	}
	start, err := engine.Prepare(ctx, r.Settings, progress)
	if err != nil {
		return nil, nil, err
	}
	array := &Array{Settings: start.Settings, Tasks: r.Tasks, start: start}
	start.Shard = array.shard(0)
	return array, preview.Notices, nil
}

// takeGoal checks that a request continues the array, which takes nothing from it but the samples.
func (a *Array) takeGoal(r Request) (notices []string, err error) {
	if r.Tasks != 0 && r.Tasks != a.Tasks {
		problem := fmt.Sprintf("the run in %s is cut into %d; keep that, or choose another --out", r.Dir, a.Tasks)
		return nil, badFlag("tasks", strconv.Itoa(r.Tasks), problem)
	}
	if err := a.start.Continues(r.Settings, a.start.Shard); err != nil {
		return nil, fmt.Errorf("%s holds another run: %w", r.Dir, err)
	}
	wanted := a.Settings
	wanted.Samples = r.Settings.Samples
	resolved, err := engine.Resolve(wanted)
	if err != nil {
		return nil, err
	}
	goal, stored := resolved.Settings.Samples, a.Settings.Samples
	goalText, storedText := words.Count(float64(goal)), words.Count(float64(stored))
	switch {
	case goal < stored && !r.MayLowerGoal:
		return []string{fmt.Sprintf("The folder's goal of %s samples stands, and not the quench's %s. Give --samples to change it.", storedText, goalText)}, nil
	case goal < stored:
		notices = []string{fmt.Sprintf("The goal falls from %s to %s samples. Samples done are kept, and tasks in the queue keep their goal.", storedText, goalText)}
	}
	a.Settings.Samples, a.start.Settings.Samples = goal, goal
	return notices, nil
}

func (a *Array) samplesIn(path string, shard int) (done int64, saved bool, err error) {
	state, err := runfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, false, nil
	}
	if err == nil {
		err = state.Continues(a.Settings, a.shard(shard))
		if err == nil {
			return state.Progress().Samples, true, nil
		}
		err = fmt.Errorf("%s holds another run: %w", path, err)
	}
	// A file that cannot be reached may be perfectly sound.
	if _, badInput := errors.AsType[*quench.Error](err); !badInput || errors.Is(err, fs.ErrPermission) {
		return 0, false, fmt.Errorf("%w; nothing is submitted while a shard cannot be read", err)
	}
	return 0, false, fmt.Errorf("%w; move the file away to have its shard run afresh", err)
}

// addJobs cuts rising shards into arrays that fit on any of the listed clusters.
func (p *plan) addJobs(ctx context.Context, r Request, shards []int, clusterList string, queue Queue) error {
	if len(shards) == 0 {
		return nil
	}
	clusters, err := clusterNames(ctx, clusterList)
	if err != nil {
		return err
	}
	size, err := arraySize(ctx, clusters)
	if err != nil {
		return err
	}
	for len(shards) > 0 {
		planned := plannedJob{offset: shards[0] / size * size, clusters: clusters}
		count, _ := slices.BinarySearch(shards, planned.offset+size)
		planned.shards, shards = shards[:count], shards[count:]
		planned.dependency, err = r.dependency(queue.blockingTasks(planned.shards))
		if err != nil {
			return err
		}
		p.jobs, p.outcome.Scripts = append(p.jobs, planned), append(p.outcome.Scripts, r.script(p.array, planned))
	}
	return nil
}

// blockingTasks names the tasks that have the shards' files, or are yet to open them.
func (q Queue) blockingTasks(shards []int) []string {
	var ids []string
	for _, shard := range shards {
		for _, task := range q[shard] {
			if task.Phase != Ended {
				ids = append(ids, task.ID)
			}
		}
	}
	if len(ids) > maxListedTasks {
		for i, id := range ids {
			ids[i], _, _ = strings.Cut(id, "_")
		}
		slices.Sort(ids)
	}
	return slices.Compact(ids)
}
