package watch

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"weiss/engine"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/slurm/slurmtest"
)

func submitted(t *testing.T, tasks int) (*slurmtest.Fake, string) {
	fake := slurmtest.Install(t)
	dir := t.TempDir()
	request := slurm.Request{Settings: smallQuench(t), Dir: dir, Tasks: tasks, Program: "weiss"}
	_, err := slurm.Submit(t.Context(), request, func(float64) {})
	must(t, err)
	return fake, dir
}

func TestTaskStatesComeFromFilesAndQueue(t *testing.T) {
	fake, dir := submitted(t, 7)
	saveShards(t, dir, smallQuench(t), 7, 0)
	writer, err := runfile.Open(filepath.Join(dir, slurm.ShardName(1)))
	must(t, err)
	defer writer.Close()
	write(t, dir, slurm.ShardName(6), "garbage")
	// Tasks 0 and 1 have moved on since this answer, and Slurm has forgotten task 5.
	fake.SetQueue(dir, "1|0|RUNNING", "1|1|PENDING", "1|2|RUNNING", "1|3|PENDING", "1|4|OUT_OF_MEMORY")

	view, err := Look(t.Context(), dir)
	must(t, err)
	wantStates(t, view, Finished, Running, Running, Pending, Failed, Failed, Failed)
	if got := view.Writers[4].Problem; got != "out_of_memory; see slurm/1_4.log" {
		t.Errorf("got %q", got)
	}
	whole := engine.State{Settings: view.Snapshot.Settings}
	if p := view.Snapshot.Progress; p.Goal != whole.Progress().Goal || p.Samples != view.Writers[0].Samples {
		t.Errorf("progress is not that of the whole array: %+v", p)
	}

	fake.Break("squeue", "Unable to contact slurm controller")
	view, err = Look(t.Context(), dir)
	must(t, err)
	wantStates(t, view, Finished, Running, Stopped, Stopped, Stopped, Stopped, Failed)
	if !strings.Contains(view.Problem, "Unable to contact") {
		t.Errorf("got %q", view.Problem)
	}
}

func TestSqueueIsAskedSparingly(t *testing.T) {
	fake, dir := submitted(t, 2)
	fake.SetQueue(dir, "1|0|PENDING", "1|1|PENDING")
	synctest.Test(t, func(t *testing.T) {
		watcher, err := Start(t.Context(), dir)
		must(t, err)
		time.Sleep(4*askEvery - time.Second)
		wantStates(t, watcher.Latest(), Pending, Pending)
		if calls := fake.Calls("squeue"); calls != 4 {
			t.Errorf("%d calls in two minutes", calls)
		}
		fake.SetQueue(dir)
		time.Sleep(4 * askEvery)
		wantStates(t, watcher.Latest(), Failed, Failed)
		if calls := fake.Calls("squeue"); calls != 5 {
			t.Errorf("%d calls, want no more once the queue is empty", calls)
		}
	})
}
