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
	"weiss/tui/internal/jobs/sweep"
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

// plan is what a submission will do.
type plan struct {
	array   *Array
	folder  *sweep.Folder // of a sweep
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
	p := &plan{array: array, isNew: array == nil}
	switch {
	case r.IsSweep:
		p.array, p.folder, err = r.sweepArray()
	case p.isNew:
		p.array, p.outcome.Notices, err = newArray(ctx, r, progress)
	default:
		p.outcome.Notices, err = p.array.takeGoal(r)
	}
	if err != nil {
		return nil, err
	}
	p.outcome.Samples = work{settings: p.array.Settings}.wholeGoal()
	for _, point := range p.array.points {
		p.outcome.Samples += point.goal
	}

	// The queue is read before the files, so that a task that ends in between counts as finished.
	var queue Queue
	p.array.Jobs, queue, err = p.array.ask(ctx)
	if err != nil {
		return nil, fmt.Errorf("cannot tell which tasks are still queued: %w", err)
	}
	missing, err := p.findMissing(ctx, r.Dir, queue)
	if err != nil {
		return nil, err
	}

	if err := p.addJobs(ctx, r, missing.free, r.clusters(), queue); err != nil {
		return nil, err
	}
	// A job number means something on its own cluster alone, so a task goes where the one it waits for is.
	for _, cluster := range slices.Sorted(maps.Keys(missing.deferred)) {
		if err := p.addJobs(ctx, r, missing.deferred[cluster], cluster, queue); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// missingShards are those that need a task.
type missingShards struct {
	free     []int            // can start at once
	deferred map[string][]int // must wait for an earlier task, by the cluster that it is on
}

// findMissing looks at each shard, and counts it in the outcome.
func (p *plan) findMissing(ctx context.Context, dir string, queue Queue) (missingShards, error) {
	missing := missingShards{deferred: map[string][]int{}}
	for shard := range p.array.Tasks {
		if err := ctx.Err(); err != nil {
			return missing, err
		}
		w, isWanted := p.array.workOf(shard)
		if !isWanted {
			continue
		}
		path := filepath.Join(dir, w.file)
		isDone, saved, err := w.isDoneIn(path)
		if err != nil {
			return missing, err
		}

		willFinish := func(t Task) bool { return t.Phase > Ending && t.samples >= w.wholeGoal() }
		tasks := queue[shard]
		switch {
		case w.goal == 0:
			p.outcome.Empty++
			continue
		case isDone:
			p.outcome.Finished++
			continue
		case slices.ContainsFunc(tasks, willFinish), len(tasks) == 0 && runfile.InUse(path):
			p.outcome.Queued++
			continue
		}

		p.outcome.Submitted++
		if earlier := queue.MostActive(shard); earlier.Phase == Ended {
			missing.free = append(missing.free, shard)
		} else {
			missing.deferred[earlier.cluster] = append(missing.deferred[earlier.cluster], shard)
			p.outcome.Deferred++
		}
		if !saved {
			p.unsaved = append(p.unsaved, shard)
		}
	}
	return missing, nil
}

// newArray makes every choice that the settings leave open, once for all the shards.
func newArray(ctx context.Context, r Request, progress func(float64)) (*Array, []string, error) {
	if r.Tasks == 0 {
		problem := fmt.Sprintf("is needed; give the number of tasks, from 1 to %d", maxTasks)
		return nil, nil, badFlag("tasks", "", problem)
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

	if a.Settings.IsAverage() {
		a.Settings.Realizations = max(a.Settings.Realizations, r.Settings.Realizations)
		a.start.Settings.Realizations = a.Settings.Realizations
		r.MayLowerGoal = false // since a draw keeps the samples that it has
	}

	wanted := a.Settings
	wanted.Samples = r.Settings.Samples
	resolved, err := engine.Resolve(wanted)
	if err != nil {
		return nil, err
	}
	goal := resolved.Settings.Samples

	if goal < a.Settings.Samples {
		const (
			stands = "The folder's goal of %s samples stands, and not the quench's %s. Give --samples to change it."
			falls  = "The goal falls from %s to %s samples. " +
				"Samples done are kept, and tasks in the queue keep their goal."
		)
		stored := words.Count(float64(a.Settings.Samples))
		lower := words.Count(float64(goal))
		if !r.MayLowerGoal {
			return []string{fmt.Sprintf(stands, stored, lower)}, nil
		}
		notices = []string{fmt.Sprintf(falls, stored, lower)}
	}
	a.Settings.Samples = goal
	a.start.Settings.Samples = goal
	return notices, nil
}

func (w work) isDoneIn(path string) (isDone, saved bool, err error) {
	state, err := runfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, false, nil
	}
	if err == nil {
		err = state.Continues(w.settings, w.shard)
		if err == nil {
			return state.Progress().Samples >= w.goal && !state.IsRedoneBy(w.settings), true, nil
		}
		err = fmt.Errorf("%s holds another run: %w", path, err)
	}

	// A file that cannot be reached may be perfectly sound.
	if _, badInput := errors.AsType[*quench.Error](err); !badInput || errors.Is(err, fs.ErrPermission) {
		return false, false, fmt.Errorf("%w; nothing is submitted while a shard cannot be read", err)
	}
	return false, false, fmt.Errorf("%w; move the file away to have its shard run afresh", err)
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
		offset := shards[0] / size * size
		count, _ := slices.BinarySearch(shards, offset+size)
		planned := plannedJob{offset: offset, shards: shards[:count], clusters: clusters}
		shards = shards[count:]

		planned.dependency, err = r.dependency(queue.blockingTasks(planned.shards))
		if err != nil {
			return err
		}
		p.jobs = append(p.jobs, planned)
		p.outcome.Scripts = append(p.outcome.Scripts, r.script(p.array, planned))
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
