package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm/slurmtest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func wantBadInput(t *testing.T, err error, part string) {
	t.Helper()
	if !errors.As(err, new(*quench.Error)) {
		t.Fatalf("got %v, want bad input that says %q", err, part)
	}
	wantText(t, err.Error(), part)
}

func request(t *testing.T, tasks int) Request {
	settings, err := quench.Parse("test", []byte("lattice = 3\ngamma = 0.5\nt-max = 0.2\nsamples = 1e5"))
	must(t, err)
	return Request{Settings: settings, Dir: filepath.Join(t.TempDir(), "array"), Tasks: tasks, Program: "weiss"}
}

func submit(t *testing.T, r Request) Outcome {
	t.Helper()
	outcome, err := Submit(t.Context(), r, func(float64) {})
	must(t, err)
	return outcome
}

// finish does the work of a task.
func finish(t *testing.T, dir string, shard int) {
	array, err := Load(dir)
	must(t, err)
	writer, err := runfile.Open(filepath.Join(dir, ShardName(shard)))
	must(t, err)
	options := engine.Options{Shard: array.shard(shard), Resume: writer.Existing()}
	run, err := engine.Start(t.Context(), array.Settings, options)
	must(t, err)
	must(t, errors.Join(writer.Follow(run), writer.Close()))
}

func TestSubmittingAgainQueuesOnlyWhatIsMissing(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 7)
	submit(t, r)
	finish(t, r.Dir, 0)
	// Slurm has forgotten tasks 0 and 6.
	fake.SetQueue(r.Dir, "1|1|RUNNING", "1|2|PENDING", "1|3|TIMEOUT", "1|4|CANCELLED", "1|5|COMPLETING")
	r.Tasks = 0
	if o := submit(t, r); o.Finished != 1 || o.Queued != 2 || o.Submitted != 4 || o.Deferred != 1 {
		t.Errorf("got %+v", o)
	}
	wantText(t, fake.Script(2), "--array=3-4,6\n")
	wantText(t, fake.Script(3), "--array=5\n", "--dependency=afterany:1_5\n")

	fake.SetQueue(r.Dir, "1|1|RUNNING", "1|2|PENDING", "2|3|PENDING", "2|4|RUNNING", "2|6|SUSPENDED", "3|5|PENDING")
	if o := submit(t, r); o.Submitted != 0 || fake.Calls("sbatch") != 3 {
		t.Errorf("with all tasks on their way, got %+v", o)
	}

	// After a reset of the controller, the same numbers belong to other people's jobs.
	fake.SetQueue("/elsewhere", "1|1|RUNNING")
	submit(t, r)
	wantText(t, fake.Script(4), "--array=1-6\n")
}

func TestHigherSamplesWaitForTasksWithTheOldGoal(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 3)
	before := submit(t, r).Samples
	finish(t, r.Dir, 0)
	fake.SetQueue(r.Dir, "1|0|COMPLETED", "1|1|RUNNING", "1|2|PENDING")
	r.Settings.Samples = 2 * before
	if o := submit(t, r); o.Samples != 2*before || o.Submitted != 3 {
		t.Errorf("got %+v", o)
	}
	wantText(t, fake.Script(2), "--array=0\n")
	wantText(t, fake.Script(3), "--array=1-2\n", "--dependency=afterany:1_1:1_2\n")
	if array, err := Load(r.Dir); err != nil || array.Settings.Samples != 2*before {
		t.Errorf("the folder's goal did not rise: %v", err)
	}
}

func TestGoalFallsOnlyOnRequest(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 3)
	named := r.Settings.Samples
	r.Settings.Samples = 1e9
	high := submit(t, r).Samples
	r.Settings.Samples = named
	o := submit(t, r)
	wantText(t, strings.Join(o.Notices, ""), "goal of 1G samples stands")
	wantText(t, fake.Script(2), fmt.Sprint("--samples ", high, " "))
	r.MayLowerGoal = true
	o = submit(t, r)
	wantText(t, strings.Join(o.Notices, ""), "falls from 1G")
	if array, err := Load(r.Dir); err != nil || array.Settings.Samples != o.Samples || o.Samples > 2*named {
		t.Errorf("the goal is %d (%v)", o.Samples, err)
	}
}

func TestTasksRunThePreparedSettings(t *testing.T) {
	slurmtest.Install(t)
	r := request(t, 2)
	prepared, err := engine.Prepare(t.Context(), r.Settings, nil)
	must(t, err)
	for range 2 {
		submit(t, r)
		if got, _ := os.ReadFile(filepath.Join(r.Dir, settingsFile)); string(got) != prepared.Settings.TOML() {
			t.Errorf("the tasks run\n%s", got)
		}
	}
}

func TestOnlyADamagedShardIsToBeMovedAway(t *testing.T) {
	damaged := filepath.Join(t.TempDir(), "damaged")
	must(t, os.WriteFile(damaged, []byte("garbage"), 0o600))
	// The system refuses the second name with an error that says nothing about a file's contents.
	for path, want := range map[string]bool{damaged: true, damaged + "\x00": false} {
		_, _, readErr := work{}.isDoneIn(path)
		if readErr == nil || strings.Contains(readErr.Error(), "move the file away") != want {
			t.Errorf("got %v", readErr)
		}
	}
}

func TestUsersDependencyHoldsForDeferredTasksToo(t *testing.T) {
	for want, extra := range map[string][]string{
		"afterok:77":  {"--dependency=afterok:5", "--dep", "afterok:77"},
		"singleton":   {"-Hdsingleton"},
		"afterany:77": {"-d", "77"},
	} {
		fake := slurmtest.Install(t)
		r := request(t, 2)
		submit(t, r)
		fake.SetQueue(r.Dir, "1|1|COMPLETING")
		r.Extra = []string{"--dependency=afterok:77?afterok:78"}
		_, err := Submit(t.Context(), r, nil)
		wantBadInput(t, err, "list with ?")

		r.Extra = extra
		submit(t, r)
		wantText(t, fake.Arguments(2), "--array=0\n", "--dependency=", strings.TrimPrefix(want, "afterany:")+"\n")
		wantText(t, fake.Arguments(3), "--array=1\n", "--dependency="+want+",afterany:1_1\n")
		if strings.Count(fake.Arguments(3), "-d") != 1 {
			t.Errorf("one dependency replaces another in\n%s", fake.Arguments(3))
		}
	}
}

func TestFolderOfAnotherRunIsRefused(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 3)
	submit(t, r)
	refused := func(r Request, want string) {
		t.Helper()
		_, err := Submit(t.Context(), r, func(float64) {})
		wantBadInput(t, err, want)
	}
	other := r
	other.Settings.Gamma = quench.Constant(2)
	refused(other, "gamma")
	other = r
	other.Tasks = 4
	refused(other, "cut into 3")
	finish(t, r.Dir, 0)
	must(t, os.Rename(filepath.Join(r.Dir, ShardName(0)), filepath.Join(r.Dir, ShardName(1))))
	refused(r, ShardName(1))
	if fake.Calls("sbatch") != 1 {
		t.Error("it was submitted")
	}
}

func TestNothingIsSubmittedWhileTheQueueIsUnknown(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 2)
	submit(t, r)
	fake.Break("squeue", "Unable to contact slurm controller")
	if _, err := Submit(t.Context(), r, func(float64) {}); err == nil || fake.Calls("sbatch") != 1 {
		t.Errorf("got %v", err)
	}
	fake.Break("squeue", "slurm_load_jobs error: Invalid job id specified")
	if o := submit(t, r); o.Submitted != 2 {
		t.Errorf("with the job forgotten, got %+v", o)
	}
}

func TestRefusedFirstSubmissionLeavesNothing(t *testing.T) {
	slurmtest.Install(t).Break("sbatch", "sbatch: error: invalid partition specified: lnog")
	r := request(t, 3)
	r.Settings.Weiss = quench.WeissAveraged
	_, err := Submit(t.Context(), r, func(float64) {})
	if err == nil || !strings.Contains(err.Error(), "invalid partition") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(r.Dir); err == nil {
		t.Error("the folder is left")
	}
}

func TestShardsStartFromOneAveragedField(t *testing.T) {
	slurmtest.Install(t)
	r := request(t, 3)
	r.Settings.Weiss = quench.WeissAveraged
	submit(t, r)

	// A field that no task would find by itself shows that it is passed on, and not found again.
	writer, err := runfile.Open(filepath.Join(r.Dir, startFile))
	must(t, err)
	field := writer.Existing().WeissField
	field[len(field)-1] = 0.123
	must(t, errors.Join(writer.Save(writer.Existing()), writer.Close(), os.Remove(filepath.Join(r.Dir, ShardName(2)))))
	submit(t, r)
	finish(t, r.Dir, 2)
	state, err := runfile.Read(filepath.Join(r.Dir, ShardName(2)))
	must(t, err)
	if !slices.Equal(state.WeissField, field) {
		t.Error("the shard has a field of its own")
	}
}

func TestManyTasksAreSplitIntoArrays(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 2100)
	r.Settings.Samples = 1e10
	submit(t, r)
	wantText(t, fake.Script(1), "--array=0-1000\n", "ID + 0))")
	wantText(t, fake.Script(2), "--array=0-1000\n", "ID + 1001))")
	wantText(t, fake.Script(3), "--array=0-97\n", "ID + 2002))")

	fake.SetQueue(r.Dir, "2|5|RUNNING")
	array, err := Load(r.Dir)
	must(t, err)
	queue, err := array.Ask(t.Context())
	must(t, err)
	if len(queue) != 1 || queue.MostActive(1006).Phase != Active || array.Log(1006) != "slurm/2_5.log" {
		t.Errorf("task 2_5 is not shard 1006: %v", queue)
	}
}

func TestShardsWithoutChunksGetNoTask(t *testing.T) {
	slurmtest.Install(t)
	r := request(t, 100)
	r.Settings.Samples = 100
	r.Settings.Batches = 4
	if o := submit(t, r); o.Empty == 0 || o.Submitted == 0 || o.Submitted+o.Empty != 100 {
		t.Errorf("got %+v", o)
	}
}
